"""A table that wraps long names onto more lines, so that none is cut short."""

from functools import cache

from PySide6.QtCore import QRect, Qt

from operator_app.gui.parts.tables import PADDING_PX, TableView

# The keys of the columns that may wrap. All others keep the width that they need.
WRAPPING_KEYS = frozenset({"company", "from", "to", "note", "reason", "text"})
ROW_PADDING_PX = 7


class WholeNamesView(TableView):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.setWordWrap(True)
        # A scroll bar that came and went would change the widths, and so the heights, for ever.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)

    def _share_width(self) -> None:
        headings = self.rows.table.headings
        if len(self._widths_px) != len(headings):
            return
        wrapping = [index for index, each in enumerate(headings) if each.key in WRAPPING_KEYS]
        widths_px = list(self._widths_px)
        lacking_px = {}
        for column in wrapping:
            widths_px[column], unwrapped_px = self._least_and_most_px(column)
            lacking_px[column] = unwrapped_px - widths_px[column]
        spare_px = max(0, self.viewport().width() - sum(widths_px))
        # The column that lacks least is served first, and leaves the rest to the others.
        for served, column in enumerate(sorted(wrapping, key=lacking_px.__getitem__)):
            share_px = spare_px // (len(wrapping) - served)
            if served < len(wrapping) - 1:
                share_px = min(share_px, lacking_px[column])
            widths_px[column] += share_px
            spare_px -= share_px
        for column, width_px in enumerate(widths_px):
            self.setColumnWidth(column, width_px)
        self._fit_rows(wrapping)

    def _least_and_most_px(self, column: int) -> tuple[int, int]:
        """Returns the widths that the column's longest word and its longest text need."""
        table, metrics = self.rows.table, self.fontMetrics()
        texts = {str(row[column] or "") for row in table.rows} | {table.headings[column].title}
        words = {word for text in texts for word in text.split()}
        return (
            max(map(metrics.horizontalAdvance, words), default=0) + PADDING_PX,
            max(map(metrics.horizontalAdvance, texts)) + PADDING_PX,
        )

    def _fit_rows(self, wrapping: list[int]) -> None:
        metrics = self.fontMetrics()

        @cache
        def height_px(text: str, column: int) -> int:
            room = QRect(0, 0, self.columnWidth(column) - PADDING_PX + 2, 0)
            return metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, text).height()

        for row in range(self.rows.rowCount()):
            heights_px = [height_px(self.rows.display(row, column), column) for column in wrapping]
            self.setRowHeight(row, max([metrics.height(), *heights_px]) + ROW_PADDING_PX)
