"""The two sums on a statement's first page: what the company gained, and its running account."""

from collections.abc import Sequence
from decimal import Decimal

from core.money import money
from core.statements.account import Statement
from operator_app.reports.check_report import in_fours
from operator_app.reports.language import Language, marked

# Each amount with its label. The last one is the outcome.
Sums = Sequence[tuple[str, Decimal]]
_CHANGES = {
    "payment": marked("Payment"),
    "write-off": marked("Written off"),
    "reversal": marked("Payment or write-off reversed"),
    "merger": marked("Taken over from a merged company"),
}


def gain_sums(statement: Statement, words: Language) -> Sums:
    saving = sum(line.sign * line.seat.saving for line in statement.lines)
    wait_cost = sum(line.sign * line.seat.wait_cost for line in statement.lines)
    return [
        (words.say("Fuel saved, estimated"), money(saving)),
        (words.say("Less the cost of waiting"), money(wait_cost)),
        (words.say("Plus payments"), money(statement.total)),
        (words.say("You gained"), money(saving - wait_cost + statement.total)),
    ]


def account_sums(statement: Statement, words: Language) -> Sums:
    """Returns the running account, where a positive amount is owed to the company.

    It is empty unless the period goes through the terminal.
    """
    account = statement.running_account
    if account is None:
        return []
    sums = []
    if account.previous_closing_id:
        sums.append((words.say("Open after the previous statement"), account.previous_to_pay))
    for change in account.changes:
        parts = words.day(change.day), words.say(_CHANGES[change.kind]), in_fours(change.reference)
        sums.append((" · ".join(filter(None, parts)), change.amount))
    sums.append((words.say("Brought forward"), account.brought_forward))
    sums.append((words.say("Balance of this period"), account.balance))
    if account.carried:
        outcome = words.say("Carried to the next statement")
    elif account.transfer > 0:
        outcome = words.say("To be paid to you")
    else:
        outcome = words.say("To pay")
    sums.append((outcome, account.to_pay))
    return [(label, money(amount)) for label, amount in sums]
