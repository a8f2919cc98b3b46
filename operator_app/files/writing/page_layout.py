"""Laying out pages for a PDF or a printer. Lengths are in tenths of a point."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QPen,
    QTextLayout,
    QTextOption,
)

from core.errors import Cancelled, Refusal
from core.watch import Watch
from operator_app.files.writing.missing_fonts import report_unprintable
from operator_app.reports.language import ENGLISH, Language

UNITS_PER_INCH = 720
MARGIN = 380
FOOTER = 220
INK = "#000000"
FAINT = "#555555"
RULE = "#aaaaaa"
BAND = "#eeeeee"
_A4 = 5950, 8420
Drawing = Callable[[QPainter], object]


@cache
def _rule_pen(colour: str) -> QPen:
    return QPen(QColor(colour), 4)


class Style:
    """A font, with its measures."""

    def __init__(self, size_pt: float, *, bold: bool = False, colour: str = INK) -> None:
        self.font = QFont(QGuiApplication.font().family())
        self.pen = QPen(QColor(colour))
        self.font.setPixelSize(round(10 * size_pt))
        self.font.setBold(bold)
        self.font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        # A ligature would spoil a seal or a name that is copied from the PDF.
        self.font.setFeature(QFont.Tag("liga"), 0)
        self._metrics = QFontMetricsF(self.font)
        self.line = self._metrics.height()
        self.width = cache(lambda text: self._metrics.horizontalAdvance(text) + 2)
        self.ascent = self._metrics.ascent()
        self._line_count = cache(lambda text, width: self.wrapped(text, width).lineCount())

    def has_font_for(self, character: str) -> bool:
        """Returns whether this font, or one that Qt would fall back on, can draw the character."""
        return self._metrics.inFontUcs4(ord(character))

    def shortened(self, text: str, width: float) -> str:
        return self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)

    def height(self, text: str, width: float) -> float:
        """Returns the height that the text takes when it is wrapped to `width`."""
        if self.width(text) <= width:
            return self.line
        return self._line_count(text, width) * self.line

    def on_baseline(self, text: str) -> QTextLayout:
        """Returns the text as one line that keeps its glyphs, with its baseline at y = 0."""
        layout = QTextLayout(text, self.font)
        layout.setCacheEnabled(True)
        layout.beginLayout()
        line = layout.createLine()
        line.setNumColumns(len(text))
        line.setPosition(QPointF(0, -line.ascent()))
        layout.endLayout()
        return layout

    def wrapped(self, text: str, width: float) -> QTextLayout:
        layout = QTextLayout(text, self.font)
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            line.setPosition(QPointF(0, line.lineNumber() * self.line))
        layout.endLayout()
        return layout


class PageLayout:
    """Gathers every page before drawing any, so that each can say how many there are."""

    def __init__(self, title: str, *, landscape: bool = False, words: Language = ENGLISH) -> None:
        self.words = words
        self.title = title
        self.footer = title
        self.landscape = landscape
        self._size = _A4[::-1] if landscape else _A4
        self.width = self._size[0] - 2 * MARGIN
        self.height = self._size[1] - 2 * MARGIN - FOOTER
        self.pages: list[list[Drawing]] = [[]]
        self._texts_by_page: defaultdict[int, set[str]] = defaultdict(set)
        # These last for one printing only. A QTextLayout holds the fonts of the thread that made
        # it, and crashes the program if it is used after that thread has ended.
        self._number_layout = cache(Style.on_baseline)
        self._wrapped_layout = cache(Style.wrapped)
        self.y = 0.0

    def new_page(self) -> None:
        self.pages.append([])
        self.y = 0

    def has_room(self, height: float) -> bool:
        return self.y + height <= self.height

    def draw(self, drawing: Drawing) -> None:
        self.pages[-1].append(drawing)

    def text(self, text: str, style: Style, x: float, y: float, width: float) -> None:
        """Adds plain text to the current page, with its top left at (x, y), wrapped to `width`."""

        def drawing(painter: QPainter) -> None:
            painter.setPen(style.pen)
            if style.width(text) <= width:
                painter.setFont(style.font)
                painter.drawText(QPointF(x, y + style.ascent), text)
            else:
                self._wrapped_layout(style, text, width).draw(painter, QPointF(x, y))

        if text:
            self.draw(drawing)
            self._texts_by_page[len(self.pages)].add(text)

    def number(self, text: str, style: Style, right: float, y: float) -> None:
        """Adds a number that ends at x = `right`. Numbers recur, so each is laid out only once."""

        def drawing(painter: QPainter) -> None:
            painter.setPen(style.pen)
            start = QPointF(right - style.width(text), y + style.ascent)
            self._number_layout(style, text).draw(painter, start)

        if text:
            self.draw(drawing)
            self._texts_by_page[len(self.pages)].add(text)

    def paragraph(self, text: str, style: Style, gap: float = 30) -> None:
        """Adds text across the page at the current height, and moves `y` down past it."""
        self.text(text, style, 0, self.y, self.width)
        self.y += style.height(text, self.width) + gap

    def rule(self, y: float, width: float, colour: str = RULE) -> None:
        """Adds a horizontal line from the left margin."""

        def drawing(painter: QPainter) -> None:
            painter.setPen(_rule_pen(colour))
            painter.drawLine(QLineF(0, y, width, y))

        self.draw(drawing)

    def band(self, height: float, width: float) -> None:
        """Adds a grey background that starts at the current height."""
        area = QRectF(0, self.y, width, height)
        self.draw(lambda painter: painter.fillRect(area, QColor(BAND)))

    def set_up(self, device: QPagedPaintDevice) -> None:
        """Turns the device's paper to portrait or landscape, as this layout needs."""
        orientation = QPageLayout.Orientation
        device.setPageOrientation(orientation.Landscape if self.landscape else orientation.Portrait)

    def print_on(self, device: QPagedPaintDevice, numbers: range, watch: Watch) -> None:
        """Prints the pages with these numbers (from 1), scaled to the device's paper."""
        painter = QPainter()
        style = Style(7.5, colour=FAINT)
        if not painter.begin(device):
            raise Refusal("The printer did not answer. Check it, or export a PDF instead.")
        try:
            scale = min(device.width() / self._size[0], device.height() / self._size[1])
            painter.scale(scale, scale)
            painter.translate(MARGIN, MARGIN)
            for pages_printed, number in enumerate(watch.through(numbers)):
                if pages_printed > 0:
                    device.newPage()
                for drawing in self.pages[number - 1]:
                    drawing(painter)
                page_label = self.words.say(
                    "Page {number} of {pages}", number=number, pages=len(self.pages)
                )
                y = self.height + FOOTER
                painter.setFont(style.font)
                painter.setPen(QColor(FAINT))
                painter.drawText(QPointF(0, y), style.shortened(self.footer, 0.8 * self.width))
                painter.drawText(QPointF(self.width - style.width(page_label), y), page_label)
        except Cancelled:
            # Otherwise the pages drawn so far would still be sent to the printer.
            if abort := getattr(device, "abort", None):
                abort()
            raise
        finally:
            painter.end()
            self._number_layout.cache_clear()
            self._wrapped_layout.cache_clear()
        texts = {self.footer}.union(*(self._texts_by_page[number] for number in numbers))
        report_unprintable(texts, style.has_font_for)

    def pdf_bytes(self, watch: Watch) -> bytes:
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setTitle(self.title)
        writer.setCreator("Platoon Desk")
        writer.setResolution(UNITS_PER_INCH)
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF())
        self.set_up(writer)
        self.print_on(writer, range(1, len(self.pages) + 1), watch)
        return bytes(buffer.data().data())
