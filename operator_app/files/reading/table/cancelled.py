"""Trips that will not be made: cancelled, no-shows and struck out."""

from dataclasses import dataclass
from datetime import date

from core.terms import Terms
from operator_app.files.reading.cells import text_of
from operator_app.files.reading.header_meanings import Column
from operator_app.files.reading.table.content import says_cancelled
from operator_app.files.reading.table.draft import Draft, cell_at
from operator_app.files.reading.table.fields import ReadyTimes, read_ready_times
from operator_app.files.reading.table.filters import columns_of, counts_text, values_in
from operator_app.files.reading.table.group_headings import GROUP_HEADING
from operator_app.files.reading.words import squash, squashed


@dataclass(frozen=True)
class CancelledTrip:
    """A trip that the list cancels. Its row is not checked, so its time may be unknown."""

    truck: str
    ready_min: int | None
    day: date | None


def drop_cancelled(draft: Draft, terms: Terms, times: ReadyTimes | None) -> list[CancelledTrip]:
    """Takes the cancelled and struck-out rows out of the draft, notes them, and returns them."""
    reasons = dict.fromkeys(draft.sheet.struck_rows & draft.body.keys(), "struck out")
    headings = [
        Column(i, header) for i, header in enumerate(draft.headers) if header == GROUP_HEADING
    ]
    for column in [*columns_of(draft, "status"), *headings]:
        reasons |= _cancelled_by(draft, column)
    trips = []
    if reasons:
        times = times or read_ready_times(draft, terms)
        named = []
        for number in sorted(reasons):
            truck = text_of(cell_at(draft.body[number], draft.columns["truck"].index))
            trips.append(CancelledTrip(truck, times.minute_of[number], times.day_of[number]))
            named.append(f"row {number} {truck[:60]} ({reasons[number][:60]})")
        draft.notes.append(f"Left out as cancelled: {', '.join(named)}.")
        draft.leave_out(reasons)
    if column_used := draft.columns.get("status"):
        others = values_in(draft.body.values(), column_used.index)
        del others[""]
        if others:
            draft.notes.append(f'Planned, under "{column_used.header}": {counts_text(others)}.')
    return trips


def _cancelled_by(draft: Draft, column: Column) -> dict[int, str]:
    """Returns the rows that this column cancels: the reason to show, by row number."""
    # Under the header "Cancelled", a yes is enough.
    ticks = squashed("yes_words") if says_cancelled(column.header) else frozenset()
    cells = {
        number: draft.options.mended.get((number, "status"), cell_at(row, column.index))
        for number, row in draft.body.items()
    }
    cancelling = {
        cell
        for cell in set(cells.values())
        if says_cancelled(cell) or squash(text_of(cell)) in ticks
    }
    return {
        number: column.header if ticks else text_of(cell)
        for number, cell in cells.items()
        if cell in cancelling
    }
