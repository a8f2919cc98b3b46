"""The payouts in a file for the bank, and the lines of a bank's file that were not recorded."""

from collections.abc import Sequence

from core.money import money
from core.payments.matching import BankLine, Unmatched
from core.payments.orders import Payout
from operator_app.reports.plan_json import Json
from operator_app.reports.table import Heading, Table


def payouts_table(payouts: Sequence[Payout], currency: str) -> Table:
    headings = [
        Heading("To", key="to"),
        Heading("IBAN", key="iban"),
        Heading("Reference", key="reference"),
        Heading(f"Amount {currency}", "money", key="amount"),
    ]
    rows = [(each.company, each.iban, each.reference, money(each.amount)) for each in payouts]
    return Table("Payouts", headings, rows)


def payout_json(payout: Payout) -> Json:
    return {
        "company": payout.company,
        "iban": payout.iban,
        "reference": payout.reference,
        "amount": str(money(payout.amount)),
    }


def unmatched_table(unmatched: Sequence[Unmatched]) -> Table:
    headings = [
        Heading("Place", key="place"),
        Heading("Day", key="day"),
        Heading("Amount", "payment", key="amount"),
        Heading("Why", key="reason"),
        Heading("Text", key="text"),
    ]
    rows = [
        (
            each.line.place,
            str(each.line.day or ""),
            money(each.line.amount),
            each.reason,
            each.line.text,
        )
        for each in unmatched
    ]
    return Table("Not recorded", headings, rows)


def line_json(line: BankLine) -> Json:
    return {
        "place": line.place,
        "on": str(line.day) if line.day else None,
        "amount": str(money(line.amount)),
        "currency": line.currency,
        "text": line.text,
    }
