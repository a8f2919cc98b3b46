"""Only the slips that were printed count as given."""

import pypdf
import pytest
from PySide6.QtGui import QPageRanges
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QMessageBox, QPushButton, QWidget

from operator_app.gui.plan.handouts import PrintForm

HEADER = "truck,company,ready\n"


@pytest.fixture
def gate(operator, tmp_path):
    operator.import_text(HEADER + "".join(f"T {n},Alfa,{8 + n // 2}:00\n" for n in range(20)))
    operator.plan()
    operator.file = tmp_path / "slips.pdf"
    return operator


@pytest.mark.parametrize(
    ("choice", "offered"), [("all_slips", set()), ("board", {"printRange"})], ids=["slips", "board"]
)
def test_qts_own_dialog_offers_only_ranges_that_work(gate, monkeypatch, choice, offered):
    seen = []

    def look(dialog):
        if dialog.findChild(QWidget, "printRange") is not None:
            dialog.show()
            next(b for b in dialog.findChildren(QPushButton) if "Options" in b.text()).click()
            names = "printRange", "pagesRadioButton", "pageSetCombo"
            found = filter(None, (dialog.findChild(QWidget, name) for name in names))
            seen.append({each.objectName() for each in found if each.isVisible()})
            dialog.hide()
        return 0

    monkeypatch.setattr(QPrintDialog, "exec", look)
    gate.expect(PrintForm, lambda form: (getattr(form, choice).click(), form.ok_button.click()))
    gate.press("Print…")
    if not seen:
        pytest.skip("This system has a print dialog of its own.")
    assert seen == [offered]


def test_a_range_of_slips_is_refused_and_none_counts_as_given(gate, monkeypatch):
    def choose_first_page(dialog):
        dialog.printer().setOutputFileName(str(gate.file))
        dialog.printer().setPrintRange(QPrinter.PrintRange.PageRange)
        dialog.printer().setPageRanges(QPageRanges.fromString("1"))
        return 1

    def print_all(form):
        form.all_slips.click()
        form.ok_button.click()
        assert "Select the trucks" in form.fault.text()

    monkeypatch.setattr(QPrintDialog, "exec", choose_first_page)
    gate.expect(PrintForm, print_all)
    gate.press("Print…")
    assert gate.session.standing.day.told == {}
    assert not gate.file.exists()


@pytest.mark.parametrize(("ready", "slips"), [("8:00", 3), ("7:00", 1)], ids=["joins", "alone"])
def test_the_default_includes_a_walk_in(gate, tmp_path, ready, slips):
    gate.expect(PrintForm, lambda form: (form.all_slips.click(), form.pdf_button.click()))
    gate.press("Print…")
    gate.import_text(f"{HEADER}WALK 1,Beta,{ready}\n")
    gate.plan()
    gate.expect(QMessageBox, lambda box: gate.button("Plan afresh", box).click())
    gate.press("Plan all afresh…")
    gate.file = tmp_path / "more.pdf"
    gate.expect(PrintForm, lambda form: form.pdf_button.click())
    gate.press("Print…")
    text = pypdf.PdfReader(gate.file).pages[0].extract_text()
    assert "WALK" in text
    assert text.count(f"0{ready}") == slips
    assert len(gate.session.standing.day.told) == 21
