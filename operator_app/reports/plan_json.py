"""A plan as JSON. Other programs rely on these keys: add to them, rename none."""

import json
from collections import defaultdict
from decimal import Decimal
from typing import Any

import msgspec

from core.money import money, points
from core.plans import Departure, Plan, Seat, numbered_by_day, seats_of
from core.roads.legs import Leg
from core.times import local_time
from core.totals import company_totals, totals

FORMAT = 1
Json = dict[str, Any]


def json_text(content: Json) -> str:
    # Python's encoder keeps to ASCII, which suits any pipe, but is slow when it indents.
    return msgspec.json.format(json.dumps({"format": FORMAT} | content), indent=2)


def in_currency(hundredths: float) -> float:
    """Returns a utility in units of the currency. A utility is not money, so it may be a float."""
    # Adding 0.0 turns -0.0 into 0.0.
    return round(hundredths / 100, 9) + 0.0


def plan_json(plan: Plan) -> Json:
    if any(each.is_platoon and not each.number for each in plan.departures):
        plan = numbered_by_day(plan, {})
    summed = totals(plan.departures, plan.terms)
    names = {seat.trip.id: seat.trip.truck for seat in seats_of(plan.departures)}
    return {
        "format": FORMAT,
        "model": plan.model,
        "method": plan.method,
        "seed": plan.seed,
        "currency": plan.terms.currency,
        "equilibrium": plan.verdict.equilibrium,
        "max_regret": in_currency(plan.verdict.max_regret),
        "would_move": [names[trip_id] for trip_id in plan.verdict.movers],
        "upper_bound": None if plan.upper_bound is None else in_currency(plan.upper_bound),
        "cut_short": plan.cut_short,
        "departures": [departure_json(each, plan.terms.timezone) for each in plan.departures],
        "companies": [
            {
                "company": each.company,
                "trucks": each.trucks,
                "payment": str(money(each.payment)),
                "net": str(money(each.net)),
            }
            for each in company_totals(plan.departures)
        ],
        "totals": {
            "trucks": summed.trucks,
            "platoons": summed.platoons,
            "followers": summed.followers,
            "wait_min": summed.wait_min,
            "net": str(money(summed.net)),
            "utility": in_currency(summed.utility),
            "fuel_saved_l": round(float(summed.fuel_saved_l), 3),
            "co2_saved_kg": round(float(summed.co2_saved_kg), 3),
        },
    }


def departure_json(departure: Departure, timezone: str) -> Json:
    legs = departure.legs
    led_km: dict[int, Decimal] = defaultdict(Decimal)
    followed_km: dict[int, Decimal] = defaultdict(Decimal)
    for leg in legs:
        km = leg.km
        led_km[leg.trips[0].id] += km
        for trip in leg.trips[1:]:
            followed_km[trip.id] += km
    return {
        "platoon": departure.number or None,
        "destination": departure.route.destination,
        "time": local_time(departure.time_min, timezone).isoformat(),
        "price": None if departure.price is None else str(money(departure.price)),
        "called": departure.called,
        "trucks": [
            _seat_json(departure, seat, timezone, led_km[seat.trip.id], followed_km[seat.trip.id])
            for seat in departure.seats
        ],
        "legs": [_leg_json(leg) for leg in legs],
    }


def _leg_json(leg: Leg) -> Json:
    return {
        "from_km": float(leg.start.km),
        "to_km": float(leg.end.km),
        "from": leg.start.name or None,
        "to": leg.end.name or None,
        "trucks": [trip.truck for trip in leg.trips],
    }


def _seat_json(
    departure: Departure, seat: Seat, timezone: str, led_km: Decimal, followed_km: Decimal
) -> Json:
    listed_min = seat.trip.listed_min
    return {
        "truck": seat.trip.truck,
        "company": seat.trip.company,
        "ready": local_time(seat.trip.ready_min, timezone).isoformat(),
        "listed": None if listed_min is None else local_time(listed_min, timezone).isoformat(),
        "destination": seat.trip.route.destination,
        "distance_km": float(seat.trip.route.whole_km),
        "platoon_km": float(seat.trip.route.distance_km),
        "role": seat.role,
        "led_km": float(led_km),
        "followed_km": float(followed_km),
        "wait_min": departure.wait_min(seat),
        "saving": str(money(seat.saving)),
        "wait_cost": str(money(seat.wait_cost)),
        "payment": str(money(seat.payment)),
        "net": str(money(seat.net)),
        "score_change": str(points(seat.score_change)),
        "utility": in_currency(seat.utility),
        "ticket": seat.trip.ticket,
    }
