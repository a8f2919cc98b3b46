"""Checking a running account: on one statement, and from one statement to the next."""

from collections.abc import Iterator

from core.money import money
from core.payments.running import transfer_for
from core.statements.document import Account, Document
from core.statements.line_check import hundredths


def account_faults(document: Document, account: Account, transferred: int) -> Iterator[str]:
    """`transferred` is what the statement's transfers give the company, in hundredths."""
    changes = sum(hundredths(change.amount) for change in account.changes)
    brought_forward = hundredths(account.previous_to_pay) + changes
    if brought_forward != hundredths(account.brought_forward):
        yield (
            f"It brings forward {account.brought_forward}, but the last statement and the "
            f"payments since give {money(brought_forward)}."
        )
    if hundredths(account.previous_to_pay) and not account.previous_closing_entry:
        yield f"It takes over {account.previous_to_pay} from no earlier statement."
    if account.previous_closing_entry >= document.closing_entry:
        yield "Its account goes on from a statement that is not earlier."
    to_pay = hundredths(account.brought_forward) + hundredths(document.payment)
    if to_pay != hundredths(account.to_pay):
        yield (
            f"Its account comes to {account.to_pay}, but what is brought forward and its balance "
            f"give {money(to_pay)}."
        )
    due = transfer_for(to_pay, hundredths(account.min_transfer))
    if transferred != due or hundredths(account.carried) != to_pay - due:
        yield (
            f"It transfers {money(transferred)} and carries {account.carried}, but with a minimum "
            f"of {account.min_transfer} it should transfer {money(due)} and carry the rest."
        )
    with_terminal = [t for t in document.transfers if document.terminal.name in (t.payer, t.payee)]
    if document.transfers != with_terminal[:1]:
        yield "It should have at most one transfer, and that with the terminal."


def continuation_faults(one: Document, other: Document) -> Iterator[str]:
    """Yields a problem if a company's account does not go on from the statement before it."""
    earlier, later = sorted((one, other), key=lambda document: document.closing_entry)
    if later.running_account is None:
        return
    previous_entry = later.running_account.previous_closing_entry
    if earlier.closing_entry == previous_entry:
        left_open = earlier.running_account.to_pay if earlier.running_account else "nothing"
        if left_open != later.running_account.previous_to_pay:
            yield (
                f"Statement {later.number} takes over {later.running_account.previous_to_pay} "
                f"from {earlier.number}, which left {left_open} on the account."
            )
    elif earlier.running_account and earlier.closing_entry > previous_entry:
        yield f"The account on statement {later.number} skips statement {earlier.number}."


def change_notes(document: Document) -> Iterator[str]:
    """Yields what only the company's own books can confirm."""
    account = document.running_account
    if account and account.changes:
        total = money(sum(hundredths(change.amount) for change in account.changes))
        yield (
            f"Payments and other changes since the last statement come to {total:+} "
            f"{document.currency} on your account. Compare them with your bank's records."
        )
