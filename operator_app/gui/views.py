"""The window's tabs. Each but the first is loaded and built when it is first wanted."""

from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QSettings, QSignalBlocker
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from operator_app.gui.plan.page import PlanPage
from operator_app.gui.session import Session

if TYPE_CHECKING:
    from operator_app.gui.compare.page import ComparePage
    from operator_app.gui.ledger.page import LedgerPage
    from operator_app.gui.ledger.scores_page import ScoresPage
    from operator_app.gui.study.page import StudyPage

Page = TypeVar("Page", bound=QWidget)
_TITLES = ("Plan", "Compare", "Ledger", "Scores", "Study")


class Views(QTabWidget):
    """`settings` keep the open tab and the sizes of the panes."""

    def __init__(self, session: Session, plan: PlanPage, settings: QSettings) -> None:
        super().__init__(documentMode=True)
        self._session, self.plan, self._settings = session, plan, settings
        self.addTab(plan, _TITLES[0])
        for title in _TITLES[1:]:
            self.addTab(QWidget(), title)
        self.currentChanged.connect(self._follow)

    @cached_property
    def compare(self) -> "ComparePage":
        from operator_app.gui.compare.page import ComparePage

        page = ComparePage(self._session)
        page.adopted.connect(self.show_plan)
        return self._put("Compare", page)

    @cached_property
    def ledger(self) -> "LedgerPage":
        from operator_app.gui.ledger.page import LedgerPage

        return self._put("Ledger", LedgerPage(self._session))

    @cached_property
    def scores(self) -> "ScoresPage":
        from operator_app.gui.ledger.scores_page import ScoresPage

        return self._put("Scores", ScoresPage(self._session))

    @cached_property
    def study(self) -> "StudyPage":
        from operator_app.gui.study.page import StudyPage

        return self._put("Study", StudyPage(self._session))

    def show_plan(self) -> None:
        self.setCurrentWidget(self.plan)

    def begin_search(self) -> None:
        """In the open view, or in the plan if that view has nothing to search."""
        match _TITLES[self.currentIndex()]:
            case "Ledger":
                box = self.ledger.truck
            case "Scores":
                box = self.scores.filter
            case _:
                self.show_plan()
                box = self.plan.roster.filter
        box.setFocus()
        box.selectAll()

    def recall_layout(self) -> None:
        self._recall_panes(self.plan)
        if str(tab := self._settings.value("tab", 0)).isdigit():
            self.setCurrentIndex(int(str(tab)))

    def remember_layout(self) -> None:
        self._settings.setValue("tab", self.currentIndex())
        for each in self.findChildren(QSplitter):
            self._settings.setValue(f"splitters/{each.objectName()}", each.saveState())

    def _recall_panes(self, page: QWidget) -> None:
        for each in page.findChildren(QSplitter):
            if state := self._settings.value(f"splitters/{each.objectName()}"):
                each.restoreState(state)

    def _follow(self, index: int) -> None:
        page = getattr(self, _TITLES[index].lower())
        self.plan.do.set_in_view(page is self.plan)

    def _put(self, title: str, page: Page) -> Page:
        """In place of the blank that has stood in its tab."""
        self._recall_panes(page)
        index = _TITLES.index(title)
        with QSignalBlocker(self):
            # Ahead of the blank's removal, which would otherwise show a neighbouring view.
            self.insertTab(index, page, title)
            if self.currentIndex() == index + 1:
                self.setCurrentIndex(index)
            if blank := self.widget(index + 1):
                self.removeTab(index + 1)
                blank.deleteLater()
        return page
