"""The open transfers, the carried amounts and the recorded payments."""

from collections.abc import Iterable
from datetime import date

from core.money import money
from core.payments.owed import Owed
from core.payments.records import TERMINAL_ID, IssuedTransfer, Payment
from operator_app.reports.plan_json import Json
from operator_app.reports.plan_report import NumberText, grouped
from operator_app.reports.table import Heading, Table


def items_table(owed: Owed, today: date) -> Table:
    headings = [
        Heading("From", key="from"),
        Heading("To", key="to"),
        Heading("Reference", key="reference"),
        Heading("Amount", "money", key="amount"),
        Heading(f"Open {owed.currency}", "money", key="open"),
        Heading("Due", key="due"),
        Heading("Overdue", key="overdue"),
    ]
    rows = [
        (
            item.payer,
            item.payee,
            item.transfer.reference,
            money(item.transfer.amount),
            money(item.open),
            str(item.transfer.due_on),
            "overdue" if item.is_overdue(today) else "",
        )
        for item in owed.items
    ]
    return Table("Open transfers", headings, rows)


def carried_table(owed: Owed) -> Table:
    headings = [Heading("Company", key="company"), Heading(f"Carried {owed.currency}", "payment")]
    rows = [(company, money(amount)) for company, amount in owed.carried.items()]
    return Table("Carried to the next closing", headings, rows)


def terminal_text(owed: Owed, show: NumberText = grouped) -> str:
    """Returns the terminal's own position, or nothing if no closing has gone through it."""
    running = owed.running
    if not running.transfers and not any(running.open.values()):
        return ""
    is_owed = -sum(amount for amount in running.open.values() if amount < 0)
    owes = sum(amount for amount in running.open.values() if amount > 0)
    held = f"It holds {show(money(running.held))}"
    if running.held < 0:
        held = f"It has paid out {show(money(-running.held))} more than it has received"
    written_off = f"Write-offs have cost it {show(money(running.written_off))}"
    if running.written_off < 0:
        written_off = f"Write-offs have spared it {show(money(-running.written_off))}"
    return (
        f"The terminal is owed {show(money(is_owed))} and owes {show(money(owes))} "
        f"{owed.currency}. {held}. {written_off}."
    )


def owed_json(owed: Owed, today: date) -> Json:
    return {
        "currency": owed.currency,
        "items": [
            {
                "company": item.company,
                "from": item.payer,
                "to": item.payee,
                "reference": item.transfer.reference,
                "amount": str(money(item.transfer.amount)),
                "open": str(money(item.open)),
                "due": str(item.transfer.due_on),
                "overdue": item.is_overdue(today),
            }
            for item in owed.items
        ],
        "carried": [
            {"company": company, "amount": str(money(amount))}
            for company, amount in owed.carried.items()
        ],
        "held": str(money(owed.running.held)),
        "written_off": str(money(owed.running.written_off)),
    }


def payments_table(owed: Owed) -> Table:
    headings = [
        Heading("Number", "count", key="number"),
        Heading("Day", key="day"),
        Heading("Kind", key="kind"),
        Heading("From", key="from"),
        Heading("To", key="to"),
        Heading("Reference", key="reference"),
        Heading(f"Amount {owed.currency}", "money", key="amount"),
        Heading("Note", key="note"),
    ]
    rows = [
        (
            payment.id,
            str(payment.day),
            payment.kind,
            *_payer_and_payee(owed, payment),
            payment.reference,
            money(payment.amount),
            _note(payment),
        )
        for payment in owed.payments
    ]
    return Table("Payments and write-offs", headings, rows)


def payment_json(owed: Owed, payment: Payment) -> Json:
    payer, payee = _payer_and_payee(owed, payment)
    undoing = payment.undoing
    return {
        "id": payment.id,
        "kind": payment.kind,
        "reference": payment.reference,
        "from": payer,
        "to": payee,
        "amount": str(money(payment.amount)),
        "on": str(payment.day),
        "note": payment.note,
        "from_bank": payment.bank_ids is not None,
        "reversal": {"on": str(undoing.day), "reason": undoing.reason} if undoing else None,
    }


def recorded_text(owed: Owed, payment: Payment) -> str:
    """Returns what was recorded, and what is left. `owed` must have been read after it."""
    payer, payee = _payer_and_payee(owed, payment)
    transfer = owed.transfers[payment.reference]
    left = owed.open_on(transfer)
    if left > 0:
        rest = f"{money(left)} is still open."
    elif left < 0:
        rest = f"That is {money(-left)} too much, which is carried to the next closing."
        rest += _write_off_advice(owed, transfer)
    else:
        rest = "Nothing is left open."
    return (
        f"Recorded {payment.kind} {payment.id}: {money(payment.amount)} {owed.currency} from "
        f"{payer} to {payee}, on {payment.day}. {rest}"
    )


def overpaid_warnings(owed: Owed, payments: Iterable[Payment]) -> list[str]:
    """Names the accounts that these payments have overpaid. `owed` must be read after them."""
    warnings = {}
    for payment in payments:
        transfer = owed.transfers[payment.reference]
        excess = -owed.open_on(transfer)
        if excess <= 0:
            continue
        company = owed.names[transfer.company_id]
        verb = "has been paid" if transfer.payer_id == TERMINAL_ID else "has paid"
        warnings[company] = (
            f"{company} {verb} {money(excess)} {owed.currency} more than was open, which is "
            f"carried to the next closing.{_write_off_advice(owed, transfer)}"
        )
    return list(warnings.values())


def _write_off_advice(owed: Owed, transfer: IssuedTransfer) -> str:
    """Returns sentences to append for an overpaid account that has a write-off, or nothing."""
    numbers = " or ".join(str(each.id) for each in owed.write_offs_on(transfer))
    if not numbers:
        return ""
    return f" Reverse write-off {numbers} if this is that money, or the closing gives it back."


def _payer_and_payee(owed: Owed, payment: Payment) -> tuple[str, str]:
    transfer = owed.transfers[payment.reference]
    return owed.names[transfer.payer_id], owed.names[transfer.payee_id]


def _note(payment: Payment) -> str:
    notes = [payment.note] if payment.note else []
    if payment.bank_ids is not None:
        notes.append("from the bank's file")
    if payment.undoing:
        notes.insert(0, f"REVERSED on {payment.undoing.day}: {payment.undoing.reason}")
    return "; ".join(notes)
