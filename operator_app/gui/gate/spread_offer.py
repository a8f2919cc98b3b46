"""The offer to take how early and late trucks really come as the terms."""

from contextlib import suppress
from dataclasses import replace

from core.errors import Refusal
from operator_app.desk.desk import Desk
from operator_app.gui.gate.work import GateWork
from operator_app.gui.parts.widgets import Banner, button
from operator_app.gui.session import Session
from operator_app.reports.gate.clerk_report import ClerkReport


class SpreadOffer(Banner):
    """Once declined, it stays away until the window is next opened or the ledger is another."""

    def __init__(self, session: Session, work: GateWork) -> None:
        super().__init__(button("Use as terms", self._accept), button("Not now", self._decline))
        self._session = session
        self._work = work
        self._declined_on: Desk | None = None
        work.looked.connect(self._follow)

    def _follow(self) -> None:
        standing = self._work.standing
        if standing and standing.spread and self._declined_on is not self._session.desk:
            self.say(ClerkReport(standing.snapshot, standing.now_min).spread_text(standing.spread))
        else:
            self.say("")

    def _decline(self) -> None:
        self._declined_on = self._session.desk
        self.say("")

    def _accept(self) -> None:
        standing = self._work.standing
        if not standing or not standing.spread:
            return
        early_min, late_min = standing.spread.early_min, standing.spread.late_min

        def store(desk: Desk) -> None:
            terms = replace(desk.terms(), arrives_early_min=early_min, arrives_late_min=late_min)
            desk.save_terms(terms)

        def stored(_: None) -> None:
            with suppress(Refusal):  # The ledger has just gone away, which the next look reports.
                self._session.after_ledger_change()

        self._work.order(store, stored, lambda refusal: self.say(str(refusal)))
