"""The import dialog's filters: which values of which columns to keep."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from operator_app.files.reading.roster import Reading
from operator_app.gui.parts.widgets import Label, choice_box, column, fill_choices

Only = Mapping[str, Sequence[str]]
MOST_VALUES = 2_000
_LONGEST_TITLE = 32


class Filters(QWidget):
    """Has a box of values for the origin, and one for each column that the operator adds."""

    changed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._only: Only = {}
        self._reading: Reading | None = None
        self._asked: Sequence[str] = ()
        self._added: list[str] = []
        self.boxes: dict[str, QComboBox] = {}
        self._labels: dict[str, Label] = {}
        self.add = choice_box("Narrow by a column", 14)
        self._lines = column(Label("Its rows", "heading"), self.add)
        self._lines.setSpacing(3)
        self.setLayout(self._lines)
        self.add.currentIndexChanged.connect(self._add_chosen)

    def show_filters(self, only: Only, reading: Reading | None, asked: Sequence[str]) -> None:
        """Shows the filters in `only`.

        The headers in `asked` still need a value, and are marked.
        """
        self._only = only
        self._reading = reading
        self._asked = asked
        headers = reading.headers if reading else []
        origin = (
            [reading.columns["origin"].header] if reading and "origin" in reading.columns else []
        )
        wanted = dict.fromkeys([*origin, *asked, *self._added, *only])
        shown = [header for header in wanted if header in headers or header in only]
        for header in shown:
            if header not in self.boxes:
                self._add_box(header)
            counts = reading.values_under(header) if reading and header in headers else {}
            chosen = next(iter(only.get(header, ())), None)
            commonest = sorted(counts, key=lambda value: -counts[value])[:MOST_VALUES]
            values = sorted(commonest, key=str.casefold)
            if chosen is not None and chosen not in values:
                values.insert(0, chosen)
            choices = [
                (f"{value or 'Empty'} ({counts.get(value, 0):,})", value) for value in values
            ]
            fill_choices(self.boxes[header], [("All", None), *choices], chosen)
            self.boxes[header].view().setMinimumWidth(
                min(self.boxes[header].view().sizeHintForColumn(0) + 24, 600)
            )
            self._labels[header].say(header[:_LONGEST_TITLE], "bad" if header in asked else "")
        for header, box in self.boxes.items():
            box.setVisible(header in shown)
            self._labels[header].setVisible(header in shown)
        others = [(header, header) for header in headers if header not in shown]
        fill_choices(self.add, [("Narrow by a column…", None), *others])

    def _add_box(self, header: str) -> None:
        self.boxes[header] = choice_box(header, 14)
        self._labels[header] = Label()
        self.boxes[header].currentIndexChanged.connect(lambda: self._pick(header))
        for widget in (self._labels[header], self.boxes[header]):
            self._lines.insertWidget(self._lines.indexOf(self.add), widget)

    def _add_chosen(self) -> None:
        if (header := self.add.currentData()) is not None:
            self._added.append(header)
            self.show_filters(self._only, self._reading, self._asked)
            self.boxes[header].setFocus()

    def _pick(self, header: str) -> None:
        self._added.append(header)
        value = self.boxes[header].currentData()
        others = {other: values for other, values in self._only.items() if other != header}
        self._only = others if value is None else others | {header: [value]}
        self.changed.emit(self._only)
