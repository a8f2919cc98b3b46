"""The line that says which platoons were kept for their slips, and offers to plan all afresh."""

from functools import partial

from PySide6.QtWidgets import QWidget

from core.issued.afresh import Afresh, weigh_afresh
from core.standing import Standing
from core.watch import Watch
from operator_app.desk import days
from operator_app.desk.stopwatch import limited
from operator_app.gui.dialogs import confirm, wait_for
from operator_app.gui.formats import number_text
from operator_app.gui.parts.actions import ActionButton, action
from operator_app.gui.parts.widgets import Label, row
from operator_app.gui.session import Session
from operator_app.gui.tasks import Runner
from operator_app.reports.keeping_report import afresh_text, kept_text


def _weigh(standing: Standing, now_min: int | None, watch: Watch) -> Afresh:
    time_limit = partial(limited, time_limit_s=standing.choices.time_limit_s)
    return weigh_afresh(standing, now_min, watch, time_limit)


def _inputs(standing: Standing, now_min: int | None) -> tuple[object, ...]:
    """Returns all that the weighing depends on."""
    day = standing.day
    choices = standing.terms, standing.choices, now_min
    return day.plan_token, day.told, standing.waiting, standing.pins, choices


class AfreshLine(QWidget):
    """Weighs a fresh plan on a runner of its own, so that printing and booking need not wait."""

    def __init__(self, page: QWidget, session: Session) -> None:
        super().__init__()
        self._session = session
        self._runner = Runner(self)
        self._weighed_for: tuple[object, ...] = ()
        self._afresh: Afresh | None = None
        self.plan_afresh = action(
            page, "Plan all afresh…", self._ask, "Ctrl+F5", "Give up the platoons that were kept"
        )
        self.label = Label(wrap=True)
        self.setLayout(row(self.label, ActionButton(self.plan_afresh), grow=self.label))
        session.runner.started.connect(self.refresh)
        session.runner.ended.connect(self.refresh)

    def refresh(self) -> None:
        session = self._session
        standing, now_min = session.standing, session.now_min
        is_on_offer = bool(standing.kept) and not standing.why_out_of_date
        self.setVisible(bool(standing.kept))
        self.plan_afresh.setEnabled(is_on_offer and not session.runner.busy)
        if not self.plan_afresh.isEnabled():
            self._runner.cancel()
            self._weighed_for, self._afresh = (), None
            self._say("")
        elif _inputs(standing, now_min) != self._weighed_for:
            self._weighed_for, self._afresh = _inputs(standing, now_min), None
            self._say("Working out what planning all afresh would gain…")
            work = partial(_weigh, standing, now_min)
            self._runner.start("Weighing…", work, self._show, lambda why: self._say(str(why)))

    def _say(self, text: str) -> None:
        standing = self._session.standing
        self.label.say(f"{kept_text(standing)} {text}".rstrip() if standing.kept else "")

    def _show(self, afresh: Afresh) -> None:
        self._afresh = afresh
        self._say(afresh_text(afresh, self._session.standing.terms.currency, number_text))

    def _ask(self) -> None:
        session = self._session
        # Another window may have printed or booked, and the clock may have moved on.
        session.catch_up()
        standing = days.survey(session.desk, session.standing.day, session.standing.choices)
        now_min, afresh = session.now_min, self._afresh
        if afresh is None or _inputs(standing, now_min) != self._weighed_for:
            afresh = wait_for(self, "Planning…", partial(_weigh, standing, now_min))
        consequences = afresh_text(afresh, standing.terms.currency, number_text)
        explanation = f"{consequences} Booked and pinned departures stay. It cannot be undone."
        if confirm(self, "Plan all afresh?", explanation, "Plan afresh"):
            session.adopt(standing, afresh.plan)
