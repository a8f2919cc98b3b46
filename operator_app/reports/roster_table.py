"""A roster as a table, under headers that the reader knows."""

from collections.abc import Iterable, Sequence

from core.roster import ROW_FIELDS, Row
from core.times import local_time
from operator_app.reports.table import Heading, Kind, Table, Value

BASIC_FIELDS = ("truck", "company", "ready", "destination")


def kind_of(field: str) -> Kind:
    return "time" if field == "ready" else "text" if field in BASIC_FIELDS else "number"


def cell_of(row: Row, field: str, timezone: str) -> Value:
    return local_time(row.ready_min, timezone) if field == "ready" else row.value(field)


def optional_fields_in_use(rows: Sequence[Row]) -> list[str]:
    optional = ROW_FIELDS[len(BASIC_FIELDS) :]
    return [field for field in optional if any(row.value(field) is not None for row in rows)]


def roster_table(rows: Iterable[Row], timezone: str) -> Table:
    """With every documented column, so that without rows it is the blank template."""
    return Table(
        "Roster",
        [Heading(field, kind_of(field)) for field in ROW_FIELDS],
        [[cell_of(row, field, timezone) for field in ROW_FIELDS] for row in rows],
    )
