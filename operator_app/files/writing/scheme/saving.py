"""Saving the report in the format that the file's name asks for."""

from pathlib import Path

from core.scheme.figures import Outcome
from core.watch import UNWATCHED, Watch
from operator_app.files.writing.atomic import format_of, write_atomically
from operator_app.offscreen import start_qt

REPORT_FORMATS = (".pdf", ".xlsx")


def write_report(path: Path, outcome: Outcome, watch: Watch = UNWATCHED) -> None:
    if format_of(path, REPORT_FORMATS) == ".pdf":
        start_qt()
        from operator_app.files.writing.scheme.paper import report_paper

        content = report_paper(outcome, watch.stage(0, 0.5)).pdf_bytes(watch.stage(0.5, 1))
    else:
        from operator_app.files.writing.scheme.workbook import report_workbook

        content = report_workbook(outcome, watch)
    watch.report(1)
    write_atomically(path, content)
