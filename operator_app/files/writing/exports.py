"""Each thing that can be exported, in the format that the file's name asks for."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from core.languages import DEFAULT_LANGUAGE
from core.models import MODELS
from core.money import money
from core.plans import Plan, seats_of
from core.replays import Replay
from core.roster import Row
from core.statements.account import Statement
from core.totals import totals
from core.watch import UNWATCHED, Watch
from operator_app.files.writing.atomic import format_of, write_atomically
from operator_app.files.writing.delimited import csv_bytes
from operator_app.offscreen import start_qt
from operator_app.reports import plan_report, replay_report
from operator_app.reports.language import language_of
from operator_app.reports.plan_json import json_text, plan_json
from operator_app.reports.roster_table import cell_of, kind_of, optional_fields_in_use, roster_table
from operator_app.reports.table import Heading, Report, Table

ROSTER_FORMATS = (".xlsx", ".csv")
STATEMENT_FORMATS = (".pdf", *ROSTER_FORMATS)
STUDY_FORMATS = (".png", *ROSTER_FORMATS)
PLAN_FORMATS = (*STATEMENT_FORMATS, ".json")
_EXPORT_TITLE_BY_KEY = {
    # Under their usual titles these would be read back as a cost per minute and an opening score.
    "wait_cost": "Cost of the wait",
    "points": "Score change",
    # This one is to be read back, as the roster's ready time.
    "listed": "Ready (listed)",
}


def write_roster(path: Path, rows: Iterable[Row], timezone: str, watch: Watch = UNWATCHED) -> None:
    format_of(path, ROSTER_FORMATS)
    write_tables(path, [roster_table(rows, timezone)], watch)


def write_plan(path: Path, plan: Plan, rows: Sequence[Row], watch: Watch) -> None:
    """Writes the plan. A table also gets the cells of `rows`, so that it can be imported again."""
    suffix = format_of(path, PLAN_FORMATS)
    if suffix == ".json":
        write_atomically(path, f"{json_text(plan_json(plan))}\n".encode())
    elif suffix == ".pdf":
        start_qt()
        from operator_app.files.writing.board import board_paper

        write_atomically(
            path, board_paper(plan, watch.stage(0, 0.5)).pdf_bytes(watch.stage(0.5, 1))
        )
    else:
        tables = _plan_report(plan, rows).sheets
        write_tables(path, tables[:1] if suffix == ".csv" else tables, watch)


def write_replay(path: Path, replay: Replay, rows: Sequence[Row], watch: Watch) -> None:
    """Writes a replayed day as a plan. JSON and a workbook also get what only a replay has."""
    suffix = format_of(path, PLAN_FORMATS)
    if suffix == ".json":
        write_atomically(path, f"{json_text(replay_report.replay_json(replay))}\n".encode())
    elif suffix == ".xlsx":
        report = _plan_report(replay.plan, rows)
        facts = [
            *report.facts,
            ("Waiting", replay_report.in_vain_text(replay)),
            ("Hindsight", replay_report.hindsight_text(replay)),
        ]
        tables = [*report.tables, replay_report.missing_table(replay)]
        write_tables(path, Report("Replay", facts, tables).sheets, watch)
    else:
        write_plan(path, replay.plan, rows, watch)


def write_statement(
    path: Path,
    statement: Statement,
    watch: Watch,
    fingerprint: str | None = None,
    language: str = DEFAULT_LANGUAGE,
) -> None:
    """Writes a statement as PDF, XLSX or CSV. `fingerprint` is that of the terminal's key."""
    suffix = format_of(path, STATEMENT_FORMATS)
    write_atomically(path, statement_bytes(suffix, statement, watch, fingerprint, language))


def statement_bytes(
    suffix: str, statement: Statement, watch: Watch, fingerprint: str | None, language: str
) -> bytes:
    """Returns a statement's file. Only a PDF follows `language`, since programs read the others."""
    # These are slow to import, and most commands write no statement.
    from operator_app.reports.statement_front import front_of
    from operator_app.reports.statement_report import statement_report

    if suffix == ".pdf":
        start_qt()
        from operator_app.files.writing.statement_paper import statement_paper

        words = language_of(language)
        front = front_of(statement, fingerprint, watch.stage(0, 0.1), words)
        paper = statement_paper(statement, front, watch.stage(0.1, 0.6), words)
        return paper.pdf_bytes(watch.stage(0.6, 1))
    front = front_of(statement, fingerprint, watch.stage(0, 0.1))
    report = statement_report(statement, front, watch.stage(0.1, 0.3))
    if suffix == ".csv":
        return csv_bytes(report.sheets, watch.stage(0.3, 1))
    from operator_app.files.writing.workbook import xlsx_bytes

    return xlsx_bytes(report.tables, watch.stage(0.3, 1), front)


def write_tables(path: Path, tables: Sequence[Table], watch: Watch = UNWATCHED) -> None:
    if path.suffix.lower() == ".csv":
        content = csv_bytes(tables, watch)
    else:
        from operator_app.files.writing.workbook import xlsx_bytes

        content = xlsx_bytes(tables, watch)
    watch.report(1)
    write_atomically(path, content)


def statement_names(companies: Iterable[str], period: str, suffix: str) -> dict[str, str]:
    """Returns a file name for each company that every system allows, and no two the same."""
    names: dict[str, str] = {}
    taken = set()
    for company in companies:
        harmless = re.sub(r"[^\w &+()-]", "_", company)[:50]
        stem = base = f"Statement {period} {harmless}".strip()
        copy = 1
        while stem.casefold() in taken:
            copy += 1
            stem = f"{base} ({copy})"
        taken.add(stem.casefold())
        names[company] = stem + suffix
    return names


def _plan_report(plan: Plan, rows: Sequence[Row]) -> Report:
    trucks = plan_report.trucks_table(plan.departures, plan.terms.timezone)
    fields = optional_fields_in_use(rows)
    if plan_report.all_called(plan.departures):
        # The table has the check-ins already.
        fields = [field for field in fields if field != "checked_in"]
    row_of = {row.id: row for row in rows}
    given = (row_of.get(seat.trip.id) for seat in seats_of(plan.departures))
    trucks = replace(
        trucks,
        headings=[
            *(replace(h, title=_EXPORT_TITLE_BY_KEY.get(h.key, h.title)) for h in trucks.headings),
            *(Heading(field, kind_of(field)) for field in fields),
        ],
        rows=[
            [
                *cells,
                *(cell_of(row, field, plan.terms.timezone) if row else None for field in fields),
            ]
            for cells, row in zip(trucks.rows, given, strict=True)
        ],
    )
    return Report(
        "Plan",
        [
            ("Model", MODELS[plan.model].title),
            ("Method", plan.method if plan.verdict.is_checked else plan_report.method_text(plan)),
            ("Seed", str(plan.seed)),
            ("Time zone", plan.terms.timezone),
            (f"Net gain, {plan.terms.currency}", money(totals(plan.departures, plan.terms).net)),
            ("In all", plan_report.summary(plan.departures, plan.terms)),
            ("Check", f"{plan_report.verdict_text(plan)}. {plan_report.bound_text(plan)}".strip()),
            *(("Warning", text) for text in plan_report.warnings(plan)),
            ("Amounts", "A positive payment is received. Savings are estimates."),
        ],
        [
            trucks,
            plan_report.companies_table(plan.departures),
            plan_report.legs_table(plan.departures, plan.terms.timezone),
        ],
    )
