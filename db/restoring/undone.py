"""Closings that a restore has undone. Their statements may be with the companies already.

They are kept as a setting, so that a restored ledger has its backup's seal. They enter the chain
with the next closing of their days.
"""

from dataclasses import dataclass, field, replace
from datetime import date

from sqlalchemy import Connection, select

from core.periods import Period
from core.statements.issuing import closing_mark, statement_number
from db.chain import Values, seal_at
from db.closings import closed_periods
from db.columns import Part, Posting, RepeatedClosing, ReplacedStatement, StoredRunningAccount
from db.companies import company_names
from db.restoring.comparing import last_common_entry
from db.rows import is_marked
from db.schema import FORMATS, format_of
from db.unbooked import load_setting, save_setting

SETTING = "undone closings"


@dataclass(frozen=True)
class UndoneClosing:
    period: Period
    entry_id: int
    seal: str
    # The number of each company's statement, by its name at the closing.
    numbers: dict[str, str]


@dataclass(frozen=True)
class Undone:
    closings: list[UndoneClosing] = field(default_factory=list)
    # The day of the last restore over a ledger that was damaged or gone. Nobody can tell which
    # of the periods that had ended by then it had closed.
    unknown_until: date = date.min


def undone_in(connection: Connection) -> Undone:
    return load_setting(connection, SETTING, Undone) or Undone()


def note_undone(ledger: Connection, backup: Connection) -> None:
    """Notes in the backup, which is about to replace the ledger, the closings that it lacks."""
    common_id = last_common_entry(ledger, backup)
    in_ledger, in_backup = undone_in(ledger), undone_in(backup)
    closings = [*in_ledger.closings, *in_backup.closings]
    for period, entry_id in closed_periods(ledger).items():
        if entry_id > common_id:
            closings.append(_undone_closing(ledger, period, entry_id))
    # Restoring the replaced ledger again brings its closings back.
    lacking = {each.seal: each for each in closings if seal_at(backup, each.entry_id) != each.seal}
    undone = Undone(list(lacking.values()), max(in_ledger.unknown_until, in_backup.unknown_until))
    save_setting(backup, SETTING, undone)


def note_unknown(backup: Connection, today: date) -> None:
    """Notes in the backup that it replaces a ledger that could not be read."""
    save_setting(backup, SETTING, replace(undone_in(backup), unknown_until=today))


def replacement_rows(connection: Connection, period: Period) -> dict[type[Part], list[Values]]:
    """Returns what a closing of this period records of the closings that it repeats."""
    undone = undone_in(connection)
    repeated = [each for each in undone.closings if each.period.overlaps(period)]
    if not repeated and period.last > undone.unknown_until:
        return {}
    replaced = [
        {"company": company, "number": number}
        for closing in repeated
        for company, number in closing.numbers.items()
    ]
    return {RepeatedClosing: [{}], ReplacedStatement: replaced}


def _undone_closing(ledger: Connection, period: Period, entry_id: int) -> UndoneClosing:
    """Returns the closing with the numbers of the statements that it gave.

    The ledger has not been upgraded, so it may lack the tables of later formats.
    """
    file_format, seal = format_of(ledger), seal_at(ledger, entry_id)
    is_format_3 = file_format not in FORMATS[:2]
    is_repeated = is_format_3 and is_marked(ledger, RepeatedClosing, entry_id)
    mark = closing_mark(seal) if is_repeated else ""
    names = company_names(ledger, entry_id, with_mergers=file_format != FORMATS[0])
    posted = select(Posting.company_id).where(
        Posting.counts_on.between(str(period.first), str(period.last)),
        Posting.entry_id <= entry_id,
    )
    accounts = {names.account(each) for each in ledger.scalars(posted.distinct())}
    if is_format_3:
        running = StoredRunningAccount
        accounts.update(
            ledger.scalars(select(running.company_id).where(running.entry_id == entry_id))
        )
    numbers = {
        names.name_of.get(account, f"company {account}"): statement_number(period, account, mark)
        for account in sorted(accounts)
    }
    return UndoneClosing(period, entry_id, seal, numbers)
