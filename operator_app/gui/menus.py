"""The menu bar."""

from functools import partial
from typing import TYPE_CHECKING, get_args

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from operator_app import VERSION
from operator_app.gui import backups
from operator_app.gui.editors.companies import CompaniesForm
from operator_app.gui.editors.routes import import_roads
from operator_app.gui.editors.terms import edit_terms
from operator_app.gui.parts.actions import action
from operator_app.gui.parts.widgets import tell
from operator_app.gui.theme import ThemeName

if TYPE_CHECKING:
    from operator_app.gui.window import MainWindow

Key = QKeySequence.StandardKey
_STEPS = """1. Import the waiting trucks, or add them one by one.
2. Pick a model, and press Plan departures. Compare shows what each model gives.
3. Select a truck to see its payment and its other options.
4. When the day changes, select trucks and press Delay, No-show or Send alone. Pin the platoons \
that must stay, and plan again.
5. Print the board, and book the departures as they leave.
6. At the month's end, open Ledger: verify, close the period and export the statements."""


def add_menus(window: "MainWindow") -> None:
    page, session, do = window.plan_page, window.session, window.plan_page.do
    real_desk, tabs = window.practice.real_desk, window.tabs
    make = partial(action, window)
    leave = make("Quit", window.close, "Ctrl+Q")
    about = make("About Platoon Desk", lambda: _about(window))
    leave.setMenuRole(QAction.MenuRole.QuitRole)
    about.setMenuRole(QAction.MenuRole.AboutRole)
    menus: dict[str, list[QAction | QMenu | None]] = {
        "&File": [
            window.import_file, window.try_sample, do.template, None,
            do.print, do.export_plan, do.export_roster, None,
            make("Back up the ledger…", lambda: backups.back_up(window, real_desk)),
            make("Restore a backup…", window.restore), None,
            leave,
        ],
        "&Edit": [
            do.undo, do.redo, None,
            page.add_truck, window.paste, window.find_truck, do.remove, None,
            make("Companies…", lambda: CompaniesForm(window, session).ask()),
            _roads(window),
            make("Terms…", lambda: edit_terms(window, session), "Ctrl+,"),
        ],
        "&Plan": [
            do.plan, do.from_now, do.cancel, None,
            do.delay, do.no_show, do.alone, do.pin, None,
            do.book, None,
            page.day_before, page.day_after, page.today,
        ],
        "&View": [
            *(
                make(tabs.tabText(tab), partial(tabs.setCurrentIndex, tab), f"Ctrl+{tab + 1}")
                for tab in range(tabs.count())
            ), None,
            make("Zoom in", page.timeline.zoom_in, ["Ctrl++", "Ctrl+="]),
            make("Zoom out", page.timeline.zoom_out, Key.ZoomOut),
            make("Whole day", page.timeline.show_whole_day, "Ctrl+0"), None,
            page.roster.columns, _themes(window),
        ],
        "&Help": [
            make("A shift in six steps", lambda: tell(window, _STEPS), Key.HelpContents),
            about,
        ],
    }  # fmt: skip
    for title, entries in menus.items():
        menu = window.menuBar().addMenu(title)
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            else:
                menu.addAction(entry.menuAction() if isinstance(entry, QMenu) else entry)


def _roads(window: "MainWindow") -> QMenu:
    menu = QMenu("Roads", window)
    menu.addAction(window.plan_page.edit_roads)
    menu.addAction(action(window, "Import places…", lambda: import_roads(window, window.session)))
    return menu


def _themes(window: "MainWindow") -> QMenu:
    menu, group = QMenu("Theme", window), QActionGroup(window)
    for name in get_args(ThemeName):
        choice = action(window, name.title(), partial(window.use_theme, name))
        choice.setCheckable(True)
        choice.setChecked(name == window.theme)
        menu.addAction(group.addAction(choice))
    return menu


def _about(window: "MainWindow") -> None:
    tell(
        window,
        f"Platoon Desk {VERSION}",
        "Plans truck platoons, shares their savings and keeps the ledger. The models build on "
        "Johansson and Mårtensson, “Game Theoretic Models for Profit-Sharing in Multi-fleet "
        f"Platoons”. Made with Qt, under the LGPL.\n\nLedger: {window.practice.real_desk.path}",
    )
