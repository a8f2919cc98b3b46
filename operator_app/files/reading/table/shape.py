"""Rows whose cells are not where the header says."""

import statistics

from core.roster import Problem
from operator_app.files.reading.packed import SEPARATORS
from operator_app.files.reading.table.draft import Draft

WHOLE_ROW = ""


def report_misshapen_rows(draft: Draft) -> None:
    """Adds a problem for each row of a text file whose cells may be in the wrong columns."""
    sheet, body, width = draft.sheet, draft.body, len(draft.header_row)
    if sheet.encoding is None:
        return
    usual_width = statistics.mode(map(len, body.values())) if body else width
    for number, row in body.items():
        if any(row[width:]) or len(row) > max(width, usual_width):
            fault = (
                f"has {len(row)} cells under {width} headers. Put quotation marks around any "
                "value that contains the separator"
            )
        elif any(
            _holds_rows(cell, width) for cell in row if isinstance(cell, str) and "\n" in cell
        ):
            fault = "has other rows inside one cell. Remove the stray quotation mark"
        elif (
            sheet.ends_abruptly
            and number == len(sheet.grid)
            and len(row) < min(width, usual_width if len(body) > 1 else width)
        ):
            fault = "stops early, so the file may have been cut off. Save or copy it again"
        else:
            continue
        draft.problems.append(Problem(number, WHOLE_ROW, "", fault))


def _holds_rows(text: str, width: int) -> bool:
    """Tells whether a cell's text has enough separators to be a whole row."""
    return any(text.count(each) >= width - 1 for each in SEPARATORS)
