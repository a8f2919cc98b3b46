"""The steps of getting paid: what is open, what has been recorded, and who is overdue."""

from PySide6.QtWidgets import QTabWidget

from core.errors import Refusal
from core.money import money
from core.payments.owed import OpenTransfer
from operator_app.desk.payments import recording
from operator_app.gui.formats import money_text, number_text
from operator_app.gui.ledger.amending import ReversalForm
from operator_app.gui.month_end.bank import import_bank_file
from operator_app.gui.month_end.payment_forms import PaidForm, WriteOffForm
from operator_app.gui.month_end.step import StepPanel
from operator_app.gui.parts.whole_names import WholeNamesView
from operator_app.gui.parts.widgets import button, filter_box
from operator_app.gui.session import Session
from operator_app.reports.payments import owed_report
from operator_app.reports.table import Heading, Table


class _TransfersPanel(StepPanel):
    """A step whose table lists open transfers by reference, to be paid or written off."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.paid_button = button("Paid…", lambda: self._ask(PaidForm), primary=True)
        self.write_off_button = button("Write off…", lambda: self._ask(WriteOffForm))
        self.table.picked.connect(self.enable_buttons)

    def show_transfers(self, table: Table, items: list[OpenTransfer]) -> None:
        self.table.rows.show_table(table, [item.transfer.reference for item in items])

    def enable_buttons(self) -> None:
        self.paid_button.setEnabled(self.selected_transfer() is not None)
        self.write_off_button.setEnabled(self.selected_transfer() is not None)

    def selected_transfer(self) -> OpenTransfer | None:
        selected = self.table.selected_keys()
        if not selected:
            return None
        items = self.month.owed.items
        return next((item for item in items if item.transfer.reference in selected), None)

    def _ask(self, kind: type[PaidForm | WriteOffForm]) -> None:
        item = self.selected_transfer()
        if item is None:
            raise Refusal("Select a transfer first.")
        form = kind(self, self.session.desk, item)
        if form.ask():
            self.announce(form.report)
        else:
            self.session.look_for_outside_changes()


class PaymentsPanel(_TransfersPanel):
    title = "Record payments"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.carried = WholeNamesView("Carried amounts")
        self.recorded = WholeNamesView("Recorded payments")
        self.recorded.setSelectionMode(self.recorded.SelectionMode.SingleSelection)
        self.reverse_button = button("Reverse…", self._reverse)
        self.filter = filter_box("Company or reference", self._filter)
        self.filter.setMinimumWidth(220)
        self.tabs = QTabWidget()
        for view in (self.table, self.carried, self.recorded):
            self.tabs.addTab(view, view.accessibleName())
        self.tabs.currentChanged.connect(self.enable_buttons)
        self.recorded.picked.connect(self.enable_buttons)
        self.arrange(
            self.paid_button,
            button("Import a bank file…", lambda: import_bank_file(self, session)),
            self.write_off_button,
            self.reverse_button,
            self.filter,
            body=self.tabs,
        )

    def refresh(self) -> None:
        owed = self.month.owed
        text = "Select a transfer to record its payment. The lists cover every closed period."
        self.explanation.say(f"{text}\n{owed_report.terminal_text(owed, number_text)}".strip())
        items = owed_report.items_table(owed, self.month.today)
        self.show_transfers(items.without_keys({"overdue"}), owed.items)
        self.carried.rows.show_table(owed_report.carried_table(owed))
        payments = owed_report.payments_table(owed).without_keys({"number"})
        newest_first = Table(payments.title, payments.headings, payments.rows[::-1])
        self.recorded.rows.show_table(newest_first, [each.id for each in reversed(owed.payments)])
        for index, (title, listed) in enumerate(
            (("Open", owed.items), ("Carried", owed.carried), ("Recorded", owed.payments))
        ):
            self.tabs.setTabText(index, f"{title} ({len(listed)})")
        self.enable_buttons()

    def selected_transfer(self) -> OpenTransfer | None:
        return super().selected_transfer() if self.tabs.currentWidget() is self.table else None

    def enable_buttons(self) -> None:
        super().enable_buttons()
        selected = self.recorded.selected_keys()
        self.reverse_button.setEnabled(
            self.tabs.currentWidget() is self.recorded
            and any(each.id in selected and not each.undoing for each in self.month.owed.payments)
        )

    def _filter(self, text: str) -> None:
        for view in (self.table, self.carried, self.recorded):
            view.rows.set_filter(text)
        self.enable_buttons()

    def _reverse(self) -> None:
        desk, owed = self.session.desk, self.month.owed
        (payment_id,) = self.recorded.selected_keys()
        payment = next(each for each in owed.payments if each.id == payment_id)
        transfer = owed.transfers[payment.reference]
        prompt = (
            f"The {payment.kind} of {money_text(payment.amount)} {owed.currency} from "
            f"{owed.names[transfer.payer_id]} to {owed.names[transfer.payee_id]} is cancelled, "
            "and its amount is open again. Nothing is deleted. "
        )
        form = ReversalForm(
            self,
            f"Reverse {payment.kind} {payment.id}",
            prompt,
            lambda reason: recording.reverse_payment(desk, payment.id, reason),
        )
        if form.ask():
            self.announce(f"The {payment.kind} is reversed, and its amount is open again.")


class OverduePanel(_TransfersPanel):
    title = "See who is overdue"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.arrange(self.paid_button, self.write_off_button)

    def refresh(self) -> None:
        month = self.month
        self.explanation.say(
            "A transfer is overdue from the day after its due date. Through the terminal, the "
            "next closing brings what is unpaid forward into a new transfer, with a new due date."
        )
        headings = [
            Heading("From", key="from"),
            Heading("To", key="to"),
            Heading("Reference"),
            Heading(f"Open {month.owed.currency}", "money"),
            Heading("Due"),
            Heading("Days late", "count"),
        ]
        rows = [
            (
                item.payer,
                item.payee,
                item.transfer.reference,
                money(item.open),
                str(item.transfer.due_on),
                (month.today - item.transfer.due_on).days,
            )
            for item in month.overdue
        ]
        self.show_transfers(Table("Overdue", headings, rows), month.overdue)
        self.table.setVisible(bool(rows))
        self.enable_buttons()
