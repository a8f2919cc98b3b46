"""What an import would do, as a table and in words."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from core.merging import DayUpdate
from core.roster import ROW_FIELDS
from core.times import local_date
from operator_app.files.reading.options import FIELDS, TITLES
from operator_app.files.reading.roster import Reading
from operator_app.files.reading.table.draft import listed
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
    merge: DayUpdate,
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
    faulty = {number for number, _ in faults}
    read = {row.id: row for row in reading.rows}

    def cell(number: int, field: str) -> Value:
        if number in read and field in ROW_FIELDS:
            return cell_of(read[number], field, timezone)
        return mended.get((number, field), reading.raw_text(number, field))

    def outcome(number: int) -> str:
        if number not in read:
            return "at fault" if number in faulty else ""
        name = merge.outcomes[number]
        return _OUTCOMES.get(name, name)

    numbers = sorted(reading.body, key=lambda number: number not in faulty)
    headings = [Heading("Row", "count"), Heading("Outcome")]
    headings += [
        Heading(TITLES[f], kind_of(f) if f in ROW_FIELDS else "text", key=f) for f in fields
    ]
    rows = [[n, outcome(n), *(cell(n, field) for field in fields)] for n in numbers]
    return PreviewTable(Table("", headings, rows, day=day), numbers, fields, dict(faults))


def columns_text(reading: Reading) -> str:
    used = (f'{f} from "{reading.columns[f].header}"' for f in FIELDS if f in reading.columns)
    return f"Columns used: {', '.join(used)}."


def several_days_text(reading: Reading, timezone: str) -> str:
    """Returns a sentence that lists the roster's days, or "" if it has only one."""
    counts: Counter[date] = Counter()
    for minute, trucks in Counter(row.ready_min for row in reading.rows).items():
        counts[local_date(minute, timezone)] += trucks
    if len(counts) < 2:
        return ""
    days = listed(f"{day} ({counted(counts[day], 'truck')})" for day in sorted(counts))
    return f"The roster has {len(counts):,} days, and all are planned: {days}."


def counts_text(reading: Reading, merge: DayUpdate) -> str:
    counts = Counter(merge.outcomes.values())
    skipped = {
        "at fault": len({problem.row for problem in reading.problems}),
        "booked already": counts["booked"],
        "cancelled": len(reading.cancelled),
    }
    text = (
        f"{counts['new']:,} new, {counts['changed']:,} changed, {counts['unchanged']:,} unchanged, "
        f"{sum(skipped.values()):,} skipped"
    )
    if reasons := [f"{count:,} {reason}" for reason, count in skipped.items() if count]:
        text += f" ({', '.join(reasons)})"
    if merge.withdrawn:
        text += f". Cancelled, and taken off the day: {listed(r.truck for r in merge.withdrawn)}"
    if late := merge.cancelled_too_late:
        text += f". Cancelled, but booked, so reverse the booking: {listed(late)}"
    if at_gate := merge.cancelled_at_gate:
        text += f". Cancelled, but checked in, so kept until that is undone: {listed(at_gate)}"
    if merge.unlisted and merge.outcomes:
        text += f". Not in this list, and kept: {counted(merge.unlisted, 'waiting truck')}"
    return f"{text}."
