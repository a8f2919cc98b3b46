"""What to say to a driver: how the instructions have changed, and the answer at the hatch."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from core.issued.instructions import Difference, Instructions
from core.issued.telling import Caller
from core.money import money
from operator_app.reports.leg_report import place_name
from operator_app.reports.plan_report import NumberText, points_text, signed
from operator_app.reports.table import Heading, Table

_TITLES = "Platoon", "Leaves", "Behind", "Place", "Payment", "Ahead of", "Saving", "For", "Onward"
# These get a column only where they differ for some driver.
_SELDOM = "Ahead of", "Saving", "For", "Onward"
_WAYS_ON = {"leader": "leads", "alone": "alone"}
_NO_PLACE = {
    "no-show": ("Marked as a no-show", "Take the mark off, and plan again."),
    "unplanned": ("Not planned yet", "Plan departures to give it a time."),
    "out of date": ("The plan is out of date", "Plan again before you give the driver a time."),
}


class Answer(NamedTuple):
    headline: str
    place: str
    onward: str = ""


class ChangeRow(NamedTuple):
    cells: list[str]
    # The titles of the columns that differ. None do for a truck that is new or gone.
    differing: list[str]


@dataclass(frozen=True)
class DriverReport:
    clock: Callable[[int], str]
    show: NumberText

    def changes_table(self, differences: Sequence[Difference]) -> Table:
        return table_of_changes([self.change_row(each) for each in differences])

    def change_row(self, change: Difference) -> ChangeRow:
        old, new = self._cells(change.before), self._cells(change.after)
        truck = _from_to((change.before or change).truck, change.truck)
        cells = [truck, *(_from_to(old[title], new[title]) for title in _TITLES)]
        return ChangeRow(cells, _differing(old, new) if change.before and change.after else [])

    def change_text(self, change: Difference) -> str:
        old, new = self._cells(change.before), self._cells(change.after)
        parts = [f"{title}: {old[title]} → {new[title]}" for title in _differing(old, new)]
        if change.before and change.before.truck != change.truck:
            parts.insert(0, f"Plate: {change.before.truck} → {change.truck}")
        return " · ".join(parts)

    def answer(self, caller: Caller, due: Instructions | None) -> Answer:
        if due is None or caller.state in _NO_PLACE:
            return Answer(*_NO_PLACE[caller.state])
        when, has_left = self.clock(due.time_min), caller.state == "left"
        who = f"P{due.number}" if due.size > 1 else "alone"
        headline = f"{'Has left' if has_left else 'Leave'} {when} · {who}"
        bound = f"For {due.destination}. " * bool(due.destination)
        if due.size == 1:
            return Answer(headline, "In no platoon", bound.strip())
        order = f"behind {due.ahead}" if due.ahead else "in the lead"
        turns = [
            f"Parts at {place_name(each.place)}: "
            + (f"follow {each.ahead}." if each.ahead else "lead from there.")
            if each.role != "alone"
            else f"Parts at {place_name(each.place)}: drive on alone."
            for each in due.onward
            if each.is_turn
        ]
        onward = " ".join(turns) or "In the platoon all the way."
        return Answer(headline, f"Place {due.position} of {due.size}, {order}", bound + onward)

    def caller_text(self, caller: Caller) -> str:
        state = "has left" if caller.state == "left" else caller.state
        parts = [caller.truck, f"ready {self.clock(caller.ready_min)}", state, caller.company]
        return " · ".join(part for part in parts if part != "planned")

    def _cells(self, told: Instructions | None) -> dict[str, str]:
        if told is None:
            return dict.fromkeys(_TITLES, "—")
        together = told.size > 1
        paid = (
            signed(money(told.payment), self.show)
            if told.score_change is None
            else points_text(told.score_change, self.show)
        )
        onward = (
            f"{f'behind {each.ahead}' if each.ahead else _WAYS_ON[each.role]} from "
            f"{place_name(each.place)}"
            if each.is_turn
            else f"others leave at {place_name(each.place)}"
            for each in told.onward
        )
        cells = (
            f"P{told.number}" if told.number else "",
            self.clock(told.time_min),
            told.ahead or ("leads" if together else "alone"),
            f"{told.position} of {told.size}" if together else "",
            paid if together else "",
            told.behind,
            self.show(money(told.saving)),
            told.destination,
            ", ".join(onward),
        )
        return {title: cell or "—" for title, cell in zip(_TITLES, cells, strict=True)}


def _from_to(old: str, new: str) -> str:
    return new if old == new else f"{old} → {new}"


def table_of_changes(rows: Sequence[ChangeRow]) -> Table:
    changed = {title for row in rows for title in row.differing}
    # Who is next behind a leader matters only if nothing else explains the row.
    if all(row.differing != ["Ahead of"] for row in rows):
        changed.discard("Ahead of")
    table = Table("Changes", [*map(Heading, ("Truck", *_TITLES))], [row.cells for row in rows])
    return table.without(*(title for title in _SELDOM if title not in changed))


def _differing(old: dict[str, str], new: dict[str, str]) -> list[str]:
    return [title for title in _TITLES if old[title] != new[title]]
