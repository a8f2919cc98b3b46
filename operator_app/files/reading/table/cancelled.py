"""Trips that will not be made: cancelled, no-shows and struck out."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from core.terms import Terms
from operator_app.files.reading.cells import Cell, text_of
from operator_app.files.reading.header_meanings import Column, ask_between, is_check_in, meaning_of
from operator_app.files.reading.table.choosing import hint
from operator_app.files.reading.table.content import has_date, is_time, says_cancelled
from operator_app.files.reading.table.draft import Draft, cell_at
from operator_app.files.reading.table.fields import ReadyTimes, read_ready_times
from operator_app.files.reading.table.filters import columns_of, counts_text, values_in
from operator_app.files.reading.table.group_headings import GROUP_HEADING
from operator_app.files.reading.words import has_any, squash, squashed, words_of

# A column with more values than this is no status, and is not searched.
_MOST_STATUSES = 30
# What is added to a value: in brackets, after a dash, or as a word before a plate.
_ADDED = re.compile(r"(?:[(\[]| [-–] |^(?=[^\W\d]{5,}:? .*[0-9]))((?<=.)[^()\[\]]*|\w+)")
_UNMARKED = ("no_words", "negations", "empty_names", "empty_numbers")


@dataclass(frozen=True)
class CancelledTrip:
    """A trip that the list cancels. Its row is not checked, so its time may be unknown."""

    truck: str
    ready_min: int | None
    day: date | None


def drop_cancelled(draft: Draft, terms: Terms, times: ReadyTimes | None) -> list[CancelledTrip]:
    """Takes the cancelled and struck-out rows out of the draft, notes them, and returns them."""
    reasons = dict.fromkeys(draft.sheet.struck_rows & draft.body.keys(), "struck out")
    for index, header in enumerate(draft.headers):
        reasons |= _cancelled_by(draft, Column(index, header))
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
    unread = [each for each in draft.ignored if has_any("status_words", each.header)]
    for column in columns_of(draft, "status")[:1] or unread:
        others = values_in(draft.body.values(), column.index)
        del others[""]
        if others:
            draft.notes.append(f'Planned, under "{column.header}": {counts_text(others)}.')
    if remark := next(filter(says_cancelled, draft.remarks), None):
        draft.notes.append(f'"{remark[:60]}" speaks of cancelling, but cancels no row.')
    return trips


def _cancelled_by(draft: Draft, column: Column) -> dict[int, str]:
    """Returns the rows that this column cancels: the reason to show, by row number."""
    cells = draft.cells(column)
    if not (cancelling := _cancelling(draft, column, set(cells))):
        return {}
    if column in draft.ignored:
        draft.ignored.remove(column)
    return {
        number: text_of(cell) if says_cancelled(cell) else column.header
        for number, cell in zip(draft.body, cells, strict=True)
        if cell in cancelling
    }


def _cancelling(draft: Draft, column: Column, values: set[Cell]) -> set[Cell]:
    """Returns the column's values that surely cancel a trip, and asks about those that may."""
    header, chosen = column.header, draft.options.columns
    if column == draft.columns.get("cancelled"):
        return _marks(header, values, _is_plain_mark)
    is_status = header == GROUP_HEADING or column in columns_of(draft, "status")
    if not is_status and column not in draft.ignored:
        texts = (each for each in values if isinstance(each, str) and _ADDED.search(each))
        marked: set[Cell] = {t for t in texts if any(map(_is_cancelled, _ADDED.findall(t)))}
        if column == draft.columns.get("destination"):
            marked.update(filter(_is_cancelled, values))
        return marked
    is_declined = "cancelled" in chosen or ("status" in chosen and meaning_of(header))
    if not is_status and (is_declined or is_check_in(header)):
        return set()
    is_telling = is_status or _speaks_of_cancelling(header)
    is_remark = not is_telling and has_any("comment_headers", header)
    if not (is_telling or is_remark or len(values) <= _MOST_STATUSES):
        return set()
    marks = _marks(header, values, says_cancelled if is_status else _is_cancelled)
    if is_remark or not (is_telling or marks):
        if any(map(says_cancelled, values)) and not has_any("cancelling_terms", header):
            cause = "A remark speaks of cancelling, but its row is planned."
            field = "cancelled" if "status" in draft.columns else "status"
            draft.notes.append(hint(cause, field, [header]))
        return set()
    if _is_cancelled(header):
        plain = set(filter(_is_plain_mark, marks))
        if plain == marks or "cancelled" in chosen:
            return plain
    elif is_status:
        return marks
    if marks:
        cause = f'"{min(map(text_of, marks))[:60]}" under "{header}" may cancel its trip.'
        draft.questions.append(ask_between(cause, "cancelled", [header, ""]))
    return set()


def _marks(header: str, values: set[Cell], otherwise: Callable[[Cell], bool]) -> set[Cell]:
    """Returns the values that would cancel a trip under this header. Under "Active", a no does.

    Where the header says nothing of cancelling, the test `otherwise` decides.
    """
    words = set(words_of(header)) - squashed("mark_words")
    speaks, active = _speaks_of_cancelling(header), squashed("active_words")
    is_negated = speaks and words & squashed("negations") and not says_cancelled(header)
    if is_negated or squash(header) in active or (words and words <= active):
        return {each for each in values if squash(text_of(each)) in squashed("no_words")}
    return set(filter(_is_filled if speaks else otherwise, values))


def _speaks_of_cancelling(header: str) -> bool:
    """Tells whether the header may mark cancelled trips, unlike "Cancellation policy"."""
    text = squash(header)
    has_stem = any(stem in text for stem in squashed("cancelling_stems"))
    is_of_terms = any(word in text for word in squashed("cancelling_terms"))
    return _is_cancelled(header) or (has_stem and not is_of_terms)


def _is_cancelled(cell: Cell) -> bool:
    """Tells whether the cell says cancelled and no more, as "is_cancelled" and "Avbokad den" do."""
    words = (word for word in words_of(text_of(cell)) if word not in squashed("mark_words"))
    return "".join(words) in squashed("cancelled")


def _is_filled(cell: Cell) -> bool:
    """Tells whether the cell is more than empty, a no, "not cancelled" or a database's zero."""
    text = text_of(cell)
    if text.startswith(("0001-01-01", "1899-12-3", "1900-01-01", "1970-01-01", "9999-12-31")):
        return False
    if _speaks_of_cancelling(text) and has_any("negations", text):
        return says_cancelled(text)
    is_no = bool(squash(text)) and any(squash(text) in squashed(name) for name in _UNMARKED)
    return bool(text.strip("0.,:-–—/ '")) and not is_no


def _is_plain_mark(cell: Cell) -> bool:
    is_yes = squash(text_of(cell)) in squashed("yes_words")
    return is_yes or says_cancelled(cell) or has_date(cell) or is_time(cell)
