"""Who is at the gate: the trucks that wait, and the calls that have not left yet.

It is stored as JSON, so its field names are part of the ledger's format.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from core.errors import Refusal
from core.names import truck_key
from core.plans import Departure
from core.roster import Row
from core.terms import Terms
from core.trips import Trip


@dataclass(frozen=True, slots=True)
class CheckIn:
    """A truck that came at `minute`. Its `row` is a copy, with its distance and limit filled in.

    So no later edit can break what its driver was told.
    """

    id: int
    minute: int
    row: Row
    # The day whose list has the row. None for a walk-in.
    day: date | None

    @property
    def until_min(self) -> int:
        """The minute at which it is called at the latest."""
        return self.minute + (self.row.own.max_wait_min or 0)

    def is_for(self, trip: Trip) -> bool:
        """Returns whether a planned trip is this one, going by its listed time or its check-in."""
        if truck_key(trip.truck) != truck_key(self.row.truck):
            return False
        limit_min = self.until_min - self.minute
        return any(
            trip.first_ready_min <= from_min + limit_min and from_min <= trip.latest_min
            for from_min in (self.row.ready_min, self.minute)
        )


@dataclass(frozen=True, slots=True)
class Call:
    """A departure that the drivers have been told. Its trips have their check-ins' ids."""

    id: int
    departure: Departure
    check_ins: tuple[CheckIn, ...]
    terms: Terms
    seed: int
    # The ledger's last entry when the scores were read.
    scores_entry_id: int
    # Empty for a truck alone, and for a platoon while every lane is taken.
    lane: str = ""


@dataclass(frozen=True, slots=True)
class Gate:
    waiting: tuple[CheckIn, ...] = ()
    calls: tuple[Call, ...] = ()
    # The last minute for which the calls have been made.
    decided_min: int = 0
    # Check-ins and calls share one series of ids, which are never used again.
    last_id: int = 0

    @property
    def check_ins(self) -> list[CheckIn]:
        """Those of all trucks at the gate, waiting or called."""
        return [*self.waiting, *(each for call in self.calls for each in call.check_ins)]

    @property
    def next_decision_min(self) -> int | None:
        """The next minute for which calls are to be made. None while nobody waits."""
        if not self.waiting:
            return None
        return max(self.decided_min + 1, min(check_in.minute for check_in in self.waiting))

    def call_of(self, truck: str) -> Call | None:
        key = truck_key(truck)
        for call in self.calls:
            if any(truck_key(check_in.row.truck) == key for check_in in call.check_ins):
                return call
        return None

    def waiting_with_id(self, check_in_id: int) -> CheckIn:
        for check_in in self.waiting:
            if check_in.id == check_in_id:
                return check_in
        raise Refusal(
            "That truck is no longer waiting. If it has been called, withdraw its call first."
        )

    def calls_with_ids(self, call_ids: Collection[int]) -> list[Call]:
        calls = [call for call in self.calls if call.id in call_ids]
        if len(calls) < len(set(call_ids)):
            raise Refusal(
                "Another window has booked or withdrawn that call already. Nothing was changed."
            )
        return calls

    def with_check_in(self, row: Row, day: date | None, minute: int) -> "Gate":
        check_in = CheckIn(self.last_id + 1, minute, row, day)
        return replace(self, waiting=(*self.waiting, check_in), last_id=check_in.id)

    def without_check_in(self, check_in_id: int) -> "Gate":
        undone = self.waiting_with_id(check_in_id)
        return replace(self, waiting=tuple(each for each in self.waiting if each is not undone))

    def with_calls(
        self, departures: Iterable[Departure], terms: Terms, seed: int, scores_entry_id: int
    ) -> "Gate":
        waiting = {check_in.id: check_in for check_in in self.waiting}
        calls, last_id = list(self.calls), self.last_id
        for departure in departures:
            last_id += 1
            check_ins = tuple(waiting.pop(trip.id) for trip in departure.trips)
            calls.append(Call(last_id, departure, check_ins, terms, seed, scores_entry_id))
        return replace(self, waiting=tuple(waiting.values()), calls=tuple(calls), last_id=last_id)

    def without_calls(self, call_ids: Collection[int]) -> "Gate":
        return replace(self, calls=tuple(call for call in self.calls if call.id not in call_ids))

    def with_call_withdrawn(self, call_id: int) -> "Gate":
        """Returns the gate with that call's trucks waiting again, since their check-ins."""
        (call,) = self.calls_with_ids([call_id])
        waiting = sorted((*self.waiting, *call.check_ins), key=lambda check_in: check_in.id)
        return replace(self.without_calls([call_id]), waiting=tuple(waiting))

    def with_lanes(self, lanes: Sequence[str]) -> "Gate":
        """Gives the free lanes to the platoons that have none, in the order of their calls."""
        taken = {call.lane for call in self.calls}
        free = [lane for lane in lanes if lane not in taken]
        calls = []
        for call in self.calls:
            if free and call.departure.is_platoon and not call.lane:
                calls.append(replace(call, lane=free.pop(0)))
            else:
                calls.append(call)
        return replace(self, calls=tuple(calls))
