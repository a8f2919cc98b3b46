"""The use case of ordering a closed period's payouts from the bank."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from pathlib import Path

from sqlalchemy import Connection

from core.errors import Refusal
from core.money import money
from core.payments.orders import (
    Order,
    Ordered,
    Payout,
    message_id_for,
    never_ordered,
    open_payouts,
    unpaid,
)
from core.payments.owed import Owed
from core.periods import Period
from core.statements.issuing import Parties
from core.terms import Terms
from db.chain import head, seal_at
from db.closings import closed_periods
from db.columns import TerminalBank
from db.issuing import last_issued, present_parties
from db.payments.orders import SETTING, add_order, load_orders
from db.rows import is_marked
from operator_app.desk.desk import Desk, today
from operator_app.desk.payments.recording import owed_now
from operator_app.files.writing.atomic import format_of, staged, write_atomically

# So much of a file's beginning holds its id.
_HEADER_BYTES = 4096


@dataclass(frozen=True)
class LeftOut:
    company: str
    amount: int
    reason: str


@dataclass(frozen=True)
class BankFile:
    """What was written. Amounts are in hundredths."""

    message_id: str
    currency: str
    payouts: list[Payout]
    left_out: list[LeftOut]
    warnings: list[str]
    # Whether it is an earlier file over again, under the same ids.
    is_repeat: bool

    @property
    def total(self) -> int:
        return sum(payout.amount for payout in self.payouts)


def write_bank_file(desk: Desk, period: Period, path: Path) -> BankFile:
    """Writes the payouts that no file has had, or else the latest unpaid file again."""
    from operator_app.files.bank.pain import pain_bytes  # sepaxml is slow to import.

    format_of(path, (".xml",))
    desk.require_ledger()
    terms = desk.terms()
    # The ledger remembers the order before the file gets its name, so no file goes unremembered.
    with staged(path) as draft, desk.database.writing() as connection:
        closing_id = _closing_to_pay(connection, period)
        if not (terms.terminal_name and terms.terminal_iban and terms.terminal_bic):
            raise Refusal(
                "A bank file needs the terminal's name, IBAN and BIC. Enter them under "
                "Edit › Terms, or with `terms --set`."
            )
        owed, orders = owed_now(connection, terms), load_orders(connection)
        written = _compose(connection, terms, owed, orders, period, closing_id)
        draft.write_bytes(pain_bytes(written.message_id, terms, written.payouts, today(terms)))
        others = {
            each.message_id
            for each in unpaid(owed, orders)
            if owed.transfers[each.reference].period == period
            and each.message_id != written.message_id
        }
        written = replace(written, warnings=written.warnings + _keep_earlier_file(path, others))
        if not written.is_repeat:
            amounts = {payout.reference: payout.amount for payout in written.payouts}
            last_payment_id = max((payment.id for payment in owed.payments), default=0)
            add_order(connection, Order(written.message_id, amounts, last_payment_id))
    return written


def ordered_but_unpaid(desk: Desk) -> list[Ordered]:
    """Returns the payouts that have been in a bank file, and are not recorded as paid."""
    if not desk.recall(SETTING, list[Order]):
        return []
    terms = desk.terms()
    with desk.database.reading() as connection:
        return unpaid(owed_now(connection, terms), load_orders(connection))


def closing_warnings(desk: Desk) -> list[str]:
    """Returns what to tell the operator before a closing brings such payouts forward."""
    waiting = ordered_but_unpaid(desk)
    if not waiting:
        return []
    return [
        f"Ordered from the bank, but not recorded as paid: {_listed(waiting)}. Closing brings "
        "these amounts forward, and the next bank file would pay them again. Record those that "
        "the bank has paid first."
    ]


def _keep_earlier_file(path: Path, unpaid_ids: Set[str]) -> list[str]:
    """Copies the file at `path` if it is one of those orders, and returns a warning then.

    It may not have been sent yet, and only the latest unpaid order can be written again.
    """
    if not path.is_file():
        return []
    with path.open("rb") as file:
        header = file.read(_HEADER_BYTES)
    for message_id in unpaid_ids:
        if message_id.encode() in header:
            kept = path.with_stem(f"{path.stem}-{message_id}")
            write_atomically(kept, path.read_bytes())
            return [
                f"The earlier file of this name has other payouts, and is kept as {kept}. Send "
                "that too, unless the bank has had it."
            ]
    return []


def _closing_to_pay(connection: Connection, period: Period) -> int:
    closings = closed_periods(connection)
    if period not in closings:
        raise Refusal(
            f"{period} is not a closed period. Close it first, or give the first and last day of "
            "one closing."
        )
    through_terminal = [
        each for each, entry_id in closings.items() if is_marked(connection, TerminalBank, entry_id)
    ]
    if period not in through_terminal:
        raise Refusal(
            f"{period} was settled between the companies, so the terminal has nothing to pay."
        )
    latest = max(through_terminal, key=lambda each: closings[each])
    if latest != period:
        raise Refusal(
            f"What was open of {period} has been brought forward to {latest}. Write the bank file "
            "for that period."
        )
    return closings[period]


def _compose(
    connection: Connection,
    terms: Terms,
    owed: Owed,
    orders: Sequence[Order],
    period: Period,
    closing_id: int,
) -> BankFile:
    parties = present_parties(connection, terms)
    all_waiting = unpaid(owed, orders)
    waiting = [each for each in all_waiting if owed.transfers[each.reference].period == period]
    payouts, left_out = _payouts(owed, parties, never_ordered(owed, orders, waiting))
    message_id = message_id_for(seal_at(connection, closing_id), (p.reference for p in payouts))
    warnings = []
    is_repeat = bool(waiting) and not payouts
    if is_repeat:
        message_id = waiting[0].message_id
        again = {each.reference: each.amount for each in waiting if each.message_id == message_id}
        payouts, without_iban = _payouts(owed, parties, again)
        left_out += without_iban
        warnings.append(
            f"These payouts were in an earlier file, and are written again under its id, "
            f"{message_id}, by which a bank can tell a duplicate. Send it only if the bank did "
            "not accept the earlier one."
        )
    left_out += [
        LeftOut(each.company, each.amount, f"It is ordered already, in the file {each.message_id}.")
        for each in waiting
        if each.message_id != message_id
    ]
    if not payouts:
        raise Refusal(_why_nothing(owed, period, left_out))
    if earlier := [each for each in all_waiting if each not in waiting]:
        warnings.append(
            f"Ordered for an earlier period, and never recorded as paid: {_listed(earlier)}. "
            "These amounts have been brought forward. If the bank has paid them, do not send this "
            "file: record the payments with those amounts, and write it again."
        )
    warnings += _changed_ibans(connection, owed, closing_id, payouts)
    return BankFile(message_id, owed.currency, payouts, left_out, warnings, is_repeat)


def _payouts(
    owed: Owed, parties: Parties, amounts: Mapping[str, int]
) -> tuple[list[Payout], list[LeftOut]]:
    payouts, left_out = [], []
    for reference, amount in amounts.items():
        account = owed.running.account_of(owed.transfers[reference].company_id)
        company, details = owed.names[account], parties.of(account)
        if details.iban:
            payouts.append(Payout(reference, company, amount, details.iban, details.bic))
        else:
            reason = "It has no IBAN. Enter one under Edit › Companies."
            left_out.append(LeftOut(company, amount, reason))
    return payouts, left_out


def _why_nothing(owed: Owed, period: Period, left_out: Sequence[LeftOut]) -> str:
    if left_out:
        reasons = (f"{each.company}: {each.reason}" for each in left_out)
        return "\n".join([f"No payout of {period} can be written.", *reasons])
    if open_payouts(owed):
        return (
            f"Every payout of {period} has been ordered and paid. What has come on top since is "
            "brought forward at the next closing."
        )
    return f"The terminal has nothing left to pay for {period}, so no file was written."


def _changed_ibans(
    connection: Connection, owed: Owed, closing_id: int, payouts: Sequence[Payout]
) -> list[str]:
    warnings = []
    last_id = head(connection)[0]
    for payout in payouts:
        company_id = owed.transfers[payout.reference].company_id
        _, parties = last_issued(connection, closing_id, company_id, last_id)
        stated = parties.of(company_id).iban if parties else ""
        if stated != payout.iban:
            warnings.append(
                f"{payout.company} is paid to {payout.iban}, but its statement has "
                f"{stated or 'no IBAN'}. Have the company confirm the account before you send this."
            )
    return warnings


def _listed(waiting: Sequence[Ordered]) -> str:
    return ", ".join(f"{each.company} {money(each.amount)}" for each in waiting)
