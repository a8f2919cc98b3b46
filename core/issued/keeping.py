"""Keeping the platoons that drivers have been told of, so that a new plan voids few slips.

A platoon is *issued* while a driver's slip describes it, at that or another time. It is *kept*
if it can also still leave and be booked. Otherwise it is *set aside*, and comes back if the
change is undone before all its drivers have been told something else.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from core.bookings import faults_of
from core.issued.instructions import Instructions, instructions_in
from core.plans import Departure, Plan, seats_of
from core.shift.holding import brought_up_to_date
from core.terms import Terms
from core.times import local_date
from core.trips import Trip


def _members(platoon: Departure) -> frozenset[int]:
    return frozenset(trip.id for trip in platoon.trips)


@dataclass(frozen=True)
class IssuedPlatoons:
    """A day's unbooked platoons, each with its number, beside what their drivers were told."""

    planned: Sequence[Departure]
    set_aside: Sequence[Departure]
    told: Mapping[int, Instructions]
    # The trips that wait and are not pinned, by row id.
    free: Mapping[int, Trip]
    terms: Terms
    seed: int
    # Whether `planned` was made under these terms, so that its amounts need no second check.
    has_same_terms: bool

    def count_slips(self, platoon: Departure) -> int:
        """Returns how many drivers have a slip that describes this platoon, apart from its time."""
        return sum(
            replace(due, time_min=self.told[trip_id].time_min) == self.told[trip_id]
            for trip_id, due in instructions_in([platoon], self.told).items()
        )

    def kept(self, now_min: int | None) -> list[Departure]:
        """Returns the platoons that a new plan keeps. From now, none leaves in the past."""
        return [
            platoon
            for _, platoon in self._outcomes
            if platoon and (now_min is None or platoon.time_min >= now_min)
        ]

    def set_aside_by(self, plan: Plan) -> tuple[Departure, ...]:
        """Returns the platoons that this plan could not keep.

        One that it could have kept is in the plan, or else was given up on purpose.
        """
        ready_min = {seat.trip.id: seat.trip.ready_min for seat in seats_of(plan.departures)}
        set_aside: dict[tuple[int, frozenset[int]], Departure] = {}
        for issued, kept in self._outcomes:
            if kept is None or ready_min.get(kept.leader.id, 0) > kept.time_min:
                set_aside.setdefault((issued.number, _members(issued)), issued)
        return tuple(set_aside.values())

    def numbers_in(
        self,
        platoons: Iterable[Departure],
        taken: Collection[int],
        last_elsewhere: Mapping[date, int],
    ) -> dict[str, int]:
        """Returns, by departure key, the numbers of issued platoons that are still whole.

        One that moves past midnight loses its number if the new day may have used that.
        """
        platoon_of = {_members(platoon): platoon for platoon in platoons}
        numbers: dict[str, int] = {}
        used = set(taken)
        kept_first = sorted(self._outcomes, key=lambda outcome: outcome[1] is None)
        for issued, _ in kept_first:
            platoon = platoon_of.get(_members(issued))
            if platoon is None or platoon.key in numbers or issued.number in used:
                continue
            day = local_date(platoon.time_min, self.terms.timezone)
            is_same_day = day == local_date(issued.time_min, self.terms.timezone)
            if is_same_day or issued.number > last_elsewhere.get(day, 0):
                numbers[platoon.key] = issued.number
                used.add(issued.number)
        return numbers

    @cached_property
    def _outcomes(self) -> list[tuple[Departure, Departure | None]]:
        """Returns each issued platoon, with the form in which it can be kept, if any.

        Where two want the same truck, the one with more slips wins, then one that leaves when
        they say, and then the planned one.
        """

        def strength(platoon: Departure) -> tuple[int, int]:
            told = (self.told[each] for each in _members(platoon) if each in self.told)
            on_time = sum(each.time_min == platoon.time_min for each in told)
            return self.count_slips(platoon), on_time

        candidates = [(strength(each), True, each) for each in self.planned]
        candidates += [(strength(each), False, each) for each in self.set_aside]
        candidates.sort(key=lambda candidate: candidate[:2], reverse=True)
        outcomes: list[tuple[Departure, Departure | None]] = []
        claimed: set[int] = set()
        for (slips, _), is_planned, issued in candidates:
            if not slips:
                break
            kept = None
            if claimed.isdisjoint(_members(issued)):
                kept = self._bookable(issued, is_checked=is_planned and self.has_same_terms)
            if kept:
                claimed |= _members(kept)
            outcomes.append((issued, kept))
        return outcomes

    def _bookable(self, issued: Departure, *, is_checked: bool) -> Departure | None:
        """Returns the platoon as it would leave, if the ledger would take it and a slip holds."""
        platoon = brought_up_to_date(issued, self.free)
        if platoon is None or (is_checked and platoon is issued):
            return platoon
        if faults_of(platoon, self.terms, self.seed) or not self.count_slips(platoon):
            return None
        return platoon
