"""A roster as a table, under headers that the reader knows."""

from collections.abc import Iterable, Sequence

from core.roster import GATE_FIELDS, GROUPING_FIELDS, ROW_FIELDS, Row
from core.times import local_time
from operator_app.reports.table import Heading, Kind, Table, Value

BASIC_FIELDS = ("truck", "company", "ready", "destination")
_TIME_FIELDS = ("ready", "checked_in")


def kind_of(field: str) -> Kind:
    if field in _TIME_FIELDS:
        return "time"
    return "text" if field in (*BASIC_FIELDS, *GROUPING_FIELDS) else "number"


def cell_of(row: Row, field: str, timezone: str) -> Value:
    if field in _TIME_FIELDS:
        minute = row.value(field)
        return None if minute is None else local_time(minute, timezone)
    if field == "alone":
        return {None: None, True: "yes", False: "no"}[row.alone]
    value: Value = row.value(field)
    return value


def optional_fields_in_use(rows: Sequence[Row]) -> list[str]:
    optional = ROW_FIELDS[len(BASIC_FIELDS) :]
    return [field for field in optional if any(row.value(field) not in (None, "") for row in rows)]


def roster_table(rows: Iterable[Row], timezone: str) -> Table:
    """Returns the rows without the rarer columns, unless used. No rows give the template."""
    rows = list(rows)
    unused = {*GROUPING_FIELDS, *GATE_FIELDS} - set(optional_fields_in_use(rows))
    fields = [field for field in ROW_FIELDS if field not in unused]
    return Table(
        "Roster",
        [Heading(field, kind_of(field), key=field) for field in fields],
        [[cell_of(row, field, timezone) for field in fields] for row in rows],
    )
