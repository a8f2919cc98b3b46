"""A titled list whose entries have a bold line above a faint one."""

from collections.abc import Hashable, Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import (
    QListWidget,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from operator_app.gui.parts.widgets import Label, Part, column
from operator_app.gui.theme import colours
from operator_app.reports.gate.clerk_report import Item

Index = QModelIndex | QPersistentModelIndex
SIDE_PX = 8
ABOVE_PX = 4
_WRAPPED = Qt.TextFlag.TextWordWrap


class ItemList(QListWidget):
    """The selection stays with its entry, and goes when that does. It never moves to another."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.entries: Sequence[Item] = ()
        self.setAccessibleName(name)
        self.setItemDelegate(_TwoLines(self))
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWordWrap(True)
        self.title = Label(name, "title")

    def pane(self, *below: Part) -> QWidget:
        """Returns the list between its title and these parts."""
        pane = QWidget()
        pane.setLayout(column(self.title, self, *below, grow=self))
        return pane

    @property
    def selected_key(self) -> Hashable:
        rows = [index.row() for index in self.selectedIndexes()]
        return self.entries[rows[0]].key if rows else None

    def select(self, key: Hashable) -> None:
        keys = [entry.key for entry in self.entries]
        self.setCurrentRow(keys.index(key) if key in keys else -1)
        if key not in keys:
            self.clearSelection()

    def enter(self) -> None:
        """Takes the focus, and selects the first entry if none is."""
        self.setFocus()
        if self.selected_key is None and self.entries:
            self.clearSelection()
            self.setCurrentRow(-1)
            self.setCurrentRow(0)

    def show_entries(self, entries: Sequence[Item]) -> None:
        if entries == self.entries:
            return
        key, scrolled_px = self.selected_key, self.verticalScrollBar().value()
        with QSignalBlocker(self):
            self.clear()
            self.entries = entries
            # This text is what a screen reader says.
            self.addItems([f"{entry.headline}\n{entry.detail}" for entry in entries])
            self.select(key)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled_px)


class _TwoLines(QStyledItemDelegate):
    def __init__(self, view: ItemList) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        width_px = self._view.viewport().width()
        _, detail = self._places(self._view.entries[index.row()], QRect(0, 0, width_px, 0))
        return QSize(width_px, detail.bottom() + ABOVE_PX + 2)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        entry, theme = self._view.entries[index.row()], colours()
        headline, detail = self._places(entry, option.rect)
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(theme.selected))
        painter.setPen(QColor(theme.line))
        painter.drawLine(option.rect.bottomLeft(), option.rect.bottomRight())
        painter.setPen(QColor(theme.text))
        painter.setFont(self._headline_font())
        painter.drawText(headline, _WRAPPED, entry.headline)
        painter.setPen(QColor(theme.bad if entry.needs_attention else theme.faint))
        painter.setFont(self._view.font())
        painter.drawText(detail, _WRAPPED, entry.detail)
        painter.restore()

    def _headline_font(self) -> QFont:
        font = QFont(self._view.font())
        font.setBold(True)
        font.setPointSizeF(font.pointSizeF() + 1)
        return font

    def _places(self, entry: Item, within: QRect) -> tuple[QRect, QRect]:
        """Returns where the headline and the detail go, each wrapped to the width."""
        headline = within.adjusted(SIDE_PX, ABOVE_PX, -SIDE_PX, 0)
        needed = QFontMetrics(self._headline_font()).boundingRect(
            headline, _WRAPPED, entry.headline
        )
        headline.setHeight(needed.height())
        detail = headline.translated(0, headline.height())
        needed = self._view.fontMetrics().boundingRect(detail, _WRAPPED, entry.detail)
        detail.setHeight(needed.height())
        return headline, detail
