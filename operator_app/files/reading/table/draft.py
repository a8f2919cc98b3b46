"""The table that each step of reading works on."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice

from core.names import name_key
from core.roster import Problem
from core.watch import Watch
from core.wording import first_few
from operator_app.files.reading.cells import Cell, Sheet, text_of
from operator_app.files.reading.header_meanings import Column, labels
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.table.content import mostly
from operator_app.files.reading.undated import title_lines

Body = dict[int, Sequence[Cell]]
SAMPLED_ROWS = 60
NAMED_IN_A_NOTE = 20


@dataclass
class Draft:
    """A table while it is being read. Each step changes it, and adds what it has to report."""

    sheet: Sheet
    options: ImportOptions
    watch: Watch
    # The titles over the table.
    above: Sequence[Sequence[Cell]]
    header_row: Sequence[Cell]
    # The rows that may still be trips, by row number.
    body: Body
    # The rows that the header takes up. A list without a header has none.
    header_lines: Sequence[Sequence[Cell]] = ()
    columns: dict[str, Column] = field(default_factory=dict)
    # The columns that have values, and that no field takes.
    ignored: list[Column] = field(default_factory=list)
    # The rows before any filter.
    unfiltered: Body = field(default_factory=dict)
    # The lines of text that are no rows, such as footers and comments.
    remarks: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def headers(self) -> list[str]:
        return labels(self.header_row)

    def free_columns(self) -> list[Column]:
        used = {column.index for column in self.columns.values()}
        return [Column(i, header) for i, header in enumerate(self.headers) if i not in used]

    def cells(self, column: Column) -> list[Cell]:
        """Returns a column's cells, with the texts that the user mended put in."""
        cells = [row[column.index] if column.index < len(row) else "" for row in self.body.values()]
        mended = self.options.mended.items()
        texts = {row: text for (row, name), text in mended if self.columns.get(name) == column}
        return list(map(texts.get, self.body, cells)) if texts else cells

    def name_keys(self, column: Column) -> list[str]:
        return [name_key(text_of(cell)) for cell in self.cells(column)]

    def sample(self, index: int) -> list[Cell]:
        """Returns a column's filled cells in the first 60 rows, enough to tell what it holds."""
        cells = (cell_at(row, index) for row in islice(self.body.values(), SAMPLED_ROWS))
        return [cell for cell in cells if text_of(cell)]

    def holds(self, column: Column, looks: Callable[[Cell], bool]) -> bool:
        """Tells whether most of the column's sample passes the test `looks`."""
        return mostly(looks, self.sample(column.index))

    def ignored_with(self, looks: Callable[[Cell], bool]) -> list[str]:
        """Returns the headers of the ignored columns that hold such cells."""
        return [column.header for column in self.ignored if self.holds(column, looks)]

    def set_aside(self, numbers: Sequence[int]) -> None:
        """Leaves out rows that are only text, and keeps them as remarks."""
        self.remarks += title_lines([self.body[number] for number in numbers], None)
        self.leave_out(numbers)

    def leave_out(self, numbers: Iterable[int]) -> None:
        if gone := set(numbers):
            self.body = {number: row for number, row in self.body.items() if number not in gone}


def cell_at(row: Sequence[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else ""


def texts_of(row: Sequence[Cell]) -> list[str]:
    """Returns the texts of the row's filled cells."""
    return [text for cell in row if (text := text_of(cell))]


def listed(items: Iterable[object]) -> str:
    """Returns the first 20 items with commas between them, and how many more there are."""
    return first_few([str(item) for item in items], NAMED_IN_A_NOTE)


def rows_text(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"
