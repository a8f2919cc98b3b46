"""Tables as CSV."""

import csv
import io
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal

from core.times import clock_text, minute_of
from core.watch import Watch
from operator_app.files.text_cells import guarded, unmistakable
from operator_app.reports.table import Table, Value


def csv_bytes(tables: Sequence[Table], watch: Watch) -> bytes:
    """Returns the tables as one CSV file.

    Each table after the first is preceded by an empty row and its title.
    """
    text = io.StringIO(newline="")
    writer = csv.writer(text)
    for index, (table, stage) in enumerate(watch.in_steps(tables)):
        if index > 0:
            writer.writerows([[], [guarded(table.title)]])
        writer.writerow(guarded(heading.title) for heading in table.headings)
        writer.writerows(map(cell_text, row) for row in stage.through(table.rows_and_total))
    # Without a byte-order mark Excel assumes a Windows code page.
    return text.getvalue().encode("utf-8-sig")


def cell_text(value: Value) -> str:
    """Returns a value as CSV text, guarded so that a spreadsheet takes no text for a formula."""
    if isinstance(value, str):
        return guarded(value)
    if isinstance(value, datetime):
        return clock_text(minute_of(value), str(value.tzinfo))
    if isinstance(value, Decimal):
        return unmistakable(f"{value:f}")
    return "" if value is None else str(value)
