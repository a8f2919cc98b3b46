from datetime import date

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from operator_app.gui.importing.dialog import ImportDialog
from operator_app.gui.plan.booking import BookingForm
from tests.window_tools import column_of

HEADER = "truck,company,ready\n"


def trucks(operator):
    table = operator.page.roster.table
    return list(zip(column_of(table, "Truck"), column_of(table, "Ready"), strict=True))


def test_bad_cells_are_marked_and_mended_in_place(operator, rosters):
    def mend(dialog):
        assert dialog.ok_button.text() == "Import, skipping 1 bad row"
        ((number, column),) = dialog.grid.cells.faults
        assert (number, column_of(dialog.grid, "Row")[0]) == (6, "6")
        dialog.grid.cells.setData(dialog.grid.rows.index(0, column), "14-08-2020 11:30")
        operator.settle(dialog)
        assert dialog.counts.text() == "5 new, 0 changed, 0 unchanged, 0 skipped."
        dialog.ok_button.click()

    operator.import_file(rosters / "transport-export.csv", mend)
    assert operator.page.day.day == date(2020, 8, 14)
    assert trucks(operator)[-1] == ("XY14CD0079", "11:30")
    operator.menu("Undo import")
    assert trucks(operator) == []


def test_a_column_mapping_is_remembered_for_its_header_layout(operator):
    def choose(dialog):
        assert not dialog.ok_button.isEnabled()
        assert "No column holds truck" in dialog.problem.label.text()
        dialog.answers.boxes["truck"].setCurrentText("Rig")
        operator.settle(dialog)
        dialog.ok_button.click()

    operator.import_text("Rig,Carrier,Ready\nA,X,8:00\n", choose)
    operator.restart()
    operator.import_text("Rig,Carrier,Ready\nB,X,8:01\n")
    assert trucks(operator) == [("A", "08:00"), ("B", "08:01")]


def test_a_newer_list_updates_unbooked_trips_and_doubles_none(operator):
    operator.import_text(HEADER + "A,X,8:00\nB,X,9:00\nC,X,10:00\nD,X,11:00\n")
    operator.plan()
    operator.select("A")
    operator.expect(BookingForm)
    operator.press("Book…")

    def check(dialog):
        assert dialog.counts.text() == (
            "2 new, 1 changed, 1 unchanged, 1 skipped (1 booked already). "
            "Not in this list, and kept: 1 waiting truck."
        )
        dialog.ok_button.click()

    newer = HEADER + "a,X,8:40\nb,x,9:45\nC,X,10:00\nE,X,12:00\nA,X,18:00\n"
    operator.import_text(newer, check)
    times = ["08:00", "09:45", "10:00", "11:00", "12:00", "18:00"]
    assert trucks(operator) == list(zip("ABCDEA", times, strict=True))
    operator.import_text(newer)
    assert len(trucks(operator)) == 6


def test_a_file_of_several_days_offers_a_choice(operator):
    def choose(dialog):
        assert dialog.days.currentText() == "Monday 2 March 2026: 1 truck"
        dialog.days.setCurrentText("Thursday 5 March 2026: 2 trucks")
        operator.settle(dialog)
        dialog.ok_button.click()

    rows = "A,X,2026-03-02 8:00\nB,X,2026-03-05 8:00\nC,X,2026-03-05 9:00\n"
    operator.import_text(HEADER + rows, choose)
    assert trucks(operator) == [("B", "08:00"), ("C", "09:00")]


def test_a_ferry_at_midnight_stays_together(operator):
    operator.import_text(HEADER + "A,X,23:59\nB,X,24:01\n")
    operator.plan()
    assert operator.platoons == {"A B": "2026-03-03 00:01"}


def test_a_ferry_delayed_past_midnight_is_not_doubled(operator):
    operator.import_text(HEADER + "A,X,2026-03-02 23:40\n")
    operator.import_text(HEADER + "A,X,2026-03-03 00:20\n")
    assert operator.page.day.day == date(2026, 3, 2)
    assert trucks(operator) == [("A", "2026-03-03 00:20")]


def test_rows_are_pasted_with_or_without_a_header(operator):
    for text in ("Åkeri\tRegnr\tKlar\r\nX\tA\t8.00\r\n", "B\tX\t8:05\tKiel\nC\tX\t8:06\tKiel"):
        QApplication.clipboard().setText(text)
        operator.expect(ImportDialog)
        operator.menu("Paste rows…")
    assert trucks(operator) == [("A", "08:00"), ("B", "08:05"), ("C", "08:06")]


def test_a_dropped_workbook_is_imported_into_the_real_ledger(operator, rosters, desk):
    operator.press("Try the sample")
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(rosters / "office.ods")])
    operator.expect(ImportDialog)
    keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    operator.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, dropped, *keys))
    operator.qtbot.waitUntil(lambda: desk.has_ledger, timeout=30_000)
    operator.settle()
    assert trucks(operator)[0] == ("00417", "08:00")


def test_an_unreadable_file_leaves_the_day_untouched(operator):
    def check(dialog):
        assert "binary file" in dialog.problem.label.text()
        assert not dialog.ok_button.isEnabled()

    operator.import_text(HEADER + "A,X,8:00\n")
    operator.import_text("\0\1\2" * 50, check)
    assert trucks(operator) == [("A", "08:00")]
