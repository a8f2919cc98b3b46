"""Working the window through its widgets, as an operator would."""

from datetime import datetime

from PySide6.QtCore import QLocale, QPointF, QSettings, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QMessageBox

from core.day import Roster
from operator_app.desk import desk as desk_module
from operator_app.desk.desk import Desk
from operator_app.gui.dialogs import Form
from operator_app.gui.importing.dialog import ImportDialog
from operator_app.gui.tasks import Runner
from operator_app.gui.window import MainWindow

PATIENCE_MS = 60_000


class Operator:
    """A dialog blocks until it is answered, so its answer is given beforehand, to `expect`."""

    def __init__(self, qtbot, desk, folder, monkeypatch):
        self.qtbot, self.folder, self._path = qtbot, folder, desk.path
        self.clock = datetime.fromisoformat("2026-03-02 07:55+01:00")
        self.messages, self.file = [], None
        self._expected, self._answered, self._faults = [], [], []
        operator = self

        class Clock(datetime):
            @classmethod
            def now(cls, zone=None):
                return operator.clock.astimezone(zone)

        monkeypatch.setattr(desk_module, "datetime", Clock)
        for chooser in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, chooser, lambda *_: (str(self.file or ""), ""))
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(self.file or ""))
        QLocale.setDefault(QLocale("en_GB"))
        self._timer = QTimer(interval=5)
        self._timer.timeout.connect(self._look_for_dialog)
        self._timer.start()
        self._open()

    def _open(self):
        settings = QSettings(str(self.folder / "window.ini"), QSettings.Format.IniFormat)
        self.window = MainWindow(Desk(self._path), settings)
        self.page, self.session = self.window.plan_page, self.window.session
        self.window.resize(1366, 700)
        self.window.show()
        self.settle()

    def restart(self):
        self._close()
        self._open()

    def _close(self):
        self.window.close()
        self.window.deleteLater()
        self.qtbot.wait(1)

    def go_home(self):
        self._timer.stop()
        self._close()
        assert (self._expected, self.messages) == ([], [])

    def expect(self, kind, answer=lambda form: form.ok_button.click()):
        self._expected.append((kind, answer))

    def _look_for_dialog(self):
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, Form | QMessageBox) or dialog in self._answered:
            return
        if any(runner.busy for runner in dialog.findChildren(Runner)):
            return
        self._answered.append(dialog)
        if self._expected and isinstance(dialog, self._expected[0][0]):
            answer = self._expected.pop(0)[1]
            QTimer.singleShot(0, lambda: self._answer(dialog, answer))
        else:
            self.messages.append(dialog.text() if isinstance(dialog, QMessageBox) else repr(dialog))
            dialog.done(0)

    def _answer(self, dialog, answer):
        try:
            answer(dialog)
        except BaseException as fault:
            self._faults.append(fault)
        if dialog.isVisible():
            dialog.done(0)

    def settle(self, parent=None):
        """Wait until all work is done and shown."""
        # An edit passes through several queued calls before any work begins.
        for _ in range(5):
            QApplication.processEvents()
        runners = (parent or self.window).findChildren(Runner)
        self.qtbot.waitUntil(
            lambda: not (any(each.busy for each in runners) or self.page.is_refreshing),
            timeout=PATIENCE_MS,
        )
        if self._faults:
            raise self._faults.pop()

    def button(self, text, parent=None):
        buttons = (parent or self.window).findChildren(QAbstractButton)
        return next(each for each in buttons if each.text() == text and each.isVisible())

    def press(self, text, parent=None):
        button = self.button(text, parent)
        assert button.isEnabled(), f"{text} is disabled"
        button.click()
        self.settle(parent)

    def menu(self, text):
        menus = (each.menu() for each in self.window.menuBar().actions())
        entries = [entry for menu in menus for entry in menu.actions()]
        entries += [inner for each in entries if each.menu() for inner in each.menu().actions()]
        entry = next(each for each in entries if each.text() == text)
        assert entry.isEnabled(), f"{text} is disabled"
        entry.trigger()
        self.settle()

    def focus(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def type(self, text):
        """Into whatever has the focus. Tabs and line ends are the keys."""
        keys = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return, "\x1b": Qt.Key.Key_Escape}
        for character in text:
            QTest.keyClick(QApplication.focusWidget(), keys.get(character, character))
            if character in keys:
                self.settle()

    def import_file(self, path, answer=lambda form: form.ok_button.click()):
        self.file = path
        self.expect(ImportDialog, answer)
        self.press("Import…")

    def import_text(self, text, *answer):
        (self.folder / "list.csv").write_bytes(text.encode())
        self.import_file(self.folder / "list.csv", *answer)

    def load(self, rows):
        self.session.edit("import", Roster(tuple(rows)))
        self.settle()

    def plan(self, model=None):
        if model:
            self.page.picker.setCurrentText(model)
        self.press("Plan departures")

    def select(self, *trucks):
        table = self.page.roster.table
        for count, truck in enumerate(trucks):
            index = table.rows.index(column_of(table, "Truck").index(truck), 0)
            table.scrollTo(index)
            keys = Qt.KeyboardModifier.ControlModifier if count else Qt.KeyboardModifier.NoModifier
            QTest.mouseClick(
                table.viewport(), Qt.MouseButton.LeftButton, keys, table.visualRect(index).center()
            )

    def edit(self, truck, title, text, enter="\n"):
        table = self.page.roster.table
        row, titles = column_of(table, "Truck").index(truck), titles_of(table)
        self.focus()
        table.setFocus()
        table.setCurrentIndex(table.rows.index(row, titles.index(title)))
        self.type(text + enter)

    def written(self, item):
        """The texts on the timeline, with their places."""
        self.page.timeline.plot.grab()
        return self.page.timeline.plot.drawn.written[item]

    def click_on_timeline(self, text):
        plot = self.page.timeline.plot
        y_px = dict(self.written("names"))[text].center().y()
        at = plot.mapFromScene(plot.box.mapToScene(QPointF(30, y_px)))
        QTest.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=at)

    def read_payment(self, truck):
        y_px = dict(self.written("names"))[truck].center().y()
        return next(text for text, at in self.written("bars") if at.top() < y_px < at.bottom())

    @property
    def details(self):
        return " ".join(self.page.details.page.toPlainText().split())

    @property
    def platoons(self):
        """From the payments table: the trucks of each platoon in order of name, and its time."""
        table, found = self.page.payments.by_truck, {}
        for label, time, truck in zip(
            *(column_of(table, title) for title in ("Platoon", "Leaves", "Truck")), strict=True
        ):
            found.setdefault((label or truck, time), []).append(truck)
        return {" ".join(sorted(trucks)): time for (_, time), trucks in found.items()}


def titles_of(table):
    return [heading.title for heading in table.rows.table.headings]


def column_of(table, title):
    column = titles_of(table).index(title)
    return [table.rows.display(row, column) for row in range(len(table.rows.order))]
