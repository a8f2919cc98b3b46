"""What an import would do, as a table and in words."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from core.merging import Merge
from core.roster import ROW_FIELDS
from operator_app.files.reading.options import FIELDS, TITLES
from operator_app.files.reading.roster import Reading
from operator_app.reports.plan_report import counted
from operator_app.reports.roster_table import cell_of, kind_of
from operator_app.reports.table import Heading, Table, Value

_OUTCOMES = {"booked": "booked already"}
# The row's number and its outcome stand before the fields.
FIRST_FIELD_COLUMN = 2


@dataclass(frozen=True)
class PreviewTable:
    table: Table
    row_numbers: list[int]
    fields: list[str]
    # By row number and column.
    faults: Mapping[tuple[int, int], str]


def preview_table(
    reading: Reading,
    merge: Merge,
    mended: Mapping[tuple[int, str], str],
    timezone: str,
    day: date,
) -> PreviewTable:
    """Rows at fault come first and show their cells as written; the others show what was read."""
    fields = [field for field in FIELDS if field in reading.columns]
    column_of = {field: column for column, field in enumerate(fields, FIRST_FIELD_COLUMN)}
    faults: dict[tuple[int, int], str] = defaultdict(str)
    for problem in reading.problems:
        faults[problem.row, column_of.get(problem.field, 1)] += reading.describe(problem)
    faulty, read = {number for number, _ in faults}, {row.id: row for row in reading.rows}

    def cell(number: int, field: str) -> Value:
        if number in read and field in ROW_FIELDS:
            return cell_of(read[number], field, timezone)
        return mended.get((number, field), reading.raw_text(number, field))

    def outcome(number: int) -> str:
        if number not in read:
            return "at fault" if number in faulty else ""
        name = merge.outcomes.get(number, "another day")
        return _OUTCOMES.get(name, name)

    numbers = sorted(reading.body, key=lambda number: number not in faulty)
    headings = [Heading("Row", "count"), Heading("Outcome")]
    headings += [Heading(TITLES[f], "text" if f == "date" else kind_of(f)) for f in fields]
    rows = [[n, outcome(n), *(cell(n, field) for field in fields)] for n in numbers]
    return PreviewTable(Table("", headings, rows, day=day), numbers, fields, dict(faults))


def counts_text(reading: Reading, merge: Merge) -> str:
    counts = Counter(merge.outcomes.values())
    skipped = {
        "at fault": len({problem.row for problem in reading.problems}),
        "booked already": counts["booked"],
        "on other days": len(reading.rows) - len(merge.outcomes),
    }
    text = (
        f"{counts['new']:,} new, {counts['changed']:,} changed, {counts['unchanged']:,} unchanged, "
        f"{sum(skipped.values()):,} skipped"
    )
    if reasons := [f"{count:,} {reason}" for reason, count in skipped.items() if count]:
        text += f" ({', '.join(reasons)})"
    if merge.unlisted and merge.outcomes:
        text += f". Not in this list, and kept: {counted(merge.unlisted, 'waiting truck')}"
    return f"{text}."
