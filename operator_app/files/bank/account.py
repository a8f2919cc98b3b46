"""Refusing a file that is not of the terminal's account."""

from collections.abc import Set

from core.errors import Refusal
from core.terms import Terms


def check_account(ibans: Set[str], terms: Terms) -> None:
    """`ibans` are those that the file gives as its own, if any."""
    if ibans and terms.terminal_iban and terms.terminal_iban not in ibans:
        raise Refusal(
            f"It is of the account {min(ibans)}, and the terminal's is {terms.terminal_iban}. "
            "Fetch that account's file, or mend terminal_iban in the terms."
        )


def check_currency(currencies: Set[str], terms: Terms) -> None:
    if currencies and terms.currency not in currencies:
        raise Refusal(
            f"It is in {', '.join(sorted(currencies))}, and the ledger is in {terms.currency}. "
            f"Fetch the file of the account in {terms.currency}."
        )
