"""Working the Gate view with the keyboard alone."""

from datetime import timedelta

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.times import local_time
from operator_app.gui.tasks import Runner


class Clerk:
    def __init__(self, operator):
        self.operator = operator

    @property
    def page(self):
        return self.operator.window.gate_page

    def open_gate(self):
        self.operator.focus()
        self.key("F2")

    def key(self, name):
        shift, _, name = name.rpartition("+")
        held = Qt.KeyboardModifier.ShiftModifier if shift else Qt.KeyboardModifier.NoModifier
        target = QApplication.focusWidget() or self.operator.window
        QTest.keyClick(target, getattr(Qt.Key, f"Key_{name}"), held)
        self.operator.settle()
        self.operator.settle()

    def burst(self, *plates, into=None):
        """As a scanner types: with no pause in which any work could end."""
        for plate in plates:
            for character in plate:
                QTest.keyClick(into or QApplication.focusWidget(), character)
            QTest.keyClick(into or QApplication.focusWidget(), Qt.Key.Key_Return)

    def scan(self, *plates):
        self.burst(*plates)
        self.operator.settle()

    def set_clock(self, minute, seconds=0):
        self.operator.clock = local_time(minute, "UTC") + timedelta(seconds=seconds)

    def wait_for(self, minute):
        """Moves the clock, and waits until the view's own timer has noticed."""
        self.set_clock(minute, 1)
        work = self.page.work
        work.findChild(QTimer, options=Qt.FindChildOption.FindDirectChildrenOnly).setInterval(5)
        self.until(lambda: work.standing and work.standing.now_min == minute)
        self.operator.settle()

    def until(self, condition):
        self.operator.qtbot.waitUntil(lambda: bool(condition()), timeout=30_000)

    def kill_and_start(self):
        """Drops the window without any of its closing code, and opens another."""
        window = self.operator.window
        for timer in window.findChildren(QTimer):
            timer.stop()
        for runner in window.findChildren(Runner):
            runner.close()
        window.hide()
        window.deleteLater()
        self.operator.qtbot.wait(1)
        self.operator._open()

    def read(self, name):
        shown = getattr(self.page, name)
        return [shown.item(row).text().replace("\xa0", " ") for row in range(shown.count())]

    @property
    def waiting(self):
        return [text.split(" · ")[0] for text in self.read("waiting")]

    @property
    def gate(self):
        return self.page.work.standing.snapshot.gate
