"""Long work off the GUI thread, with progress and Cancel."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from PySide6.QtCore import QAbstractEventDispatcher, QObject, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from core.errors import Cancelled, Refusal
from core.watch import Watch
from operator_app.gui.parts.widgets import Label, button, row

Result = TypeVar("Result")
POLL_MS = 20
# Python runs one thread at a time, so work steps aside while the window is busy.
WORK_SLICE_S = 0.002
STEP_ASIDE_S = 0.02


@dataclass
class _Job:
    on_done: Callable[[Any], object]
    on_refusal: Callable[[Refusal], object]
    stop: threading.Event = field(default_factory=threading.Event)
    thread: threading.Thread | None = None
    fraction_done: float = 0.0
    result: Any = None
    error: BaseException | None = None


class Runner(QObject):
    """Runs one job at a time. A new job cancels the old one, whose result is dropped."""

    started = Signal(str)
    progressed = Signal(float)
    ended = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        self._threads: list[threading.Thread] = []
        self._timer = QTimer(self, interval=POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._window_idle = threading.Event()

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(
        self,
        title: str,
        work: Callable[[Watch], Result],
        on_done: Callable[[Result], object],
        on_refusal: Callable[[Refusal], object],
    ) -> None:
        """Runs `work` on a new thread.

        `on_done` or `on_refusal` is then called on the GUI thread.
        """
        self.cancel()
        self._job = job = _Job(on_done, on_refusal)
        job.thread = threading.Thread(target=self._run, args=(job, work), daemon=True)
        self._threads = [thread for thread in self._threads if thread.is_alive()] + [job.thread]
        dispatcher = QAbstractEventDispatcher.instance()
        dispatcher.awake.connect(self._on_awake)
        dispatcher.aboutToBlock.connect(self._on_idle)
        self._timer.start()
        self.started.emit(title)
        job.thread.start()

    def cancel(self) -> None:
        if self._job:
            self._job.stop.set()
            self._end()

    def close(self) -> None:
        """Cancels the job and waits for every thread.

        A solver that is still running when Python exits would crash it.
        """
        self.cancel()
        for thread in self._threads:
            thread.join()

    def _on_awake(self) -> None:
        self._window_idle.clear()

    def _on_idle(self) -> None:
        self._window_idle.set()

    def _run(self, job: _Job, work: Callable[[Watch], object]) -> None:
        slice_ends_s = 0.0

        def cancelled() -> bool:
            """Returns whether to stop. It also pauses the work briefly while the window is busy."""
            nonlocal slice_ends_s
            if not self._window_idle.is_set() and time.monotonic() > slice_ends_s:
                self._window_idle.wait(STEP_ASIDE_S)
                slice_ends_s = time.monotonic() + WORK_SLICE_S
            return job.stop.is_set()

        def on_progress(fraction_done: float) -> None:
            job.fraction_done = fraction_done

        try:
            job.result = work(Watch(cancelled=cancelled, on_progress=on_progress))
        except Cancelled:
            job.stop.set()
        except BaseException as error:  # Raised again on the GUI thread, where it is reported.
            job.error = error

    def _poll(self) -> None:
        """Reports the job's progress or, once its thread has ended, its outcome."""
        job = self._job
        if job is None or job.thread is None:
            return
        if job.thread.is_alive():
            self.progressed.emit(job.fraction_done)
            return
        self._end()
        if isinstance(job.error, Refusal):
            job.on_refusal(job.error)
        elif job.error:
            raise job.error
        elif not job.stop.is_set():
            job.on_done(job.result)

    def _end(self) -> None:
        self._job = None
        self._timer.stop()
        dispatcher = QAbstractEventDispatcher.instance()
        dispatcher.awake.disconnect(self._on_awake)
        dispatcher.aboutToBlock.disconnect(self._on_idle)
        self._window_idle.set()
        self.ended.emit()


class ProgressStrip(QWidget):
    """Shows a runner's job while there is one."""

    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self.title = Label()
        self.bar = QProgressBar(textVisible=False, maximum=100)
        self.bar.setFixedSize(180, 12)
        self.bar.setAccessibleName("Progress")
        self.cancel_button = button("Cancel", runner.cancel)
        self.setLayout(row(self.title, self.bar, self.cancel_button))
        runner.started.connect(self._begin)
        runner.progressed.connect(self._advance)
        runner.ended.connect(self.hide)
        self.hide()

    def _begin(self, title: str) -> None:
        self.title.setText(title)
        self.bar.setValue(0)
        self.show()

    def _advance(self, fraction_done: float) -> None:
        self.bar.setValue(round(100 * fraction_done))
