"""Marks that stand for the value above."""

from collections.abc import Sequence
from itertools import chain

from core.roster import Problem
from operator_app.files.reading.cells import Cell, text_of
from operator_app.files.reading.table.draft import Draft, cell_at, listed
from operator_app.files.reading.words import vocabulary

_LONGEST_MARK = 16
_NOTHING_ABOVE = "is a ditto mark with nothing above it. Write the value"


def fill_dittos(draft: Draft) -> None:
    """Replaces each ditto mark with the value above. One with nothing above it is a problem."""
    known = set(vocabulary()["ditto_marks"])
    marks = {
        cell
        for cell in set(chain.from_iterable(draft.body.values()))
        if isinstance(cell, str)
        and len(cell) <= _LONGEST_MARK
        # The apostrophe is what guards a dash in a CSV file.
        and cell.replace(" ", "").lower().replace("'-", "-", 1) in known
    }
    if not marks:
        return
    field_at = {column.index: field for field, column in draft.columns.items()}
    above: Sequence[Cell] = ()
    filled = []
    for number, row in draft.body.items():
        if not marks.isdisjoint(row):
            new = [cell_at(above, i) if above and c in marks else c for i, c in enumerate(row)]
            draft.body[number] = new
            if any(cell_at(row, i) != cell_at(new, i) for i in field_at):
                filled.append(number)
            draft.problems += [
                Problem(number, field, text_of(new[i]), _NOTHING_ABOVE)
                for i, field in field_at.items()
                if cell_at(new, i) in marks and (number, field) not in draft.options.mended
            ]
        above = draft.body[number]
    if filled:
        draft.notes.append(f"Ditto marks took the value above, in rows: {listed(filled)}.")
