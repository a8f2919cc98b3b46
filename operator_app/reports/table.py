"""A report as typed cells, which the terminal, the window and every file format can show."""

from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from itertools import compress
from typing import Literal

from core.times import clock_text, minute_of

Value = str | int | Decimal | datetime | None
# A `payment` and a `change` of points are shown with their sign.
Kind = Literal["text", "time", "count", "number", "money", "payment", "points", "change"]


@dataclass(frozen=True, slots=True)
class Heading:
    """A column. People read its `title`, and code picks it by its `key`, if it needs to."""

    title: str
    kind: Kind = "text"
    key: str = field(default="", compare=False)

    @property
    def is_number(self) -> bool:
        return self.kind not in ("text", "time")

    @property
    def is_signed(self) -> bool:
        return self.kind in ("payment", "change")


@dataclass(frozen=True)
class Table:
    title: str
    headings: Sequence[Heading]
    rows: Sequence[Sequence[Value]]
    total: Sequence[Value] | None = None
    # Times on this day are shown without their date.
    day: date | None = None

    @property
    def rows_and_total(self) -> Sequence[Sequence[Value]]:
        return [*self.rows, self.total] if self.total else self.rows

    def text(self, value: Value, heading: Heading) -> str:
        if value is None:
            return ""
        if isinstance(value, datetime):
            return clock_text(minute_of(value), str(value.tzinfo), self.day)
        if isinstance(value, Decimal):
            return format(value, "+f" if heading.is_signed and value else "f")
        return str(value)

    def texts(self, row: Sequence[Value]) -> list[str]:
        return [
            self.text(value, heading) for value, heading in zip(row, self.headings, strict=True)
        ]

    def with_total(self, columns: Container[int]) -> "Table":
        """Returns the table with a last row that sums the columns with these indexes."""
        if not self.rows:
            return self
        total: list[Value] = ["Total"]
        for index in range(1, len(self.headings)):
            if index in columns:
                cells = (row[index] for row in self.rows)
                total.append(sum(cell for cell in cells if isinstance(cell, int | Decimal)))
            else:
                total.append(None)
        return replace(self, total=total)

    def without_keys(self, keys: Collection[str]) -> "Table":
        """Returns the table without the columns that have these keys."""
        return self._with_columns([heading.key not in keys for heading in self.headings])

    def without(self, *titles: str) -> "Table":
        """Returns the table without these titles. It is for outside callers: use `without_keys`."""
        return self._with_columns([heading.title not in titles for heading in self.headings])

    def _with_columns(self, kept: Sequence[bool]) -> "Table":
        return replace(
            self,
            headings=list(compress(self.headings, kept)),
            rows=[list(compress(row, kept)) for row in self.rows],
            total=list(compress(self.total, kept)) if self.total else None,
        )


@dataclass(frozen=True)
class GroupedTable:
    """A table for paper, with captions between its rows. Rows are named by their index."""

    table: Table
    # A title and its paragraphs, which run across all columns above the row.
    captions: Mapping[int, Sequence[str]] = field(default_factory=dict)
    # Rows that only break down the one above, and are not in the total.
    minor_rows: Container[int] = ()


@dataclass(frozen=True)
class Report:
    title: str
    facts: Sequence[tuple[str, Value]]
    tables: Sequence[Table]

    @property
    def sheets(self) -> list[Table]:
        """Returns the tables, then the facts, so that a spreadsheet opens on a plain table."""
        facts = [("Title", self.title), *self.facts]
        return [*self.tables, Table("Summary", [Heading("Item"), Heading("Value")], facts)]
