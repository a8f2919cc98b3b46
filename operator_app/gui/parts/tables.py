"""A sortable, filterable view of a report table."""

from bisect import bisect_right
from collections.abc import Collection, Hashable, Sequence
from itertools import accumulate, groupby
from typing import Any

from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QTableView

from operator_app.files.text_cells import guarded
from operator_app.gui.parts.table_model import TableModel
from operator_app.reports.table import Heading, Value

PADDING_PX = 14
SORT_ARROW_PX = 16
WIDEST_PX = 340
NARROWEST_TEXT_PX = 68
SCROLLING_TEXT_PX = 108
# A plate is known by its last characters, so its column gives way only beyond this.
PLATE_PX = 150


class TableView(QTableView):
    """`picked` gives the keys of the rows that the user selects."""

    picked = Signal(object)

    def __init__(self, name: str, model: TableModel | None = None) -> None:
        super().__init__()
        self.rows = model or TableModel()
        self.rows.setParent(self)
        self.setModel(self.rows)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self._wanted: Collection[Hashable] = ()
        self._following = False
        self._widths_px: list[int] = []
        # How many columns share the view before the rest scroll. None means all.
        self.columns_in_view: int | None = None
        # The keys of columns to hide, in this order, while names would be cut short.
        self.spare_keys: Sequence[str] = ()
        self.selectionModel().selectionChanged.connect(self._announce)
        self._cursor: tuple[Hashable, int] = None, 0
        self.rows.modelAboutToBeReset.connect(self._before_reset)
        self.rows.modelReset.connect(self._after_reset)
        self.rows.refilled.connect(self._fit_columns)

    def selected_keys(self) -> list[Any]:
        selection = self.selectionModel().selection()
        spans = map(selection.at, range(selection.count()))
        rows = sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})
        keys = map(self.rows.key_at, rows)
        return [key for key in keys if key is not None]

    def select_keys(self, keys: Collection[Hashable], *, scroll: bool = True) -> None:
        """Selects these rows without emitting `picked`, to follow a selection made elsewhere."""
        self._wanted = keys
        if set(self.selected_keys()) == set(keys):
            return
        model = self.rows
        rows = [row for row, source in enumerate(model.order) if model.keys[source] in keys]
        selection = QItemSelection()
        # Neighbouring rows are selected as one range, which is much quicker than one by one.
        for _, run in groupby(enumerate(rows), key=lambda pair: pair[1] - pair[0]):
            span = [row for _, row in run]
            selection.select(
                model.index(span[0], 0), model.index(span[-1], model.columnCount() - 1)
            )
        flag = QItemSelectionModel.SelectionFlag
        self._following = True
        self.selectionModel().select(selection, flag.ClearAndSelect)
        if rows and scroll:
            self.selectionModel().setCurrentIndex(model.index(rows[0], 0), flag.NoUpdate)
            self.scrollTo(model.index(rows[0], 0))
        self._following = False

    def show_column(self, column: int) -> None:
        self.horizontalScrollBar().setValue(self.horizontalHeader().sectionPosition(column))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        table, keys = self.rows.table, set(self.selected_keys())
        chosen = (table.rows[row] for row in self.rows.order if self.rows.keys[row] in keys)
        lines = [[each.title for each in table.headings]] + [
            [
                guarded(value) if isinstance(value, str) else table.text(value, heading)
                for value, heading in zip(row, table.headings, strict=True)
            ]
            for row in chosen
        ]
        QApplication.clipboard().setText("".join("\t".join(line) + "\n" for line in lines))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _announce(self) -> None:
        if not self._following:
            self._wanted = frozenset(self.selected_keys())
            self.picked.emit(self._wanted)

    def _before_reset(self) -> None:
        self._cursor = self.rows.key_at(self.currentIndex().row()), self.currentIndex().column()

    def _after_reset(self) -> None:
        self.select_keys(self._wanted, scroll=False)
        key, column = self._cursor
        row = None if key is None else self.rows.row_of(key)
        if row is not None:
            self.setAutoScroll(False)
            keep = QItemSelectionModel.SelectionFlag.NoUpdate
            self.selectionModel().setCurrentIndex(self.rows.index(row, column), keep)
            self.setAutoScroll(True)

    def _fit_columns(self) -> None:
        self._widths_px = natural_widths(
            self.rows, self.font(), self.horizontalHeader().sortIndicatorSection()
        )
        self._share_width()
        self.viewport().update()

    def _share_width(self) -> None:
        headings, room_px = self.rows.table.headings, self.viewport().width()
        natural = dict(enumerate(self._widths_px[: len(headings)]))
        keys = [heading.key for heading in headings]
        for key in self.spare_keys:
            if key in keys and sum(natural.values()) > room_px:
                natural.pop(keys.index(key), None)
        too_wide = sum(natural.values()) > room_px
        sharing = list(natural)[: self.columns_in_view if too_wide else None]
        shared = shared_widths(
            [natural[each] for each in sharing], [headings[each] for each in sharing], room_px
        )
        widths = natural | dict(zip(sharing, shared, strict=True))
        for column in range(len(self._widths_px)):
            self.setColumnHidden(column, column not in widths)
            if column in widths:
                self.setColumnWidth(column, widths[column])


