"""The use cases of the report on the scheme."""

from pathlib import Path

from core.periods import Period
from core.scheme.figures import Outcome
from core.watch import UNWATCHED, Watch
from db.scheme.outcome import read_outcome
from operator_app.desk.desk import Desk
from operator_app.files.writing.atomic import format_of, write_atomically
from operator_app.offscreen import start_qt

REPORT_FORMATS = (".pdf", ".xlsx")


def outcome(
    desk: Desk, period: Period, watch: Watch = UNWATCHED, *, with_utility: bool = False
) -> Outcome:
    terms = desk.terms()
    with desk.database.reading_in_steps() as (connection, last_id):
        return read_outcome(connection, last_id, period, terms, watch, with_utility=with_utility)


def write_report(path: Path, found: Outcome, watch: Watch = UNWATCHED) -> None:
    if format_of(path, REPORT_FORMATS) == ".pdf":
        start_qt()
        from operator_app.files.writing.scheme.paper import report_paper

        content = report_paper(found, watch.stage(0, 0.5)).pdf_bytes(watch.stage(0.5, 1))
    else:
        from operator_app.files.writing.scheme.workbook import report_workbook

        content = report_workbook(found, watch)
    watch.report(1)
    write_atomically(path, content)
