"""The use case of writing a period's statements: a folder for each company, ready to send."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import db
from core.errors import Refusal
from core.names import name_key
from core.periods import Period
from core.watch import Watch
from operator_app.desk import accounts, keys
from operator_app.desk.desk import Desk
from operator_app.desk.stopwatch import usable_cores
from operator_app.files.writing.statement_files import Recipient, StatementFiles, files_for

# Starting a process with Qt takes about a second, which fewer trips would not win back.
LEAST_TRIPS_TO_SPREAD = 3_000
MOST_PROCESSES = 4


@dataclass(frozen=True)
class Export:
    """Statements that have been read and given their paths. Nothing is written until `write`."""

    files: StatementFiles
    statement_count: int
    trip_count: int
    fingerprint: str | None
    private_key: bytes | None = field(repr=False)
    # Why closed statements get no signed files, if they do not.
    key_fault: str

    def write(self, watch: Watch) -> None:
        """Writes every file. After Cancel or a refusal, `files` tells which were written."""
        cores = min(usable_cores(), MOST_PROCESSES, self.statement_count)
        spread = None
        if cores > 1 and self.trip_count >= LEAST_TRIPS_TO_SPREAD:
            from operator_app.desk.processes import results_of  # multiprocessing is slow to import.

            spread = partial(results_of, cores=cores)
        self.files.write(self.private_key, self.fingerprint, watch, spread)

    def warning(self) -> str:
        """Returns what the operator must know after writing, or "" if all went well."""
        return f"{self.key_fault}\n\n{self.files.size_warning()}".strip()


def prepare(
    desk: Desk,
    period: Period,
    folder: Path,
    watch: Watch,
    company: str | None = None,
    suffix: str | None = None,
    *,
    drafts: bool = True,
) -> Export:
    """Reads the statements of one company or of all, and chooses their files in `folder`.

    Without a `suffix`, each gets a PDF, a workbook and, once the period is closed, a signed file.
    """
    statements = accounts.statements(desk, period, company, watch)
    if not statements:
        raise Refusal(f"No company has a balance for {period}.")
    suffixes = [suffix] if suffix else [".pdf", ".xlsx"]
    private_key, key_fault = None, ""
    if statements[0].issue and not suffix:
        try:
            private_key = keys.private_key(desk)
            suffixes.append(".json")
        except Refusal as refusal:
            key_fault = f"No signed files were written. {refusal}"
    written_to = recipients(desk, (statement.company for statement in statements))
    everyone = statements[0].settlement.companies
    return Export(
        files_for(folder, statements, suffixes, everyone, written_to, drafts=drafts),
        statement_count=len(statements),
        trip_count=sum(len(statement.lines) for statement in statements),
        fingerprint=keys.fingerprint(desk),
        private_key=private_key,
        key_fault=key_fault,
    )


def recipients(desk: Desk, companies: Iterable[str]) -> dict[str, Recipient]:
    """Returns each company's e-mail address, and its language or else the terminal's."""
    terminal_language = desk.terms().slip_language
    with desk.database.reading() as connection:
        known = db.companies.known_companies(connection)
    found = {}
    for name in companies:
        if company := known.get(name_key(name)):
            found[name] = Recipient(company.language or terminal_language, company.details.email)
        else:
            found[name] = Recipient(terminal_language)
    return found
