"""What the window says when a bank's file overpays an account."""

from operator_app.gui.month_end.bank import OutcomeForm
from tests.operator_app.gui.test_month_end import open_on, step
from tests.payment_tools import close_march


def test_money_after_a_write_off_is_warned_of(run, operator, write):
    boreal = close_march(run)["Boreal"]
    run("write-off", boreal, "--reason", "Bankrupt")
    step(open_on(operator, "2026-04-10"), "payments")
    operator.file = write(f"Date;Amount;Text\n2026-04-09;262.50;{boreal}\n", "bank.csv")
    shown = []
    operator.expect(OutcomeForm, lambda form: shown.append(form.warnings.text()))
    operator.press("Import a bank file…")
    assert "Reverse write-off 1" in shown[0]
