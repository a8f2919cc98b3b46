"""Every editor asks before it drops what was entered, whichever way it is left."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QMessageBox

from operator_app.gui.dialogs import Form
from operator_app.gui.setup.form import SetupForm
from tests.amending_tools import book, rows_of

WAYS_OUT = {
    "Esc": lambda form: QTest.keyClick(form, Qt.Key.Key_Escape),
    "Cancel": lambda form: form.buttons.button(form.buttons.StandardButton.Cancel).click(),
    "close button": lambda form: form.close(),
}


def from_menu(text):
    return lambda operator: operator.menu(text)


def open_import(operator):
    operator.file = operator.folder / "list.csv"
    operator.file.write_text("truck,company,ready\nC,Alfa,8:00\n")
    operator.menu("Import…")


def on_booking(button):
    def open_form(operator):
        book(operator.session.desk, "AB")
        operator.menu("Ledger")
        operator.window.ledger_page.bookings.selectAll()
        operator.press(button)

    return open_form


def type_in_open_cell(form):
    form.table.setCurrentCell(0, 0)
    form.table.edit(form.table.currentIndex())
    QTest.keyClicks(form.table.viewport().findChild(QLineEdit), "Kiel")


def choose_never(form):
    form.table.cellWidget(0, form.table.columnCount() - 1).setCurrentText("Never")


EDITS = {
    "company's name": (from_menu("Companies…"), lambda f: f.table.item(0, 0).setText("Omega")),
    "company's open cell": (from_menu("Companies…"), type_in_open_cell),
    "company's drop-down": (from_menu("Companies…"), choose_never),
    "company's IBAN": (from_menu("Companies…"), lambda f: f.details.item(0, 3).setText("DE8")),
    "terms' price": (from_menu("Terms…"), lambda f: f.lines["fuel_price"].setText("x")),
    "terms' zone": (from_menu("Terms…"), lambda f: f.zones.setCurrentText("UTC")),
    "set-up": (from_menu("Set up the terminal…"), lambda f: f.languages.setCurrentIndex(1)),
    "roads' open cell": (from_menu("Routes…"), type_in_open_cell),
    "import": (open_import, lambda f: f.answers.boxes["decimal"].setCurrentIndex(1)),
    "correction": (
        on_booking("Correct…"),
        lambda f: f.trucks.item(0).setCheckState(Qt.CheckState.Checked),
    ),
    "reversal": (on_booking("Reverse…"), lambda f: f.line.setText("never left")),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_editor_asks_only_when_it_has_changes(operator, edit):
    open_form, change = EDITS[edit]

    def leave_changed(form):
        change(form)
        for name, leave in WAYS_OUT.items():
            operator.expect(QMessageBox, lambda box: QTest.keyClick(box, Qt.Key.Key_Return))
            leave(form)
            assert form.isVisible(), name
        operator.expect(QMessageBox, lambda box: operator.button("Discard", box).click())
        form.close()
        assert not form.isVisible()

    def leave_untouched(form):
        WAYS_OUT["Esc"](form)
        assert not form.isVisible()

    operator.load(rows_of("AB"))
    operator.expect(Form, leave_changed)
    open_form(operator)
    if edit in ("correction", "reversal"):
        button = "Correct…" if edit == "correction" else "Reverse…"
        operator.expect(Form, leave_untouched)
        operator.press(button)
    else:
        operator.expect(Form, leave_untouched)
        open_form(operator)


def test_a_change_that_was_taken_back_and_an_empty_row_are_no_changes(operator):
    def edit(form):
        form.table.item(0, 0).setText("Omega")
        form.table.item(0, 0).setText("Alfa")
        form.begin_row()
        form.close()
        assert not form.isVisible()

    operator.load(rows_of("AB"))
    operator.expect(Form, edit)
    operator.menu("Companies…")


def test_roads_held_by_the_set_up_count_as_its_changes(operator):
    def add_place(roads):
        roads.table.item(0, 0).setText("Kiel")
        roads.table.item(0, 1).setText("100")
        roads.ok_button.click()

    form = SetupForm(operator.window, operator.session, "Skip")
    form.show()
    operator.expect(Form, add_place)
    operator.press("Edit roads…", form)
    operator.expect(QMessageBox, lambda box: operator.button("Keep editing", box).click())
    operator.press("I only want to check a statement…", form)
    assert form.isVisible()
    form.hide()
