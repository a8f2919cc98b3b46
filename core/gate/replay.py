"""Running the gate over a day whose check-ins are known."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from core.gate.check_ins import checked_in, score_changes_of, with_score_changes
from core.gate.horizon import counted_listed_minutes
from core.gate.rule import calls_at
from core.plans import Departure, seats_of
from core.terms import Terms
from core.trips import Trip
from core.watch import UNWATCHED, Watch


def replay(
    listed: Sequence[Trip],
    check_in_min: Mapping[int, int],
    terms: Terms,
    model: str,
    seed: int,
    watch: Watch = UNWATCHED,
) -> list[Departure]:
    """Returns what the gate calls, in time order. A trip whose id has no check-in never comes.

    A truck's score follows its calls, as it does in the window.
    """
    listed = sorted(listed, key=lambda trip: trip.ready_min)
    listed_min = [trip.ready_min for trip in listed]
    coming_at = defaultdict(list)
    for trip in listed:
        if trip.id in check_in_min:
            coming_at[check_in_min[trip.id]].append(trip)
    arrival_minutes = sorted(coming_at)
    longest_wait_min = max((trip.max_wait_min for trip in listed), default=0)
    score_changes: Counter[str] = Counter()
    here: list[Trip] = []
    departures: list[Departure] = []
    now_min = arrival_minutes[0] if arrival_minutes else None
    while now_min is not None:
        watch.report(bisect_right(arrival_minutes, now_min) / len(coming_at))
        here += [checked_in(trip, now_min, terms, seed) for trip in coming_at.get(now_min, ())]
        counted = counted_listed_minutes(now_min, longest_wait_min, terms)
        near = listed[
            bisect_left(listed_min, counted.start) : bisect_left(listed_min, counted.stop)
        ]
        expected = [trip for trip in near if check_in_min.get(trip.id, math.inf) > now_min]
        called = calls_at(
            now_min,
            with_score_changes(here, score_changes),
            with_score_changes(expected, score_changes),
            terms,
            model,
            seed,
        )
        departures += called
        score_changes.update(score_changes_of(called))
        gone = {seat.trip.id for seat in seats_of(called)}
        here = [trip for trip in here if trip.id not in gone]
        now_min = now_min + 1 if here else _next_after(now_min, arrival_minutes)
    return departures


def _next_after(minute: int, minutes: Sequence[int]) -> int | None:
    index = bisect_right(minutes, minute)
    return minutes[index] if index < len(minutes) else None
