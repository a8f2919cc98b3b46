"""The use case of exporting a period's statements: all that their files are made from."""

from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import db
from core.errors import Refusal
from core.names import name_key
from core.periods import Period
from core.statements.account import Statement
from core.statements.recipient import Recipient
from core.watch import Watch
from operator_app.desk import accounts, keys
from operator_app.desk.desk import Desk
from operator_app.desk.stopwatch import usable_cores

# Starting a process with Qt takes about a second, which fewer trips would not win back.
LEAST_TRIPS_TO_SPREAD = 3_000
MOST_PROCESSES = 4


@dataclass(frozen=True)
class Export:
    """What `files_for` and `StatementFiles.write` need. The caller runs those, as they use Qt."""

    statements: Sequence[Statement]
    suffixes: Sequence[str]
    # Every company of the period, also if only one statement is written.
    companies: Sequence[str]
    recipients: Mapping[str, Recipient]
    fingerprint: str | None
    private_key: bytes | None = field(repr=False)
    # Why closed statements get no signed files, if they do not.
    key_fault: str

    @property
    def spread(self) -> Callable[..., Generator[Any, None, None]] | None:
        """Returns what runs the writing on several cores, or None if one core is as quick."""
        cores = min(usable_cores(), MOST_PROCESSES, len(self.statements))
        trip_count = sum(len(statement.lines) for statement in self.statements)
        if cores < 2 or trip_count < LEAST_TRIPS_TO_SPREAD:
            return None
        from operator_app.desk.processes import results_of  # multiprocessing is slow to import.

        return partial(results_of, cores=cores)


def prepare(
    desk: Desk, period: Period, watch: Watch, company: str | None = None, suffix: str | None = None
) -> Export:
    """Reads the statements of one company or of all, and chooses their formats.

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
    return Export(
        statements,
        suffixes,
        companies=statements[0].settlement.companies,
        recipients=recipients(desk, (statement.company for statement in statements)),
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
