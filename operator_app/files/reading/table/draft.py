"""The table that each step of reading works on."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from core.watch import Watch
from operator_app.files.reading.cells import Cell, Sheet
from operator_app.files.reading.headers import Column
from operator_app.files.reading.options import ImportOptions, Question

Body = dict[int, Sequence[Cell]]


@dataclass
class Draft:
    sheet: Sheet
    options: ImportOptions
    watch: Watch
    # The titles over the table.
    above: Sequence[Sequence[Cell]]
    header_row: Sequence[Cell]
    # The rows that may still be trips, by row number.
    body: Body
    columns: dict[str, Column] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def cell_at(row: Sequence[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else ""
