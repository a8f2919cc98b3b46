"""A booking's rows as a departure again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache, partial
from typing import Any

import msgspec

from core.bookings import BookedPlan
from core.models import MODELS
from core.plans import Departure, Made, Role, Seat
from core.roads.legs import legs_of
from core.terms import Terms
from core.trips import Route, Trip, price_steps, standard_route

# An entry's rows, by table. A table in which it has none may be left out.
Parts = Mapping[str, Sequence[Any]]


class PlanReader:
    """Reads the bookings of one plan, and works out each of its routes once."""

    def __init__(self, row: Any) -> None:
        terms = msgspec.json.decode(row.terms, type=Terms)
        self.plan = BookedPlan(row.entry_id, row.method, row.seed, terms, bool(row.equilibrium))
        # Later formats write the key even where there are no roads.
        self.is_format_1 = "via" not in msgspec.json.decode(row.terms)
        self.standard_route = cache(partial(standard_route, terms=terms))
        self._routes: dict[tuple[str, str], Route] = {}

    def departure(self, booking: Any, parts: Parts, *, with_utilities: bool = True) -> Departure:
        """Returns the booking's departure, with the stored amounts. A trip's id is its position.

        Utilities are not stored, and take long to work out. Without them, each is 0.
        """
        seats, front = parts["seats"], self._front_route(booking)
        route_at: dict[int, Route] = {}
        for row in parts.get("routes", ()):
            route_at |= dict.fromkeys(map(int, row.seats.split()), self._route(row))
        route_at[0] = front
        trips = [_trip(row, route_at.get(row.position, front)) for row in seats]
        for row in parts.get("listed_times", ()):
            trips[row.seat] = replace(trips[row.seat], listed_min=row.listed_min)
        for row in parts.get("cut_trips", ()):
            cut_route = replace(trips[row.seat].route, cut_from_km=Decimal(row.whole_km))
            trips[row.seat] = replace(trips[row.seat], route=cut_route)
        model = MODELS[booking.model]
        utilities = [0.0] * len(seats)
        if with_utilities:
            legs = legs_of(trips, only_with_first=booking.price is not None)
            worths = model.utilities(trips, legs, [row.payment for row in seats])
            utilities = [
                float(worth - row.wait_cost) for worth, row in zip(worths, seats, strict=True)
            ]
        built = []
        for row, trip, utility in zip(seats, trips, utilities, strict=True):
            role = _role(row.position, len(seats))
            built.append(
                Seat(trip, role, row.saving, row.wait_cost, row.payment, row.score_change, utility)
            )
        price, numbers = booking.price, parts.get("platoons")
        return Departure(
            booking.model,
            booking.time_min,
            tuple(built),
            price,
            number=numbers[0].number if numbers else 0,
            price_step=None if price is None else price_steps(front, self.plan.terms).get(price),
            made=_how_made(parts),
            called="calls" in parts,
        )

    def _route(self, row: Any) -> Route:
        key = row.destination, row.distance_km
        if key not in self._routes:
            km = Decimal(row.distance_km)
            self._routes[key] = self.standard_route(row.destination, km)
        return self._routes[key]

    def _front_route(self, booking: Any) -> Route:
        """Returns the front truck's route with the stored savings, so the audit sees wrong ones."""
        route = self._route(booking)
        leading, following = booking.standard_leader_saving, booking.standard_follower_saving
        if (route.leader_saving, route.follower_saving) == (leading, following):
            return route
        return replace(route, leader_saving=leading, follower_saving=following)


def _role(position: int, trucks: int) -> Role:
    if trucks == 1:
        return "alone"
    return "leader" if position == 0 else "follower"


def _how_made(parts: Parts) -> Made:
    if "corrections" in parts:
        return "corrected"
    return "by hand" if "hand_made" in parts else "planned"


def _trip(seat: Any, route: Route) -> Trip:
    return Trip(
        id=seat.position,
        truck=seat.truck,
        company=seat.company,
        route=route,
        ready_min=seat.ready_min,
        max_wait_min=seat.latest_min - seat.ready_min,
        free_wait_min=seat.free_wait_min,
        wait_cost_millionths_per_min=seat.wait_cost_millionths_per_min,
        leader_saving=seat.leader_saving,
        follower_saving=seat.follower_saving,
        score_value=Decimal(seat.score_value),
        score=seat.score,
        ticket=seat.ticket,
        waited_min=seat.ready_min - seat.first_ready_min,
    )
