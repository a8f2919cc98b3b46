"""Seeded histories with payments, against accounts that are kept by hand beside the ledger."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal

from core.statements.building import document_of
from core.statements.cross_check import check_together
from core.statements.one_check import check_one
from core.watch import Watch
from db import audit
from operator_app.desk import accounts
from operator_app.desk.payments import recording
from tests.histories import LAST_PERIOD, GateHistory
from tests.ledger_tools import problems

TERMINAL = {
    "settle_through_terminal": True,
    "terminal_name": "Quay 2",
    "terminal_iban": "SE4550000000058398257466",
    "terminal_bic": "ESSESESS",
}


class PaymentHistory(GateHistory):
    """Pays, writes off or reverses after each step that can change what is owed.

    `by_hand` has what each name is owed, and `cash` what the terminal holds or has given up.
    """

    def __init__(self, path, seed):
        self.by_hand, self.cash, self.made = Counter(), 0, []
        super().__init__(path, seed)
        self._add_balances(LAST_PERIOD)
        self._compare()

    def _close(self):
        minimum = Decimal(self._chance.choice([0, 20, 80]))
        self.desk.save_terms(replace(self.desk.terms(), min_transfer=minimum, **TERMINAL))
        period = self._open_periods[-1]
        super()._close()
        self._add_balances(period)
        self._settle_some()

    def _correct(self):
        super()._correct()
        self._settle_some()

    def _merge(self):
        super()._merge()
        self._settle_some()

    def _add_balances(self, period):
        self.by_hand.update(accounts.settle(self.desk, period).balances)

    def _settle_some(self):
        for _ in range(2):
            items, step = self._compare().items, self._chance.randrange(5)
            if step == 0 and self.made:
                payment, company, on_account = self.made.pop(self._chance.randrange(len(self.made)))
                recording.reverse_payment(self.desk, payment.id, "wrong")
                self._move(company, -on_account, "reversed payment")
            elif items:
                self._pay(self._chance.choice(items), step)

    def _pay(self, item, step):
        reference = item.transfer.reference
        if step == 1:
            payment, kind = recording.write_off(self.desk, reference, "gone"), "write-off"
        else:
            amount = self._chance.choice([None, item.open // 3 + 1, item.open + 500])
            payment, kind = recording.pay(self.desk, reference, amount), "payment"
        on_account = payment.amount if item.payee == "Quay 2" else -payment.amount
        self.made.append((payment, item.company, on_account))
        self._move(item.company, on_account, kind)

    def _move(self, company, amount, kind):
        self.by_hand[company] += amount
        self.cash += amount
        self.seen[kind] += 1

    def _compare(self):
        owed, known = recording.owed(self.desk), self.desk.register().companies
        expected, found = Counter(), Counter(owed.carried)
        for name, amount in self.by_hand.items():
            expected[known["".join(name.split()).casefold()].name] += amount
        for item in owed.items:
            found[item.company] += item.open if item.payer == "Quay 2" else -item.open
        assert found == expected
        assert owed.running.held + owed.running.written_off == self.cash == found.total()
        return owed


def test_the_terminals_sum_stays_at_zero_and_every_statement_passes(tmp_path, monkeypatch):
    monkeypatch.setattr(audit, "BATCH_ENTRIES", 7)
    seen = Counter()
    for seed in range(3):
        history = PaymentHistory(tmp_path / f"{seed}.sqlite", seed)
        seen += history.seen
        documents = [document_of(each, each.issue) for each in history.statements()]
        assert all(each.running_account for each in documents)
        assert [problem for each in documents for problem in check_one(each, Watch())[0]] == []
        assert check_together(documents) == []
        assert problems(history.desk.path) == []
    assert all(seen[kind] for kind in ("payment", "write-off", "reversed payment", "merger"))
