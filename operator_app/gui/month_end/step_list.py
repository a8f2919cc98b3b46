"""The list of the steps, with the state of each."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from operator_app.desk.month_end.steps import State, Status
from operator_app.gui.parts.widgets import Label, Tone, column, panel, row

WIDTH_PX = 350
# A sign beside each colour, which is never the only cue.
_MARKS: dict[Status, tuple[str, Tone]] = {
    "done": ("✓", "good"),
    "to do": ("○", "heading"),
    "fault": ("!", "bad"),
    "idle": ("–", "faint"),
}


class StepList(QListWidget):
    def __init__(self, titles: Iterable[str]) -> None:
        super().__init__()
        self.setAccessibleName("Steps")
        self.setFixedWidth(WIDTH_PX)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._titles = list(titles)
        self._marks: list[Label] = []
        self.lines: list[Label] = []
        for number, title in enumerate(self._titles, 1):
            mark, line = Label(), Label(" ")
            mark.setFixedWidth(20)
            mark.setAlignment(Qt.AlignmentFlag.AlignCenter)
            texts = column(Label(f"{number}. {title}", "heading"), line)
            texts.setSpacing(1)
            entry = panel(column(row(mark, texts, grow=texts), margin=6))
            item = QListWidgetItem(self)
            item.setSizeHint(entry.sizeHint())
            self.setItemWidget(item, entry)
            self._marks.append(mark)
            self.lines.append(line)

    def show_states(self, states: Iterable[State]) -> None:
        for index, state in enumerate(states):
            self._marks[index].say(*_MARKS[state.status])
            self.lines[index].say(state.text, "bad" if state.status == "fault" else "")
            spoken = f"{self._titles[index]}, {state.status}: {state.text}"
            self.item(index).setData(Qt.ItemDataRole.AccessibleTextRole, spoken)
