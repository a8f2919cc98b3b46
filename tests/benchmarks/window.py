"""The window with a day's trucks: frames while moving about, and pauses while planning."""

import gc
import statistics
import sys
import time
from dataclasses import replace
from datetime import date
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication

from core.day import Roster
from core.models import MODELS
from operator_app.__main__ import OBJECTS_BETWEEN_COLLECTIONS
from operator_app.desk.desk import Desk
from operator_app.gui.window import MainWindow
from tests.benchmarks.measuring import ZONE, day, once, print_header, print_row


def measure(folder):
    print(once(folder, module=__name__).out, end="")


def opened(ledger):
    window = MainWindow(Desk(ledger), QSettings(f"{ledger}.ini", QSettings.Format.IniFormat))
    window.resize(1920, 1050)
    window.show()
    gc.freeze()
    return window


def longest_pause_ms(window, start):
    """From `start` until all that it caused is on the screen."""
    beats, loop, timer = [], QEventLoop(), QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    idle_beats = 0

    def beat():
        nonlocal idle_beats
        beats.append(time.perf_counter())
        if len(beats) == 1:
            start()
        busy = window.session.runner.busy or window.plan_page.is_refreshing
        idle_beats = 0 if busy else idle_beats + 1
        if idle_beats > 10:
            loop.quit()

    timer.timeout.connect(beat)
    timer.start()
    loop.exec()
    timer.stop()
    return 1000 * max(b - a for a, b in pairwise(beats))


def frames_ms(steps):
    times = []
    for step in steps:
        began_s = time.perf_counter()
        step()
        QApplication.processEvents()
        QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - began_s))
    return f"median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms"


def main(folder):
    ledger = folder / "window.sqlite"
    ledger.unlink(missing_ok=True)
    desk = Desk(ledger)
    desk.save_terms(replace(desk.terms(), timezone=ZONE, max_platoon=3))
    window = opened(ledger)
    session, plot = window.session, window.plan_page.timeline.plot
    session.go_to(date(2026, 3, 2))
    longest_pause_ms(window, lambda: session.edit("import", Roster(tuple(day(mixed=True)))))
    print_header(f"The window, 3,500 trips, on Qt's {QApplication.platformName()} platform", "Time")
    for model in MODELS:
        longest_pause_ms(
            window,
            lambda model=model: session.choose(replace(session.standing.choices, model=model)),
        )
        print_row(
            f"longest pause while planning, {model}",
            f"{longest_pause_ms(window, session.plan):.0f} ms",
        )
    print_row("pan, a frame", frames_ms([lambda: plot.scroll_to(plot.top_row + 7)] * 200))
    zooming = [lambda: plot.zoom(1 / 1.1)] * 55 + [lambda: plot.zoom(1.1)] * 55
    print_row("zoom to the whole day and back, a frame", frames_ms(zooming))
    window.close()


if __name__ == "__main__":
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    app = QApplication([])
    main(Path(sys.argv[1]))
