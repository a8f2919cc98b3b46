"""The lines above the plan: its figures, its verdict, and whatever needs attention."""

from PySide6.QtWidgets import QSizePolicy, QWidget

from core.standing import Standing
from operator_app.gui.formats import number_text, tooltip
from operator_app.gui.parts.widgets import Banner, Label, column, row
from operator_app.reports import plan_report
from operator_app.reports.model_wording import wording

SHOWN_NOTES = 3
HINTED_NOTES = 30


class Headline(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.summary, self.verdict = Label(), Label(wrap=True)
        self.verdict.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.stale = Banner()
        self.notice = Banner(closable=True)
        self._notes: list[str] = []
        figures = row(self.summary, self.verdict, self.stale, grow=self.verdict)
        figures.setStretchFactor(self.stale, 1)
        figures.setSpacing(16)
        # The tables below must not jump under the pointer when the banner comes and goes.
        self.summary.setMinimumHeight(self.fontMetrics().height() + 7)
        self.setLayout(column(figures, self.notice))

    def refresh(self, standing: Standing) -> None:
        plan, reason = standing.plan, standing.why_out_of_date
        figures = plan_report.summary(plan.departures, plan.terms, number_text)
        waiting = f"{plan_report.counted(len(standing.waiting), 'truck')} waiting"
        summary = figures if plan.departures else waiting
        if standing.at_gate:
            summary += f" · {len(standing.at_gate):,} at the gate"
        self.summary.say(summary, "faint" if reason else "heading")
        warning = f"The plan is out of date: {reason}. Plan again to book or print it."
        self.stale.say(warning if reason else "")
        self.verdict.setVisible(not reason)
        current = bool(standing.unbooked) and not reason
        if current and standing.kept and all(each.fixed for each in standing.unbooked):
            self.verdict.say("No truck was free to plan, so nothing was checked.", "faint")
        elif current:
            settled = plan.verdict.equilibrium
            bound = plan_report.bound_text(plan, number_text)
            text = f"{plan_report.verdict_text(plan, number_text)}. {bound}"
            if standing.kept:
                free_trucks = sum(len(each.seats) for each in standing.unbooked if not each.fixed)
                text = f"Among the {plan_report.counted(free_trucks, 'free truck')}: {text}"
            self.verdict.say(f"{'✓' if settled else '!'} {text}", "good" if settled else "bad")
        else:
            done = standing.booked and not (standing.waiting or standing.at_gate or reason)
            self.verdict.say("✓ Everything is booked." if done else "", "good")
        self.verdict.setToolTip(tooltip(wording(plan.model).verdict_hint if current else ""))
        notes = [*(plan_report.warnings(plan) if current else ()), *standing.notes]
        # What the operator has dismissed stays away until there is something else to say.
        if notes != self._notes:
            self._notes = notes
            hidden = len(notes) - SHOWN_NOTES
            more = f" Point here for {hidden} more." if hidden > 0 else ""
            self.notice.setToolTip(tooltip("\n".join(notes[:HINTED_NOTES]) if more else ""))
            self.notice.say(" ".join(notes[:SHOWN_NOTES]) + more)
