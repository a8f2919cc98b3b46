"""A company's initials on its colour, so that the colour is never the only cue."""

from collections import Counter
from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter


def initials_of(companies: Iterable[str]) -> dict[str, str]:
    """Returns each company's initials. Those that an earlier company has get a number: NF, NF2."""
    seen = Counter[str]()
    by_company = {}
    for name in companies:
        initials = _initials(name)
        seen[initials] += 1
        by_company[name] = initials if seen[initials] == 1 else f"{initials}{seen[initials]}"
    return by_company


def _initials(name: str) -> str:
    """Returns "NF" for "Nord Frakt", "SC" for "Scania", and "#" for a name without letters."""
    letters_by_word = ["".join(filter(str.isalpha, word)) for word in name.split()]
    words = [letters for letters in letters_by_word if letters]
    if not words:
        return "#"
    if len(words) == 1:
        return words[0][:2].upper()
    return (words[0][0] + words[1][0]).upper()


def _small(font: QFont) -> QFont:
    small = QFont(font)
    small.setPixelSize(round(0.68 * QFontMetrics(font).height()))
    return small


def badge_px(font: QFont, initials: Iterable[str]) -> int:
    """Returns the width of a badge that can hold any of these initials."""
    return max(map(QFontMetrics(_small(font)).horizontalAdvance, initials), default=0) + 6


def draw_badge(
    painter: QPainter, font: QFont, left: QPointF, width_px: int, initials: str, colour: str
) -> None:
    height_px = QFontMetrics(font).height() - 1
    fill = QColor(colour)
    area = QRectF(left.x(), left.y() - height_px / 2, width_px, height_px)
    brightness = 0.3 * fill.redF() + 0.59 * fill.greenF() + 0.11 * fill.blueF()
    painter.save()
    painter.fillRect(area, fill)
    painter.setFont(_small(font))
    painter.setPen(QColor("black" if brightness > 0.45 else "white"))
    painter.drawText(area, Qt.AlignmentFlag.AlignCenter, initials)
    painter.restore()
