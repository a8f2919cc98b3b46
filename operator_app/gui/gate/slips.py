"""Printing the slips of the gate's calls."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from core.errors import Refusal
from core.gate.state import Call
from core.plans import Plan, Verdict
from core.watch import Watch
from operator_app.desk.gate.looking import GateStanding
from operator_app.files.writing.atomic import write_atomically
from operator_app.files.writing.page_layout import PageLayout
from operator_app.files.writing.slips import slips_paper
from operator_app.gui.dialogs import Form, file_to_save, wait_for
from operator_app.gui.parts.widgets import Label, button
from operator_app.gui.plan.printing import send_to_printer
from operator_app.reports.plan_report import counted


def print_call_slips(parent: QWidget, calls: Sequence[Call], standing: GateStanding) -> None:
    """Offers the slips of these calls' trucks to a printer or as a PDF. Refuses no calls at all."""
    if not calls:
        raise Refusal("No truck is called, so there is no slip to print.")
    CallSlipsForm(parent, calls, standing).ask()


class CallSlipsForm(Form):
    def __init__(self, parent: QWidget, calls: Sequence[Call], standing: GateStanding) -> None:
        super().__init__(parent, "Print slips", "Print…")
        self._calls, self._standing = calls, standing
        self.pdf_button = button("Save as PDF…", self._save)
        self.buttons.addButton(self.pdf_button, QDialogButtonBox.ButtonRole.ActionRole)
        slips = counted(sum(len(call.check_ins) for call in calls), "slip")
        self.arrange(Label(f"{slips} for {counted(len(calls), 'call')}, one for each driver."))

    def commit(self) -> None:
        send_to_printer(self, wait_for(self, "Laying out…", self._paper), whole=True)

    def _save(self) -> None:
        path = file_to_save(self, "Save as PDF", "Slips", [".pdf"])
        wait_for(self, "Writing…", lambda w: write_atomically(path, self._paper(w).pdf_bytes(w)))
        self.done(self.DialogCode.Accepted)

    def _paper(self, watch: Watch) -> PageLayout:
        snapshot = self._standing.snapshot
        terms = snapshot.terms
        # A platoon may have been given a lane since its call.
        lane_now = {call.id: call.lane for call in snapshot.gate.calls}
        lanes = {}
        for call in self._calls:
            lane = lane_now.get(call.id) or call.lane
            if lane or terms.lanes:
                lanes.update({trip.id: lane for trip in call.departure.trips})
        departures = tuple(call.departure for call in self._calls)
        verdict = Verdict(is_checked=False)
        plan = Plan(snapshot.model, "best", snapshot.seed, terms, departures, verdict)
        return slips_paper(plan, (), watch, terms, snapshot.register.companies, lanes)
