"""Recording a payment, and writing off what is open."""

from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from core.errors import Refusal
from core.money import money, to_hundredths
from core.payments.owed import OpenTransfer
from core.payments.records import TERMINAL_ID, Payment
from operator_app.desk.desk import Desk, today
from operator_app.desk.payments import recording
from operator_app.gui.dialogs import Form, wait_for
from operator_app.gui.formats import decimal_mark, money_text, typed_number
from operator_app.gui.parts.widgets import DayEdit, Label, row
from operator_app.reports.payments import owed_report


class _TransferForm(Form):
    """A form about one open transfer. Once it is accepted, `report` says what was recorded."""

    def __init__(self, parent: QWidget, title: str, verb: str, desk: Desk, item: OpenTransfer):
        super().__init__(parent, title, verb)
        self._desk = desk
        self._item = item
        self._terms = desk.terms()
        self.report = ""
        self.heading = Label(
            f"From {item.payer}\nTo {item.payee}\n{money_text(item.open)} {self._terms.currency} "
            f"is open on {item.transfer.reference}.",
            "heading",
            wrap=True,
        )
        self.setMinimumWidth(620)

    def record(self, store: Callable[[], Payment]) -> None:
        """Calls `store`, unless another window has changed what the form shows as open."""
        desk, item = self._desk, self._item

        def work() -> str:
            owed = recording.owed(desk)
            open_now = owed.open_on(owed.transfer_called(item.transfer.reference))
            if open_now != item.open:
                raise Refusal(
                    f"This transfer has changed meanwhile, and {money(max(0, open_now))} is open "
                    "now. Nothing was recorded. Cancel, and look at the list again."
                )
            payment = store()
            return owed_report.recorded_text(recording.owed(desk), payment)

        self.report = wait_for(self, "Recording…", lambda _: work(), cancellable=False)


class PaidForm(_TransferForm):
    def __init__(self, parent: QWidget, desk: Desk, item: OpenTransfer) -> None:
        super().__init__(parent, "Record a payment", "Record", desk, item)
        self.amount = QLineEdit(str(money(item.open)).replace(".", decimal_mark()))
        self.amount.selectAll()
        self.day = DayEdit("Paid on")
        self.day.day = today(self._terms)
        fields = QFormLayout()
        fields.addRow(f"Amount, {self._terms.currency}", self.amount)
        fields.addRow("Paid on", self.day)
        note = "A part may be paid. A wrong payment can be reversed, under Recorded."
        self.arrange(self.heading, fields, Label(note, "faint", wrap=True))

    def commit(self) -> None:
        amount = typed_number(self.amount.text(), "Amount")
        if not 0 < amount <= money(recording.LARGEST_AMOUNT) or amount != round(amount, 2):
            raise Refusal("Amount: write what was paid, above zero and with at most two decimals.")
        reference, day = self._item.transfer.reference, self.day.day
        self.record(lambda: recording.pay(self._desk, reference, to_hundredths(amount), day))


class WriteOffForm(_TransferForm):
    def __init__(self, parent: QWidget, desk: Desk, item: OpenTransfer) -> None:
        super().__init__(parent, "Write off", "Write off", desk, item)
        self.set_enter_accepts(False)
        self.reason = QLineEdit()
        self.reason.setAccessibleName("Reason")
        self.consequence = Label(_consequence(item, self._terms.currency), wrap=True)
        reason = row(Label("Reason"), self.reason, grow=self.reason)
        self.arrange(self.heading, self.consequence, reason)

    def has_changes(self) -> bool:
        return bool(self.reason.text().strip())

    def commit(self) -> None:
        reference, reason = self._item.transfer.reference, self.reason.text()
        self.record(lambda: recording.write_off(self._desk, reference, reason))


def _consequence(item: OpenTransfer, currency: str) -> str:
    amount = f"{money_text(item.open)} {currency}"
    if item.transfer.payee_id == TERMINAL_ID:
        outcome = f"The terminal loses {amount}, and still owes the other companies in full."
    elif item.transfer.payer_id == TERMINAL_ID:
        outcome = f"{item.payee} loses {amount}, which the terminal keeps."
    else:
        outcome = f"{item.payee} loses {amount}."
    return f"{outcome} The write-off and its reason stay in the ledger, even if it is reversed."
