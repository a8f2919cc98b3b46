"""The use cases of the companies' details: importing them, and naming those that are missing."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import db
from core.errors import Refusal
from core.names import name_key
from core.periods import Period
from core.roster import Company, Row
from core.spellings.doubts import Answers, Doubt, meant
from core.statements.details import missing_from, updated
from core.watch import Watch
from operator_app.desk import spellings
from operator_app.desk.desk import Desk
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions

_WHERE_TO_ENTER = "Enter them under Edit › Terms and Edit › Companies"


class Imported(NamedTuple):
    # By each company's present name, the details that the file gives.
    details: dict[str, dict[str, str]]
    answers: Answers
    notes: list[str]


class Gaps(NamedTuple):
    """What a period's statements lack."""

    # In hundredths, by the name of each company that is to be paid and has no IBAN.
    owed_without_iban: dict[str, int]
    # One for each party: the terminal, then those companies, then the others.
    sentences: list[str]
    advice: str


def companies(desk: Desk) -> list[Company]:
    by_name = {each.name: each for each in desk.register().companies.values()}
    return sorted(by_name.values(), key=lambda company: name_key(company.name))


def read_import(
    desk: Desk,
    source: Source,
    options: ImportOptions,
    watch: Watch,
    ask: Callable[[Doubt], Answers] | None = None,
    beside: Sequence[Row] = (),
) -> Imported:
    """Reads a table of details and matches its names to companies, but stores nothing.

    Without `ask`, a name that looks like a known one is a fault.
    """
    # The readers are slow to import, and settling needs none of them.
    from operator_app.files.reading.company_details import read_company_details

    listed, faults, notes = read_company_details(source, options, watch)
    register = desk.register()
    remembered = spellings.answers(desk)
    answers = dict(options.spellings)
    names = {"company": [meant("company", each.name, remembered | answers) for each in listed]}
    doubts = spellings.doubts_about(
        desk, names, remembered | answers, desk.terms(), register, beside
    )
    row_of = {name: each.row for name, each in zip(names["company"], listed, strict=True)}
    for doubt in doubts:
        if ask is None:
            faults.append((row_of[doubt.name], _doubt_text(row_of[doubt.name], doubt)))
        elif not faults:
            answers |= ask(doubt)
    details: dict[str, dict[str, str]] = {}
    first_rows: dict[str, int] = {}
    for row, spelling, values in listed:
        name = meant("company", spelling, remembered | answers)
        name = register.companies.get(name_key(name), Company(name)).name
        if (first := first_rows.setdefault(name_key(name), row)) != row:
            text = f'Row {row}, company: "{spelling}" is the company of row {first}. Keep one row.'
            faults.append((row, text))
        details[name] = values
    if faults:
        lines = (text for _, text in sorted(faults, key=lambda fault: fault[0]))
        raise Refusal("\n".join([f"Nothing was taken from {source.name}.", *lines]))
    return Imported(details, answers, notes)


def store_import(desk: Desk, imported: Imported) -> list[str]:
    """Stores the details, and returns the names of the companies that are new to the ledger."""
    with desk.database.writing() as connection:
        known = db.companies.known_companies(connection)
        for name, values in imported.details.items():
            company = known.get(name_key(name), Company(name))
            details = updated(company.details, values)
            db.companies.save_company(connection, replace(company, details=details))
    spellings.remember(desk, imported.answers)
    return [name for name in imported.details if name_key(name) not in known]


def missing_details(desk: Desk, period: Period, company: str | None = None) -> list[str]:
    """Returns a sentence for each party that lacks details, and then the advice, or nothing."""
    gaps = gaps_in(desk, period, company)
    return [*gaps.sentences, gaps.advice] if gaps.sentences else []


def gaps_in(
    desk: Desk, period: Period, company: str | None = None, *, if_reissued: bool = False
) -> Gaps:
    """Returns the details that are missing from all the period's statements, or one company's.

    With `if_reissued`, a closed period goes by today's details instead of those that it kept.
    """
    from db.payments.last_reissue import last_reissue  # SQLAlchemy is slow to import.

    if not desk.has_ledger:
        return Gaps({}, [], "")
    terms = desk.terms()
    with desk.database.reading_in_steps() as (connection, last_id):
        settlement = db.settling.settle(connection, period, terms, last_id)
        entry_id, closed = db.settling.last_entry_for(connection, period, last_id)
        names = db.companies.company_names(connection, entry_id)
        parties_at_closing = None
        if closed and not if_reissued:
            account_id = names.account_called(company or "")
            if company is None and (reissue := last_reissue(connection, entry_id, last_id)):
                # A reissue keeps everybody's details, and replaces each statement that they change.
                account_id = reissue.company_id
            _, parties_at_closing = db.issuing.last_issued(
                connection, entry_id, account_id, last_id
            )
        parties = parties_at_closing or db.issuing.present_parties(connection, terms)
    if not settlement.companies:
        return Gaps({}, [], "")
    owed: Counter[str] = Counter()
    for transfer in settlement.transfers:
        keys = name_key(transfer.payer), name_key(transfer.payee)
        is_shown = company is None or name_key(company) in keys
        is_company = transfer.payee in settlement.companies
        if is_shown and is_company and not parties.of(names.account_called(transfer.payee)).iban:
            owed[transfer.payee] += transfer.amount
    accounts = {name: names.account_called(name) for name in (*owed, *settlement.companies)}
    sentences = missing_from(parties, accounts, settlement.transfers, company)
    if parties_at_closing:
        advice = "The period was closed so. What you enter shows on later periods and on reissues."
    elif closed:
        advice = f"{_WHERE_TO_ENTER}."
    else:
        advice = f"{_WHERE_TO_ENTER} before closing, which fixes them."
    return Gaps(dict(owed), sentences, advice)


def _doubt_text(row: int, doubt: Doubt) -> str:
    return (
        f'Row {row}, company: "{doubt.name}" looks like "{doubt.match}". If it is the same, use '
        f'--same "{doubt.name}={doubt.match}"; if not, --same "{doubt.name}={doubt.name}".'
    )
