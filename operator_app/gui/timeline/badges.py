"""A company's initials on its colour, so that the colour is never the only cue."""

from collections import Counter
from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter


def initials_of(companies: Iterable[str]) -> dict[str, str]:
    """Two letters each, and a number where an earlier company has the same."""
    seen, found = Counter[str](), {}
    for name in companies:
        words = [letters for word in name.split() if (letters := [*filter(str.isalpha, word)])]
        first = [word[0] for word in words] if len(words) > 1 else words[0] if words else ["#"]
        initials = "".join(first[:2]).upper()
        seen[initials] += 1
        found[name] = initials + str(seen[initials]) * (seen[initials] > 1)
    return found


def _small(font: QFont) -> QFont:
    small = QFont(font)
    small.setPixelSize(round(0.68 * QFontMetrics(font).height()))
    return small


def badge_px(font: QFont, initials: Iterable[str]) -> int:
    """The width that holds any of these."""
    return max(map(QFontMetrics(_small(font)).horizontalAdvance, initials), default=0) + 6


def draw_badge(
    painter: QPainter, font: QFont, left: QPointF, width_px: int, initials: str, colour: str
) -> None:
    height_px, fill = QFontMetrics(font).height() - 1, QColor(colour)
    area = QRectF(left.x(), left.y() - height_px / 2, width_px, height_px)
    brightness = 0.3 * fill.redF() + 0.59 * fill.greenF() + 0.11 * fill.blueF()
    painter.save()
    painter.fillRect(area, fill)
    painter.setFont(_small(font))
    painter.setPen(QColor("black" if brightness > 0.45 else "white"))
    painter.drawText(area, Qt.AlignmentFlag.AlignCenter, initials)
    painter.restore()
