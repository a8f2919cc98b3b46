"""What the Gate view tells the clerk: who is called, who waits and why, and who is expected."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from core.gate.listing import Listed
from core.gate.reasons import Partners
from core.gate.snapshot import Snapshot
from core.gate.spread import Spread
from core.gate.state import Call, CheckIn
from core.names import name_key
from core.roster import Row
from core.times import clock_text, local_date
from operator_app.reports.plan_report import counted

# A sailing of yesterday or tomorrow is shown while a truck of it is listed this near to now.
NEAR_MIN = 3 * 60
OVERDUE_SHOWN = 30
DESTINATIONS_NAMED = 3


class Item(NamedTuple):
    """One entry of a list in the Gate view. Its `key` stays the same from minute to minute."""

    key: Hashable
    headline: str
    detail: str
    needs_attention: bool = False


class ClerkReport:
    def __init__(self, snapshot: Snapshot, now_min: int) -> None:
        self._snapshot = snapshot
        self._terms = snapshot.terms
        self._now_min = now_min
        self._today = local_date(now_min, snapshot.terms.timezone)

    def clock(self, minute: int) -> str:
        return clock_text(minute, self._terms.timezone, self._today)

    def called(self) -> list[Item]:
        return [self._call_item(call) for call in self._snapshot.gate.calls]

    def waiting(self, partners: Mapping[int, Partners]) -> list[Item]:
        items = []
        for check_in in sorted(self._snapshot.gate.waiting, key=lambda each: each.minute):
            waited_min = max(0, self._now_min - check_in.minute)
            headline = _joined(
                check_in.row.truck,
                check_in.row.destination,
                f"{waited_min} min, until {self.clock(check_in.until_min)}",
            )
            items.append(Item(check_in.id, headline, self._reason(check_in, partners)))
        return items

    def expected(self) -> list[Item]:
        """Returns each sailing with its count of trucks that have come, then the overdue trucks."""
        sailings: dict[tuple[date, str], list[Listed]] = defaultdict(list)
        for trip in self._snapshot.listed:
            sailings[trip.day, name_key(trip.row.sailing)].append(trip)
        items, overdue = [], []
        for key, trips in sailings.items():
            is_near = any(abs(trip.row.ready_min - self._now_min) <= NEAR_MIN for trip in trips)
            if trips[0].day == self._today or is_near:
                late = [trip for trip in trips if trip.is_overdue(self._now_min, self._terms)]
                items.append(self._sailing_item(key, trips, len(late)))
                overdue += late
        overdue.sort(key=lambda trip: trip.row.ready_min, reverse=True)
        for trip in overdue[:OVERDUE_SHOWN]:
            detail = _joined(f"Listed {self.clock(trip.row.ready_min)}", trip.row.company)
            items.append(
                Item((trip.day, trip.row.id), f"{trip.row.truck} is overdue", detail, True)
            )
        if more := len(overdue[OVERDUE_SHOWN:]):
            items.append(Item("more", f"{more:,} more overdue", "They were listed earlier.", True))
        return items

    def match_text(self, trip: Listed) -> str:
        """Returns a line by which the clerk can tell this truck from others with a like plate."""
        if trip.booked:
            state = f"left at {self.clock(trip.booked.left_min)}"
        elif trip.state == "expected":
            state = f"listed {self.clock(trip.row.ready_min)}"
        else:
            state = "checked in already"
        return _joined(_truck_text(trip.row), trip.row.sailing, state)

    def checked_in_text(self, check_in: CheckIn) -> str:
        text = f"Checked in: {_truck_text(check_in.row)}"
        if check_in.day and check_in.day != self._today:
            text = _joined(text, f"listed {self.clock(check_in.row.ready_min)}")
        return f"{text}. It is called by {self.clock(check_in.until_min)}."

    def _call_item(self, call: Call) -> Item:
        departure = call.departure
        # A long platoon's line must wrap between plates, and not within one.
        plates = ", ".join(
            trip.truck.replace(" ", "\N{NO-BREAK SPACE}") for trip in departure.trips
        )
        destinations = dict.fromkeys(trip.route.destination for trip in departure.trips)
        detail = _joined(f"Called {self.clock(departure.time_min)}", ", ".join(destinations))
        if not departure.is_platoon:
            return Item(call.id, _joined("Alone", plates), detail)
        lane = f"Lane {call.lane}" if call.lane else ""
        has_no_lane = bool(self._terms.lanes) and not call.lane
        if has_no_lane:
            detail = _joined("No lane is free", detail)
        return Item(call.id, _joined(lane, f"P{departure.number}", plates), detail, has_no_lane)

    def _reason(self, check_in: CheckIn, partners: Mapping[int, Partners]) -> str:
        if check_in.minute > self._snapshot.gate.decided_min:
            return f"Just came. The next calls are at {self.clock(check_in.minute)}."
        to_come = partners.get(check_in.id)
        if not to_come or not to_come.trucks:
            return "No truck for its road is expected in time. It may yet join one that is here."
        names = [name for name in to_come.destinations if name]
        if len(names) > DESTINATIONS_NAMED:
            names = [*names[: DESTINATIONS_NAMED - 1], "elsewhere on its road"]
        where = " or ".join(filter(None, [", ".join(names[:-1]), *names[-1:]])) or "the same road"
        verb = "is" if to_come.trucks == 1 else "are"
        return f"{to_come.trucks:,} for {where} {verb} still to come."

    def _sailing_item(self, key: Hashable, trips: Sequence[Listed], overdue: int) -> Item:
        to_come = [trip for trip in trips if trip.state == "expected"]
        name = trips[0].row.sailing or "No sailing"
        headline = _joined(name, f"{len(trips) - len(to_come):,} of {len(trips):,}")
        if not to_come:
            return Item(key, headline, "All have come.")
        in_time = to_come[overdue:]
        parts = []
        if in_time:
            parts.append(f"{len(in_time):,} to come, from {self.clock(in_time[0].row.ready_min)}")
        if overdue:
            parts.append(f"{overdue:,} overdue")
        return Item(key, headline, _joined(*parts), needs_attention=bool(overdue))

    def spread_text(self, spread: Spread) -> str:
        return (
            f"Of the last {spread.check_ins:,} trucks, most came from {spread.early_min} min early "
            f"to {spread.late_min} min late. The terms say {self._terms.arrives_early_min} early "
            f"and {self._terms.arrives_late_min} late."
        )


def call_name(call: Call) -> str:
    """Returns a platoon's number, such as "P7", or the plate of a truck alone."""
    departure = call.departure
    return f"P{departure.number}" if departure.is_platoon else departure.leader.truck


def calls_text(calls: Sequence[Call]) -> str:
    """Names a few calls, and counts many."""
    if len(calls) > 6:
        return counted(len(calls), "departure")
    return ", ".join(map(call_name, calls))


def _truck_text(row: Row) -> str:
    return _joined(row.truck, row.company, row.destination)


def _joined(*parts: str) -> str:
    return " · ".join(filter(None, parts))
