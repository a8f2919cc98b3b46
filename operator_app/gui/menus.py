"""The menu bar."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple, get_args

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QTabWidget, QWidget

from operator_app import VERSION
from operator_app.desk import spellings
from operator_app.desk.desk import ledger_format
from operator_app.gui.checking.form import CheckForm
from operator_app.gui.dialogs import confirm
from operator_app.gui.editors.companies import CompaniesForm
from operator_app.gui.editors.key import KeyForm
from operator_app.gui.editors.routes import import_roads
from operator_app.gui.editors.terms import edit_terms
from operator_app.gui.parts.actions import action
from operator_app.gui.parts.widgets import tell
from operator_app.gui.plan.page import PlanPage
from operator_app.gui.report import open_report
from operator_app.gui.session import Session
from operator_app.gui.setup.ledgers import Ledgers
from operator_app.gui.theme import ThemeName

Key = QKeySequence.StandardKey
_STEPS = """1. Import the waiting trucks, or add them one by one.
2. Pick a model, and press Plan departures. Compare shows what each model gives.
3. Select a truck to see its payment and its other options.
4. When the day changes, select trucks and press Delay, No-show or Send alone. Pin the platoons \
that must stay, and plan again.
5. Print the board, and book the departures as they leave.
6. When the month is over, View › Month's end leads through closing, statements and payments."""


class WindowActions(NamedTuple):
    """Holds the menu entries that belong to the main window, rather than to a view."""

    import_file: QAction
    paste: QAction
    try_sample: QAction
    try_ferry: QAction
    show_gate: QAction
    show_month_end: QAction
    find_truck: QAction
    back_up: QAction
    restore: QAction
    about: QAction
    themes: QMenu
    ledgers: Ledgers


def add_menus(
    window: QMainWindow, main: WindowActions, session: Session, tabs: QTabWidget, page: PlanPage
) -> None:
    """Fills the menu bar. In the lists of entries, None stands for a separator."""
    do = page.do
    make = partial(action, window)
    leave = make("Quit", window.close, "Ctrl+Q")
    roads = QMenu("Roads", window)
    roads.addAction(page.edit_roads)
    roads.addAction(make("Import places…", lambda: import_roads(window, session)))
    leave.setMenuRole(QAction.MenuRole.QuitRole)
    main.about.setMenuRole(QAction.MenuRole.AboutRole)
    menus: dict[str, list[QAction | QMenu | None]] = {
        "&File": [
            main.import_file, main.try_sample, main.try_ferry, do.template, None,
            do.print, do.export_plan, do.export_roster, None,
            make("Report…", lambda: open_report(window, session)), None,
            main.ledgers.new, main.ledgers.open, main.ledgers.recent, None,
            main.back_up, main.restore, None,
            make("Check statements…", lambda: CheckForm(window).ask()),
            make("Signing key…", lambda: KeyForm(window, session.desk).ask()), None,
            leave,
        ],
        "&Edit": [
            do.undo, do.redo, None,
            page.add_truck, main.paste, main.find_truck, do.remove, None,
            make("Companies…", lambda: CompaniesForm(window, session).ask()),
            make("Forget spellings…", lambda: _forget_spellings(window, session)),
            roads,
            make("Terms…", lambda: edit_terms(window, session), "Ctrl+,"),
            main.ledgers.set_up,
        ],
        "&Plan": [
            do.plan, page.afresh.plan_afresh, do.from_now, do.cancel, None,
            do.delay, do.no_show, do.alone, do.pin, do.make_platoon, None,
            page.answer_driver, page.changes.mark_told, None,
            do.book, do.correct, None,
            page.day_before, page.day_after, page.today,
        ],
        "&View": [
            *(
                make(tabs.tabText(tab), partial(tabs.setCurrentIndex, tab), f"Ctrl+{tab + 1}")
                for tab in range(tabs.count())
            ),
            main.show_gate, main.show_month_end, None,
            make("Zoom in", page.timeline.zoom_in, ["Ctrl++", "Ctrl+="]),
            make("Zoom out", page.timeline.zoom_out, Key.ZoomOut),
            make("Whole day", page.timeline.show_whole_day, "Ctrl+0"), None,
            page.roster.columns, main.themes,
        ],
        "&Help": [
            make("A shift in six steps", lambda: tell(window, _STEPS), Key.HelpContents),
            main.about,
        ],
    }  # fmt: skip
    for title, entries in menus.items():
        menu = window.menuBar().addMenu(title)
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            else:
                menu.addAction(entry.menuAction() if isinstance(entry, QMenu) else entry)


def _forget_spellings(window: QWidget, session: Session) -> None:
    explanation = (
        "You will be asked again about names that look alike. No truck or booking changes."
    )
    if confirm(window, "Forget your answers about spellings?", explanation, "Forget"):
        spellings.forget(session.desk)


def theme_menu(window: QWidget, chosen: str, use: Callable[[str], None]) -> QMenu:
    menu = QMenu("Theme", window)
    group = QActionGroup(window)
    for name in get_args(ThemeName):
        choice = action(window, name.title(), partial(use, name))
        choice.setCheckable(True)
        choice.setChecked(name == chosen)
        menu.addAction(group.addAction(choice))
    return menu


def tell_about(window: QWidget, ledger: Path) -> None:
    tell(
        window,
        f"Platoon Desk {VERSION}",
        "Plans truck platoons, shares their savings and keeps the ledger. The models build on "
        "Johansson and Mårtensson, “Game Theoretic Models for Profit-Sharing in Multi-fleet "
        f"Platoons”. Made with Qt, under the LGPL.\n\n"
        f"Ledger format {ledger_format()}\nLedger: {ledger}",
    )
