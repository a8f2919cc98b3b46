"""Choosing a printer, and sending pages to it."""

from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from core.errors import Cancelled, Refusal
from operator_app.files.writing.page_layout import PageLayout
from operator_app.gui.dialogs import wait_for

# Parts of the dialog that Qt draws on Linux, by their names there. The print server applies these
# choices after the pages are sent, so it would cut a range that was cut already.
_SERVER_CHOICES = "pagesRadioButton", "pagesLineEdit", "pageSetLabel", "pageSetCombo"
# Qt offers this group there even when the option of page ranges is off.
_ALL_PAGE_CHOICES = "gbPrintRange"


def send_to_printer(parent: QWidget, paper: PageLayout, *, whole: bool) -> None:
    """Asks for a printer and prints. `whole` forbids a range of pages. May raise Cancelled."""
    printer, pages = QPrinter(QPrinter.PrinterMode.HighResolution), len(paper.pages)
    printer.setFullPage(True)
    printer.setDocName(paper.title)
    paper.set_up(printer)
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, pages)
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, not whole)
    _remove_choices(dialog, (_ALL_PAGE_CHOICES,) if whole else _SERVER_CHOICES)
    if not dialog.exec():
        raise Cancelled
    every_page = range(1, pages + 1)
    numbers = range(printer.fromPage() or 1, min(printer.toPage() or pages, pages) + 1)
    # Another system's dialog may offer ranges all the same.
    if whole and (numbers != every_page or len(printer.pageRanges().toRangeList()) > 1):
        raise Refusal(
            "Nothing was printed, since slips cannot be printed by page range. Select the trucks "
            "instead, or print all pages."
        )
    wait_for(parent, "Printing…", lambda watch: paper.print_on(printer, numbers, watch))
    if printer.printerState() in (QPrinter.PrinterState.Error, QPrinter.PrinterState.Aborted):
        raise Refusal("The printer did not finish. Check it and print again, or save a PDF.")


def _remove_choices(dialog: QPrintDialog, names: tuple[str, ...]) -> None:
    """Moves these parts into a hidden widget. If merely hidden, Qt would show them again."""
    hidden = QWidget(dialog)
    hidden.hide()
    for name in names:
        if choice := dialog.findChild(QWidget, name):
            choice.setParent(hidden)
