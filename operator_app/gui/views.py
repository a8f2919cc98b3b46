"""The window's tabs. Each but the first is loaded and built when it is first wanted."""

from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QSettings, QSignalBlocker, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from core.periods import Period
from operator_app.gui.gate.lookout import LOOK_MS, Lookout
from operator_app.gui.parts.widgets import button
from operator_app.gui.plan.page import PlanPage
from operator_app.gui.session import Session

if TYPE_CHECKING:
    from operator_app.gui.compare.page import ComparePage
    from operator_app.gui.gate.page import GatePage
    from operator_app.gui.ledger.page import LedgerPage
    from operator_app.gui.ledger.scores_page import ScoresPage
    from operator_app.gui.month_end.page import MonthEndPage
    from operator_app.gui.study.page import StudyPage

Page = TypeVar("Page", bound=QWidget)
_TITLES = ("Plan", "Compare", "Ledger", "Scores", "Study", "Gate")
_GATE_TAB = _TITLES.index("Gate")
MONTH_END = "Month's end"


class Views(QTabWidget):
    """Holds the views. The tabs of the Gate and the month's end appear when first used.

    The open tab and the sizes of the panes are remembered in `settings`.
    """

    def __init__(
        self,
        session: Session,
        plan: PlanPage,
        settings: QSettings,
        gate_offers: tuple[QAction, QAction],
    ) -> None:
        super().__init__(documentMode=True)
        self._session = session
        self.plan = plan
        self._settings = settings
        self.addTab(plan, _TITLES[0])
        for title in _TITLES[1:_GATE_TAB]:
            self.addTab(QWidget(), title)
        self.currentChanged.connect(self._on_tab_opened)
        self._gate_offers = gate_offers
        self.built_gate: GatePage | None = None
        self.gate_button = button("Open the gate", self.show_gate)
        self.gate_button.setToolTip("Check trucks in, and call platoons as they come (F2)")
        self.lookout = Lookout(session, self)
        self.lookout.found.connect(lambda: self.gate)

    @cached_property
    def compare(self) -> "ComparePage":
        from operator_app.gui.compare.page import ComparePage

        page = ComparePage(self._session)
        page.adopted.connect(self.show_plan)
        return self._install_page("Compare", page)

    @cached_property
    def ledger(self) -> "LedgerPage":
        from operator_app.gui.ledger.page import LedgerPage

        page = LedgerPage(self._session)
        page.month_end_wanted.connect(self.show_month_end)
        return self._install_page("Ledger", page)

    @cached_property
    def month_end(self) -> "MonthEndPage":
        from operator_app.gui.month_end.page import MonthEndPage

        page = MonthEndPage(self._session, self.show_plan, self.show_gate)
        self.addTab(page, MONTH_END)
        return page

    @cached_property
    def scores(self) -> "ScoresPage":
        from operator_app.gui.ledger.scores_page import ScoresPage

        return self._install_page("Scores", ScoresPage(self._session))

    @cached_property
    def study(self) -> "StudyPage":
        from operator_app.gui.study.page import StudyPage

        return self._install_page("Study", StudyPage(self._session))

    @property
    def gate(self) -> "GatePage":
        if self.built_gate is None:
            from operator_app.gui.gate.page import GatePage

            self.lookout.timer.stop()
            self.gate_button.hide()
            self._settings.setValue("uses the gate", True)
            self.built_gate = GatePage(self._session, *self._gate_offers)
            self._install_page("Gate", self.built_gate)
        return self.built_gate

    def show_gate(self) -> None:
        self.setCurrentWidget(self.gate)
        self.gate.setFocus()

    def show_month_end(self, period: Period | None = None) -> None:
        if period:
            self.month_end.show_period(period)
        self.setCurrentWidget(self.month_end)

    def show_plan(self) -> None:
        self.setCurrentWidget(self.plan)

    def begin_search(self) -> None:
        """Puts the cursor in the open view's search box, or in the Plan view's if it has none."""
        match self.tabText(self.currentIndex()):
            case "Ledger":
                box = self.ledger.truck
            case "Scores":
                box = self.scores.filter
            case "Gate":
                box = self.gate.check_in.line
            case title if title == MONTH_END:
                box = self.month_end.open_payments().filter
            case _:
                self.show_plan()
                box = self.plan.roster.filter
        box.setFocus()
        box.selectAll()

    def recall_layout(self) -> None:
        self._recall_panes(self.plan)
        tab = str(self._settings.value("tab", 0))
        if tab == str(_GATE_TAB):
            self.show_gate()
        elif tab.isdigit():
            self.setCurrentIndex(int(tab))
        if self._settings.contains("uses the gate"):
            # It may have a file to watch, but must not hold up the window's start.
            QTimer.singleShot(LOOK_MS, self, lambda: self.gate)

    def remember_layout(self) -> None:
        title = self.tabText(self.currentIndex())
        self._settings.setValue("tab", _TITLES.index("Ledger" if title == MONTH_END else title))
        for splitter in self.findChildren(QSplitter):
            self._settings.setValue(f"splitters/{splitter.objectName()}", splitter.saveState())

    def _recall_panes(self, page: QWidget) -> None:
        for splitter in page.findChildren(QSplitter):
            if state := self._settings.value(f"splitters/{splitter.objectName()}"):
                splitter.restoreState(state)

    def _on_tab_opened(self, index: int) -> None:
        """Builds the opened tab's view if need be, and tells the plan's actions whether it is in
        view.
        """
        title = self.tabText(index)
        page = self.month_end if title == MONTH_END else getattr(self, title.lower())
        self.plan.do.set_in_view(page is self.plan)

    def _install_page(self, title: str, page: Page) -> Page:
        """Puts the page in its tab, replacing the blank widget that stood there, and returns it."""
        self._recall_panes(page)
        index = _TITLES.index(title)
        with QSignalBlocker(self):
            # Ahead of the blank's removal, which would otherwise show a neighbouring view.
            self.insertTab(index, page, title)
            if index != _GATE_TAB and (blank := self.widget(index + 1)):
                if self.currentWidget() is blank:
                    self.setCurrentIndex(index)
                self.removeTab(index + 1)
                blank.deleteLater()
        return page
