"""Joining the departures that are called at one minute into larger platoons."""

from collections.abc import Sequence
from decimal import Decimal

from core.gate.departures import agreed_departure, gain
from core.models.base import Model
from core.plans import Departure
from core.roads.legs import parting
from core.terms import Terms

# A departure tries to join only this many others: those with which it shares the longest road.
PARTNERS_TRIED = 2


def joined_up(
    departures: Sequence[Departure], now_min: int, model: Model, terms: Terms
) -> list[Departure]:
    """Joins departures of one pool where there is room, the net rises and no truck loses."""
    joined: list[Departure] = []
    for departure in sorted(departures, key=lambda each: -len(each.seats)):
        with_room = [
            index
            for index, other in enumerate(joined)
            if terms.has_room(len(other.seats) + len(departure.seats) - 1)
        ]
        with_room.sort(key=lambda index: -_longest_shared_km(joined[index], departure))
        for index in with_room[:PARTNERS_TRIED]:
            seats = (*joined[index].seats, *departure.seats)
            wanted = {seat.trip.id: gain(seat) for seat in seats}
            both = agreed_departure([seat.trip for seat in seats], now_min, model, terms, wanted)
            if both and both.net > joined[index].net + departure.net:
                joined[index] = both
                break
        else:
            joined.append(departure)
    return joined


def _longest_shared_km(one: Departure, other: Departure) -> Decimal:
    return max(parting(ours.route, theirs.route).km for ours in one.trips for theirs in other.trips)
