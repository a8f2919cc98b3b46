"""A called departure with its amounts, and whether each of its trucks agrees to it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from core.models.base import Model
from core.money import NO_GAIN
from core.plans import Departure, Seat
from core.solvers.task import Group
from core.terms import Terms
from core.trips import Trip, price_steps, queue_order

# In a large platoon, only this many trucks are tried as the seller: those that drive farthest.
SELLERS_TRIED = 3


def called_alone(trip: Trip, now_min: int, model: Model) -> Departure:
    return model.departure(Group((trip,), now_min, called=True))


def gain(seat: Seat) -> float:
    """Returns what leaving in this seat is worth to its truck, apart from the minutes waited."""
    return seat.utility + seat.wait_cost


def agreed_departure(
    trips: Sequence[Trip], now_min: int, model: Model, terms: Terms, wanted: Mapping[int, float]
) -> Departure | None:
    """Returns these trips leaving together, or None if one would gain less than it wants.

    `wanted` is by trip id. Where trucks want the highest total, only the sums are compared.
    """
    trips = sorted(trips, key=queue_order)
    step = None
    if model.uses_prices and len(trips) > 1:
        trips, step = _best_deal(trips, now_min, model, terms, wanted)
    departure = _called(trips, now_min, model, step)
    surpluses = [gain(seat) - wanted[seat.trip.id] for seat in departure.seats]
    least = sum(surpluses) if model.common else min(surpluses)
    return departure if least >= -NO_GAIN else None


def _called(trips: Sequence[Trip], now_min: int, model: Model, step: Decimal | None) -> Departure:
    if len(trips) == 1:
        return called_alone(trips[0], now_min, model)
    return model.departure(replace(model.group_by_hand(trips, now_min, step), called=True))


def _best_deal(
    trips: Sequence[Trip], now_min: int, model: Model, terms: Terms, wanted: Mapping[int, float]
) -> tuple[list[Trip], Decimal]:
    """Returns the trips with their seller first, and its price step.

    Of the deals that every truck agrees to, it is the one that saves most in all, and then leaves
    the worst-off truck the most beyond what it wants.
    """
    deals = []
    for seller in sorted(trips, key=lambda trip: -trip.route.distance_km)[:SELLERS_TRIED]:
        lineup = [seller, *(trip for trip in trips if trip is not seller)]
        # Apart from rounding, the payments at any step are that share of those at the full price.
        at_full_price = _called(lineup, now_min, model, Decimal(1))
        for step in price_steps(seller.route, terms).values():
            least = min(
                seat.saving + float(step) * seat.payment - wanted[seat.trip.id]
                for seat in at_full_price.seats
            )
            deals.append(((least >= -NO_GAIN, at_full_price.net, least), lineup, step))
    _, lineup, step = max(deals, key=lambda deal: deal[0])
    return lineup, step
