"""From company balances to the few transfers that clear them."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.errors import Refusal
from core.money import money
from core.names import name_key
from core.payments.running import RunningAccount
from core.periods import Period


@dataclass(frozen=True, slots=True)
class Transfer:
    payer: str
    payee: str
    amount: int


@dataclass(frozen=True, slots=True)
class ThroughTerminal:
    terminal_name: str
    min_transfer: int
    # By company, in order of name.
    accounts: Mapping[str, RunningAccount]

    @property
    def transfers(self) -> list[Transfer]:
        transfers = []
        for company, account in self.accounts.items():
            if account.transfer > 0:
                transfers.append(Transfer(self.terminal_name, company, account.transfer))
            elif account.transfer < 0:
                transfers.append(Transfer(company, self.terminal_name, -account.transfer))
        return transfers


@dataclass(frozen=True, slots=True)
class Settlement:
    """A period's balances, and the transfers that clear them.

    Balances are in hundredths, positive where the company receives.
    """

    period: Period
    closed: bool
    currency: str
    balances: Mapping[str, int]
    transfers: list[Transfer]
    seal: str
    # Set if it goes through the terminal. The transfers then follow from the running accounts.
    through: ThroughTerminal | None = None
    # Set if the days are closed, but are not those of one closing. Such a range has no transfers
    # of its own, since these closings have billed it.
    billed_in: tuple[Period, ...] = ()

    @property
    def companies(self) -> list[str]:
        """Those that get a statement: each with a balance, or with anything brought forward."""
        return list(self.through.accounts if self.through else self.balances)


def transfers(balances: Mapping[str, int]) -> list[Transfer]:
    """Returns transfers that bring every balance to zero.

    Payers and payees are paired in order of name. Each transfer clears at least one of the two.
    """
    if total := sum(balances.values()):
        raise Refusal(
            f"The balances add up to {money(total)} instead of zero, so the ledger has been "
            "altered. Verify it, and restore a backup."
        )
    remaining = dict(balances)
    names = sorted(remaining, key=name_key, reverse=True)
    payers = [name for name in names if remaining[name] < 0]
    payees = [name for name in names if remaining[name] > 0]
    clearing = []
    while payers:
        payer, payee = payers[-1], payees[-1]
        amount = min(-remaining[payer], remaining[payee])
        clearing.append(Transfer(payer, payee, amount))
        remaining[payer] += amount
        remaining[payee] -= amount
        for side in (payers, payees):
            if not remaining[side[-1]]:
                side.pop()
    return clearing
