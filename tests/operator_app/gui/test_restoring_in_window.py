from PySide6.QtWidgets import QMessageBox

from core.watch import Watch
from operator_app.desk import accounts, backups
from tests.ledger_tools import EVER, fleet_rows, planned


def test_the_window_names_a_closing_that_would_go_and_enter_keeps_it(operator, desk, tmp_path):
    accounts.book_plan(desk, planned(desk, fleet_rows(0)))
    operator.file = tmp_path / "copy.sqlite"
    backups.back_up(desk, operator.file, Watch())
    accounts.book_plan(desk, planned(desk, fleet_rows(1)))
    seal = accounts.settle(desk, EVER, close=True).seal

    def press_enter(box):
        assert f"The closing of {EVER} would go" in box.text() + box.informativeText()
        assert "of 2026-03-03 would go" in box.text() + box.informativeText()
        box.defaultButton().click()

    operator.expect(QMessageBox, press_enter)
    operator.menu("Restore a backup…")
    assert accounts.settle(desk, EVER).seal == seal
