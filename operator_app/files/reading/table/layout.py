"""Lines that belong to the page rather than to a trip."""

from collections.abc import Mapping, Sequence

from operator_app.files.reading.cells import Cell, text_of, watched
from operator_app.files.reading.headers import Column
from operator_app.files.reading.options import REQUIRED_FIELDS
from operator_app.files.reading.table.draft import Draft, cell_at
from operator_app.files.reading.words import squash, squashed, words_of


def drop_page_lines(draft: Draft) -> None:
    body, columns = draft.body, draft.columns
    for number in [n for n, row in watched(body.items(), draft.watch) if _is_footer(row, columns)]:
        draft.notes.append(f"Row {number} is a total or a comment, and was left out.")
        del body[number]
    if draft.sheet.encoding is None:
        # Such as the numbered lines of a form that nobody filled in.
        draft.body = {
            n: row
            for n, row in body.items()
            if any(cell_at(row, c.index) != "" for c in columns.values())
        }


def _is_footer(row: Sequence[Cell], columns: Mapping[str, Column]) -> bool:
    truck, company, ready = (cell_at(row, columns[field].index) != "" for field in REQUIRED_FIELDS)
    if ready and truck and company:
        return False
    first = next(text for cell in row if (text := text_of(cell)))
    if ready:
        return squash(first) in squashed("footers")
    return first.startswith("# ") or not squashed("footers").isdisjoint(words_of(first)[:1])