def natural_widths(model: TableModel, font: QFont, sorted_column: int) -> list[int]:
    """Returns the width that each column needs. For speed, only its longest texts are measured."""
    table, titles = model.table, QFontMetrics(font)
    font.setBold(bool(table.total))
    metrics = QFontMetrics(font)
    widths_px = []
    for column, heading in enumerate(table.headings):
        cells = {row[column] for row in table.rows}
        others: list[Any] = [
            cell for cell in cells if cell is not None and not isinstance(cell, str)
        ]
        values: list[Value] = [
            *sorted((cell for cell in cells if isinstance(cell, str)), key=len)[-12:]
        ]
        if heading.kind == "number":
            values += sorted(others, key=lambda cell: len(str(cell)))[-3:]
        elif others:
            values += [min(others), max(others)]
        if table.total:
            values.append(table.total[column])
        widths = [metrics.horizontalAdvance(model.text(each, column)) for each in values]
        title_px = titles.horizontalAdvance(heading.title)
        if column == sorted_column:
            title_px += SORT_ARROW_PX
        padding_px = PADDING_PX + titles.horizontalAdvance(
            model.padding(column) + model.mark(column)
        )
        widths_px.append(min(max([title_px, *widths]) + padding_px, WIDEST_PX))
    return widths_px


def shared_widths(
    natural_px: Sequence[int], headings: Sequence[Heading], room_px: int
) -> list[int]:
    """Fits the widths to `room_px`. Only text columns are narrowed, so that figures stay whole."""
    widths = list(natural_px)
    texts = [column for column, each in enumerate(headings[: len(widths)]) if each.kind == "text"]
    least_px = [PLATE_PX if each.key == "truck" else NARROWEST_TEXT_PX for each in headings]
    slack_px = room_px - sum(widths)
    if slack_px >= 0:
        widths = [width + min(slack_px // len(widths), 60) for width in widths]
        if texts:
            widths[max(texts, key=widths.__getitem__)] += room_px - sum(widths)
    elif sum(max(0, widths[column] - least_px[column]) for column in texts) >= -slack_px:
        for _ in range(-slack_px):
            widths[max(texts, key=lambda column: widths[column] - least_px[column])] -= 1
    else:
        # It must scroll anyway, but one long name should not push all else out of view.
        for column in texts:
            widths[column] = min(widths[column], max(SCROLLING_TEXT_PX, least_px[column]))
        # Half a number at the edge could be misread, so the columns before it take its room.
        whole = bisect_right(list(accumulate(widths)), room_px)
        in_view = [column for column in texts if column < whole]
        if in_view and whole < len(widths):
            widths[max(in_view, key=natural_px.__getitem__)] += room_px - sum(widths[:whole])
    return widths
