"""A report as typed cells, which the terminal, the window and every file format can show."""

from collections.abc import Container, Mapping, Sequence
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
    title: str
    kind: Kind = "text"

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
        """With a last row that sums these columns."""
        sums: list[Value] = [
            sum(value for row in self.rows if isinstance(value := row[index], int | Decimal))
            if index in columns
            else None
            for index in range(1, len(self.headings))
        ]
        return replace(self, total=["Total", *sums]) if self.rows else self

    def without(self, *titles: str) -> "Table":
        kept = [heading.title not in titles for heading in self.headings]
        return replace(
            self,
            headings=list(compress(self.headings, kept)),
            rows=[list(compress(row, kept)) for row in self.rows],
            total=self.total and list(compress(self.total, kept)),
        )


@dataclass(frozen=True)
class GroupedTable:
    """For paper. Both fields name rows by their index."""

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
        """The facts come last, so that a spreadsheet opens on a plain table."""
        facts = [("Title", self.title), *self.facts]
        return [*self.tables, Table("Summary", [Heading("Item"), Heading("Value")], facts)]
