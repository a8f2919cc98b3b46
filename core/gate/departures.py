"""A called departure with its amounts, and whether each of its trucks agrees to it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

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

    `wanted` is by trip id. Where trucks want the highest total, only the sums are compared. In
    the market, the seller and the price step save most in all, and then leave the worst-off truck
    the most beyond what it wants.
    """

    def surpluses(departure: Departure) -> list[float]:
        by_truck = [gain(seat) - wanted[seat.trip.id] for seat in departure.seats]
        return [sum(by_truck)] if model.common else by_truck

    def merit(departure: Departure) -> tuple[int, float]:
        return departure.net, min(surpluses(departure))

    ways = _ways_to_leave(trips, now_min, model, terms)
    return max((way for way in ways if min(surpluses(way)) >= -NO_GAIN), key=merit, default=None)


def _ways_to_leave(
    trips: Sequence[Trip], now_min: int, model: Model, terms: Terms
) -> Iterator[Departure]:
    trips = sorted(trips, key=queue_order)
    if len(trips) == 1:
        yield called_alone(trips[0], now_min, model)
    elif not model.uses_prices:
        yield model.departure(replace(model.group_by_hand(trips, now_min, None), called=True))
    else:
        farthest_first = sorted(trips, key=lambda trip: -trip.route.distance_km)
        for seller in farthest_first[:SELLERS_TRIED]:
            lineup = [seller, *(trip for trip in trips if trip is not seller)]
            for step in price_steps(seller.route, terms).values():
                group = model.group_by_hand(lineup, now_min, step)
                yield model.departure(replace(group, called=True))
