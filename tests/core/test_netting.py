import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import Refusal
from core.netting import transfers


@settings(derandomize=True, database=None, deadline=None)
@given(st.lists(st.integers(-(10**9), 10**9), max_size=12))
def test_few_positive_transfers_clear_every_balance_in_a_stable_order(amounts):
    balances = {f"C{number}": amount for number, amount in enumerate([*amounts, -sum(amounts)])}
    found = transfers(balances)
    assert found == transfers(dict(reversed(balances.items())))
    assert len(found) < len(balances)
    for transfer in found:
        assert transfer.amount > 0
        balances[transfer.payer] += transfer.amount
        balances[transfer.payee] -= transfer.amount
    assert not any(balances.values())


def test_balances_that_do_not_add_up_are_refused():
    with pytest.raises(Refusal, match=r"0\.01 instead of zero"):
        transfers({"A": 100, "B": -99})
