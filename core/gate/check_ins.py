"""What checking in does to a trip, and what earlier calls do to its score."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from core.names import draw_ticket, truck_key
from core.plans import Departure, seats_of
from core.terms import Terms
from core.times import local_date
from core.trips import Trip


def checked_in(listed: Trip, minute: int, terms: Terms, seed: int) -> Trip:
    """Returns the trip as ready from this minute, with its listed time beside it.

    Its ticket is drawn anew, since it may have come on another day than it was listed for.
    """
    ticket = draw_ticket(seed, local_date(minute, terms.timezone), listed.truck)
    return replace(listed, ready_min=minute, listed_min=listed.ready_min, ticket=ticket)


def score_changes_of(departures: Iterable[Departure]) -> Counter[str]:
    """Returns the points that each truck gains in these departures, by `truck_key`."""
    changes: Counter[str] = Counter()
    for seat in seats_of(departures):
        changes[truck_key(seat.trip.truck)] += seat.score_change
    return changes


def with_score_changes(trips: Iterable[Trip], changes: Counter[str]) -> list[Trip]:
    scored = []
    for trip in trips:
        change = changes[truck_key(trip.truck)]
        scored.append(replace(trip, score=trip.score + change) if change else trip)
    return scored
