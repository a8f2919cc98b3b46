"""What to say to a driver: how the instructions have changed, and the answer at the hatch."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from core.issued.instructions import Difference, Instructions, Onward
from core.issued.telling import Caller
from core.money import money
from operator_app.reports.leg_report import place_name
from operator_app.reports.plan_report import NumberText, points_text, signed
from operator_app.reports.table import Heading, Table

# The titles of the columns after the truck's, by key.
_TITLES = {
    "platoon": "Platoon",
    "leaves": "Leaves",
    "follows": "Behind",
    "position": "Place",
    "payment": "Payment",
    "followed_by": "Ahead of",
    "saving": "Saving",
    "destination": "For",
    "onward": "Onward",
}
# These get a column only where they differ for some driver.
_SELDOM = "followed_by", "saving", "destination", "onward"
_WAYS_ON = {"leader": "leads", "alone": "alone"}
_NO_INSTRUCTIONS = {
    "no-show": ("Marked as a no-show", "Take the mark off, and plan again."),
    "unplanned": ("Not planned yet", "Plan departures to give it a time."),
    "out of date": ("The plan is out of date", "Plan again before you give the driver a time."),
}


class Answer(NamedTuple):
    """What the hatch shows a driver, from the largest line to the smallest."""

    headline: str
    position: str
    onward: str = ""


class ChangeRow(NamedTuple):
    cells: list[str]
    # The keys of the columns that differ. None do for a truck that is new or gone.
    differing: list[str]


@dataclass(frozen=True)
class DriverReport:
    clock: Callable[[int], str]
    show: NumberText

    def change_row(self, change: Difference) -> ChangeRow:
        """Returns the driver's row in Changes. A cell that differs reads "old → new"."""
        old, new = self._cells(change.before), self._cells(change.after)
        old_truck = change.before.truck if change.before else change.truck
        cells = [_from_to(old_truck, change.truck)]
        cells += [_from_to(old[key], new[key]) for key in _TITLES]
        return ChangeRow(cells, _differing(old, new) if change.before and change.after else [])

    def change_text(self, change: Difference) -> str:
        """Returns only what differs, such as "Platoon: P1 → P4 · Leaves: 06:10 → 06:15"."""
        old, new = self._cells(change.before), self._cells(change.after)
        parts = [f"{_TITLES[key]}: {old[key]} → {new[key]}" for key in _differing(old, new)]
        if change.before and change.before.truck != change.truck:
            parts.insert(0, f"Plate: {change.before.truck} → {change.truck}")
        return " · ".join(parts)

    def answer(self, caller: Caller, due: Instructions | None) -> Answer:
        if due is None or caller.state in _NO_INSTRUCTIONS:
            return Answer(*_NO_INSTRUCTIONS[caller.state])
        verb = "Has left" if caller.state == "left" else "Leave"
        who = f"P{due.number}" if due.size > 1 else "alone"
        headline = f"{verb} {self.clock(due.time_min)} · {who}"
        bound = f"For {due.destination}. " if due.destination else ""
        if due.size == 1:
            return Answer(headline, "In no platoon", bound.strip())
        order = f"behind {due.ahead}" if due.ahead else "in the lead"
        turns = [_turn_sentence(each) for each in due.onward if each.is_turn]
        onward = " ".join(turns) or "In the platoon all the way."
        return Answer(headline, f"Place {due.position} of {due.size}, {order}", bound + onward)

    def caller_text(self, caller: Caller) -> str:
        state = "has left" if caller.state == "left" else caller.state
        parts = [caller.truck, f"ready {self.clock(caller.ready_min)}", state, caller.company]
        return " · ".join(part for part in parts if part != "planned")

    def _cells(self, told: Instructions | None) -> dict[str, str]:
        """Returns the text of each column, by key."""
        if told is None:
            return dict.fromkeys(_TITLES, "—")
        together = told.size > 1
        paid = (
            signed(money(told.payment), self.show)
            if told.score_change is None
            else points_text(told.score_change, self.show)
        )
        role = "leads" if together else "alone"
        cells = {
            "platoon": f"P{told.number}" if told.number else "",
            "leaves": self.clock(told.time_min),
            "follows": told.ahead or role,
            "position": f"{told.position} of {told.size}" if together else "",
            "payment": paid if together else "",
            "followed_by": told.behind,
            "saving": self.show(money(told.saving)),
            "destination": told.destination,
            "onward": ", ".join(map(_onward_in_brief, told.onward)),
        }
        return {key: cell or "—" for key, cell in cells.items()}


def table_of_changes(rows: Sequence[ChangeRow]) -> Table:
    """Returns the rows as a table, without the seldom-used columns in which nothing differs."""
    changed = {key for row in rows for key in row.differing}
    # Who is next behind a leader matters only if nothing else explains the row.
    if all(row.differing != ["followed_by"] for row in rows):
        changed.discard("followed_by")
    headings = [Heading("Truck", key="truck")]
    headings += [Heading(title, key=key) for key, title in _TITLES.items()]
    table = Table("Changes", headings, [row.cells for row in rows])
    return table.without_keys([key for key in _SELDOM if key not in changed])


def _turn_sentence(turn: Onward) -> str:
    place = place_name(turn.place)
    if turn.role == "alone":
        return f"Parts at {place}: drive on alone."
    if turn.ahead:
        return f"Parts at {place}: follow {turn.ahead}."
    return f"Parts at {place}: lead from there."


def _onward_in_brief(onward: Onward) -> str:
    place = place_name(onward.place)
    if not onward.is_turn:
        return f"others leave at {place}"
    if onward.ahead:
        return f"behind {onward.ahead} from {place}"
    return f"{_WAYS_ON[onward.role]} from {place}"


def _from_to(old: str, new: str) -> str:
    return new if old == new else f"{old} → {new}"


def _differing(old: dict[str, str], new: dict[str, str]) -> list[str]:
    return [key for key in _TITLES if old[key] != new[key]]
