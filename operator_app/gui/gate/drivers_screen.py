"""The drivers' screen: a second window, for a monitor in the waiting room."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QFontMetricsF, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from operator_app.desk.gate.looking import GateStanding
from operator_app.gui.parts.widgets import fit_to_screen
from operator_app.reports.screen_report import (
    Kind,
    Notice,
    called_notices,
    time_of_day,
    waiting_notices,
)
from operator_app.reports.slip_wording import slip_wordings

PAGE_MS = 7000
# Sizes are in the pixels of this canvas, which is scaled to the window.
WIDTH_PX, HEIGHT_PX = 1920, 1080
HEADER_PX, GAP_PX, INSET_PX = 84, 4, 16
CALLED_ROW_PX, CALLED_PLATE_WIDTH_PX = 82, 620
WAITING_ROW_PX, WAITING_COLUMNS = 123, 3
PLATE_TYPE_PX, CALLED_TYPE_PX, SMALL_TYPE_PX, SMALLEST_TYPE_PX = 58, 54, 42, 30
# However many are called, this many rows stay for those who wait.
FEWEST_WAITING_ROWS = 2
BLACK, WHITE, GREY = "#000000", "#ffffff", "#d5dbe3"
FILLS: dict[Kind, str] = {
    "platoon": "#ffd93b",
    "no lane": "#ffffff",
    "alone": "#8fd3ff",
    "waiting": "#1c2430",
}


class Page(NamedTuple):
    notices: Sequence[Notice]
    number: int
    of: int


def _page(notices: Sequence[Notice], per_page: int, turns: int) -> Page:
    pages = max(1, math.ceil(len(notices) / per_page))
    index = turns % pages
    return Page(notices[index * per_page : (index + 1) * per_page], index + 1, pages)


class DriversScreen(QWidget):
    """Called trucks are on top, dark on bright, and waiting ones below. Each part pages alone."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Drivers' screen (F11 for full screen, Esc to leave it)")
        self.setAccessibleName("Drivers' screen")
        # Left open, it must not keep the program running with calls that nobody renews.
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.setMinimumSize(480, 270)
        fit_to_screen(self, 960, 540)
        self.called: list[Notice] = []
        self.waiting: list[Notice] = []
        self._standing: GateStanding | None = None
        self._turns = 0
        self.page_timer = QTimer(self, interval=PAGE_MS)
        self.page_timer.timeout.connect(self._turn_page)
        self.page_timer.start()

    def show_standing(self, standing: GateStanding) -> None:
        """Takes what to display. It neither opens the window nor turns the page."""
        self._standing = standing
        self.called = called_notices(standing.snapshot)
        self.waiting = waiting_notices(standing.snapshot)
        self.update()

    def pages(self) -> tuple[Page, Page]:
        """Returns the page of called trucks and the page of waiting ones that are on display."""
        waiting_rows = (HEIGHT_PX - self._waiting_top_px) // WAITING_ROW_PX
        return (
            _page(self.called, self._most_called_rows, self._turns),
            _page(self.waiting, max(1, waiting_rows) * WAITING_COLUMNS, self._turns),
        )

    @property
    def _most_called_rows(self) -> int:
        kept_rows = min(FEWEST_WAITING_ROWS, math.ceil(len(self.waiting) / WAITING_COLUMNS))
        return (HEIGHT_PX - HEADER_PX - kept_rows * WAITING_ROW_PX) // CALLED_ROW_PX

    @property
    def _waiting_top_px(self) -> int:
        return HEADER_PX + min(self._most_called_rows, len(self.called)) * CALLED_ROW_PX

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_F11 and not self.isFullScreen():
            self.showFullScreen()
            self.setCursor(Qt.CursorShape.BlankCursor)
        elif event.key() in (Qt.Key.Key_F11, Qt.Key.Key_Escape) and self.isFullScreen():
            self.showNormal()
            self.unsetCursor()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(BLACK))
            if self._standing is None:
                return
            scale = min(self.width() / WIDTH_PX, self.height() / HEIGHT_PX)
            painter.translate((self.width() - scale * WIDTH_PX) / 2, 0)
            painter.scale(scale, scale)
            called, waiting = self.pages()
            _draw_header(painter, self._standing, called, waiting)
            _draw_called(painter, called.notices)
            _draw_waiting(painter, waiting.notices, self._waiting_top_px)

    def _turn_page(self) -> None:
        self._turns += 1
        self.update()


