"""What is still open: through the terminal, and between companies."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from core.errors import Refusal
from core.names import name_key
from core.payments.records import IssuedTransfer, Payment, compact_reference
from core.payments.running import RunningAccounts


@dataclass(frozen=True, slots=True)
class OpenTransfer:
    """The names are today's. `company` is the side that is not the terminal, else the payer."""

    transfer: IssuedTransfer
    company: str
    payer: str
    payee: str
    open: int

    def is_overdue(self, today: date) -> bool:
        return self.transfer.due_on < today


@dataclass(frozen=True)
class Owed:
    """All transfers that were ever issued, and all that has been paid on them."""

    currency: str
    running: RunningAccounts
    between_companies: Sequence[IssuedTransfer]
    payments: Sequence[Payment]
    # By every company's id, the present name of its account; and the terminal's name.
    names: Mapping[int, str]

    @cached_property
    def transfers(self) -> dict[str, IssuedTransfer]:
        """By reference."""
        return {each.reference: each for each in self.between_companies} | self.running.transfers

    @cached_property
    def items(self) -> list[OpenTransfer]:
        """The open transfers, by due date and then by company.

        One between two companies that have been merged since is left out: nobody pays themselves.
        """
        items = [
            OpenTransfer(
                transfer,
                self.names[transfer.company_id],
                self.names[transfer.payer_id],
                self.names[transfer.payee_id],
                self.open_on(transfer),
            )
            for transfer in (*self.between_companies, *self.running.open_transfers().values())
            if self.open_on(transfer) > 0 and not self._is_within_one_company(transfer)
        ]
        return sorted(items, key=lambda item: (item.transfer.due_on, name_key(item.company)))

    @cached_property
    def carried(self) -> dict[str, int]:
        """By company, the amounts that wait for the next closing. A positive one is owed to it."""
        with_transfer = self.running.open_transfers()
        carried = {
            self.names[account]: amount
            for account, amount in self.running.open.items()
            if amount and account not in with_transfer
        }
        return dict(sorted(carried.items(), key=lambda item: name_key(item[0])))

    def transfer_called(self, reference: str) -> IssuedTransfer:
        """Takes the reference in any case and spacing, and refuses one that cannot be paid."""
        transfer = self.transfers.get(compact_reference(reference))
        if transfer is None:
            raise Refusal(
                f'No transfer has the reference "{reference}". Copy it from the statement, or '
                "from the list of what is owed. Only a closed period has transfers."
            )
        if self._is_within_one_company(transfer):
            raise Refusal(
                f"The payer and the payee of {transfer.reference} have been merged into "
                f"{self.names[transfer.payee_id]}, so nothing is owed on it."
            )
        return transfer

    def open_on(self, transfer: IssuedTransfer) -> int:
        """Returns what is left to pay in the transfer's direction, which may be zero or less.

        Through the terminal, that is all of the company's account, whichever its transfer.
        """
        if transfer.is_through_terminal:
            account = self.running.account_of(transfer.company_id)
            return transfer.on_account(-self.running.open[account])
        return transfer.amount - self._settled[transfer.reference]

    def write_offs_on(self, transfer: IssuedTransfer) -> list[Payment]:
        """Returns those that stand on the account of a transfer through the terminal, its way."""
        account = self.running.account_of(transfer.company_id)
        found = []
        for payment in self.payments:
            if payment.kind != "write-off" or payment.undoing:
                continue
            other = self.transfers[payment.reference]
            if (
                other.is_through_terminal
                and self.running.account_of(other.company_id) == account
                and other.on_account(1) == transfer.on_account(1)
            ):
                found.append(payment)
        return found

    def _is_within_one_company(self, transfer: IssuedTransfer) -> bool:
        account_of = self.running.account_of
        return account_of(transfer.payer_id) == account_of(transfer.payee_id)

    @cached_property
    def _settled(self) -> Counter[str]:
        settled: Counter[str] = Counter()
        for payment in self.payments:
            if not payment.undoing:
                settled[payment.reference] += payment.amount
        return settled
