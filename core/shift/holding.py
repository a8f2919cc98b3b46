"""Whether a planned platoon still fits the trips that wait, which are given by row id."""

from collections.abc import Mapping
from dataclasses import replace

from core.by_hand import with_trips
from core.models import MODELS
from core.plans import Departure
from core.trips import Trip


def is_unchanged(planned: Trip, waiting: Mapping[int, Trip]) -> bool:
    """Returns whether the trip still waits with the values that it was planned with.

    Its score is ignored, since the ledger checks that when booking. So is being sent alone.
    """
    trip = waiting.get(planned.id)
    if trip is None:
        return False
    if trip == planned:
        return True
    from_then = trip.from_now(planned.ready_min)
    return replace(from_then, score=planned.score, alone=planned.alone) == planned


def holds(platoon: Departure, waiting: Mapping[int, Trip]) -> bool:
    """Returns whether the platoon's members are as they were when it was planned."""
    uses_scores = MODELS[platoon.model].uses_scores
    for trip in platoon.trips:
        if not is_unchanged(trip, waiting) or waiting[trip.id].alone:
            return False
        if uses_scores and waiting[trip.id].score != trip.score:
            return False
    return True


def renamed(platoon: Departure, waiting: Mapping[int, Trip]) -> Departure:
    """Returns the platoon with today's names. A new plate brings its own ticket and score."""
    trips = []
    for trip in platoon.trips:
        now = waiting.get(trip.id, trip)
        if now.truck != trip.truck:
            trip = replace(trip, truck=now.truck, ticket=now.ticket, score=now.score)
        trips.append(replace(trip, company=now.company))
    return platoon if tuple(trips) == platoon.trips else with_trips(platoon, trips)


def brought_up_to_date(platoon: Departure, waiting: Mapping[int, Trip]) -> Departure | None:
    """Returns the platoon with today's names and scores, moved by a delay that all of it shares.

    Returns None if its trucks have changed in any other way.
    """
    if any(trip.id not in waiting for trip in platoon.trips):
        return None
    delay_min = waiting[platoon.leader.id].ready_min - platoon.leader.first_ready_min
    trips = []
    for trip in platoon.trips:
        now = waiting[trip.id]
        if now.ready_min - trip.first_ready_min != delay_min:
            return None
        if now != trip:
            trip = replace(trip, truck=now.truck, company=now.company, ticket=now.ticket)
            trip = replace(trip, score=now.score, ready_min=trip.ready_min + delay_min)
        trips.append(trip)
    if tuple(trips) != platoon.trips:
        platoon = with_trips(replace(platoon, time_min=platoon.time_min + delay_min), trips)
    return platoon if holds(platoon, waiting) else None