def _draw_header(painter: QPainter, standing: GateStanding, called: Page, waiting: Page) -> None:
    terms = standing.snapshot.terms
    words = slip_wordings()[terms.slip_language]
    area = QRectF(0, 0, WIDTH_PX, HEADER_PX)
    paged = [
        f"{words.say(sentence)} {page.number}/{page.of}"
        for sentence, page in (("screen_called", called), ("screen_waiting", waiting))
        if page.of > 1
    ]
    centre, right = Qt.AlignmentFlag.AlignHCenter, Qt.AlignmentFlag.AlignRight
    painter.setPen(QColor(GREY))
    _write(painter, area.adjusted(0, 0, -1120, 0), terms.terminal_name, SMALL_TYPE_PX)
    _write(painter, area.adjusted(800, 0, -300, 0), "  ·  ".join(paged), SMALL_TYPE_PX, right)
    if not called.notices and not waiting.notices:
        whole = QRectF(0, 0, WIDTH_PX, HEIGHT_PX)
        _write(painter, whole, words.say("screen_nobody"), PLATE_TYPE_PX, centre)
    painter.setPen(QColor(WHITE))
    clock = time_of_day(standing.now_min, terms.timezone)
    _write(painter, area.adjusted(1620, 0, 0, 0), clock, PLATE_TYPE_PX, right, bold=True)


def _draw_called(painter: QPainter, notices: Sequence[Notice]) -> None:
    painter.setPen(QColor(BLACK))
    for index, notice in enumerate(notices):
        area = QRectF(0, HEADER_PX + index * CALLED_ROW_PX, WIDTH_PX, CALLED_ROW_PX - GAP_PX)
        painter.fillRect(area, QColor(FILLS[notice.kind]))
        plate = area.adjusted(0, 0, CALLED_PLATE_WIDTH_PX - WIDTH_PX, 0)
        _write(painter, plate, notice.truck, PLATE_TYPE_PX, bold=True)
        _write(painter, area.adjusted(plate.width(), 0, 0, 0), notice.text, CALLED_TYPE_PX)


def _draw_waiting(painter: QPainter, notices: Sequence[Notice], top_px: int) -> None:
    """Fills one column after the other, so that the plates read downwards in order."""
    rows = math.ceil(len(notices) / WAITING_COLUMNS)
    width_px = (WIDTH_PX + GAP_PX) / WAITING_COLUMNS
    for index, notice in enumerate(notices):
        across, down = divmod(index, rows)
        x, y = across * width_px, top_px + down * WAITING_ROW_PX
        area = QRectF(x, y, width_px - GAP_PX, WAITING_ROW_PX - GAP_PX)
        painter.fillRect(area, QColor(FILLS[notice.kind]))
        painter.setPen(QColor(WHITE))
        _write(painter, area.adjusted(0, 0, 0, -50), notice.truck, PLATE_TYPE_PX, bold=True)
        painter.setPen(QColor(GREY))
        _write(painter, area.adjusted(0, 62, 0, 0), notice.text, SMALL_TYPE_PX)


def _write(
    painter: QPainter,
    area: QRectF,
    text: str,
    size_px: int,
    alignment: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft,
    *,
    bold: bool = False,
) -> None:
    """Writes one line. A long one gets smaller type, and only then loses its middle."""
    area = area.adjusted(INSET_PX, 0, -INSET_PX, 0)
    font = painter.font()
    font.setBold(bold)
    for tried_px in range(size_px, SMALLEST_TYPE_PX - 1, -2):
        font.setPixelSize(tried_px)
        if QFontMetricsF(font).horizontalAdvance(text) <= area.width():
            break
    else:
        text = QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideMiddle, area.width())
    painter.setFont(font)
    flags = alignment | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip
    painter.drawText(area, flags, text)
