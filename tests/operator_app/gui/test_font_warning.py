"""The window points out a name that prints as boxes."""

from PySide6.QtWidgets import QDialog

from core.watch import Watch
from operator_app.files.writing.page_layout import PageLayout, Style
from operator_app.gui.dialogs import wait_for
from operator_app.gui.font_warning import font_warnings

# Unicode keeps this from ever being a character, so no system has a font for it.
BOX = "\ufdd0"


def write_pdf(parent, name):
    paper = PageLayout("Statement")
    paper.paragraph(name, Style(9))
    wait_for(parent, "Writing…", lambda _: paper.pdf_bytes(Watch()))


def test_several_files_give_one_warning_once_their_form_has_closed(operator, qtbot):
    with font_warnings():
        form = QDialog(operator.window, modal=True)
        form.show()
        for name in (f"Alfa{BOX}", f"<b>Boreal{BOX}", "Cargo"):
            write_pdf(form, name)
        qtbot.wait(300)
        assert operator.messages == []
        form.close()
        qtbot.waitUntil(lambda: bool(operator.messages))
        qtbot.wait(300)
    warning = operator.messages.pop()
    assert f"Alfa{BOX}" in warning
    assert f"<b>Boreal{BOX}" in warning
    assert "Install a font" in warning
    assert "Cargo" not in warning
