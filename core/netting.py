"""From company balances to the few transfers that clear them."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.errors import Refusal
from core.money import money
from core.names import name_key
from core.periods import Period


@dataclass(frozen=True, slots=True)
class Transfer:
    payer: str
    payee: str
    amount: int


@dataclass(frozen=True, slots=True)
class Settlement:
    """Balances are in hundredths, positive where the company receives."""

    period: Period
    closed: bool
    currency: str
    balances: Mapping[str, int]
    transfers: list[Transfer]
    seal: str


def transfers(balances: Mapping[str, int]) -> list[Transfer]:
    """Payers and payees meet in order of name. Each transfer clears at least one of the two."""
    if total := sum(balances.values()):
        raise Refusal(
            f"The balances add up to {money(total)} instead of zero, so the ledger has been "
            "altered. Verify it, and restore a backup."
        )
    left = dict(balances)
    names = sorted(left, key=name_key, reverse=True)
    payers = [name for name in names if left[name] < 0]
    payees = [name for name in names if left[name] > 0]
    found = []
    while payers:
        payer, payee = payers[-1], payees[-1]
        amount = min(-left[payer], left[payee])
        found.append(Transfer(payer, payee, amount))
        left[payer] += amount
        left[payee] -= amount
        for side in (payers, payees):
            if not left[side[-1]]:
                side.pop()
    return found
