"""Small parts that every view is built from. All of them show text as plain text."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Literal, TypeVar

from PySide6.QtCore import QDate, QModelIndex, QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QComboBox,
    QDateEdit,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from core.errors import Cancelled, Refusal

Tone = Literal["", "faint", "good", "bad", "heading", "title"]
Box = TypeVar("Box", bound=QBoxLayout)
Part = QWidget | QLayout | None
STRETCH = None


class Label(QLabel):
    def __init__(self, text: str = "", tone: Tone = "", *, wrap: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.say(text, tone)

    def say(self, text: str, tone: Tone = "") -> None:
        self.setText(text)
        if self.property("tone") != tone:
            self.setProperty("tone", tone)
            self.style().polish(self)


class Banner(QFrame):
    """A line that needs attention. Hidden while it has nothing to say."""

    def __init__(self, *buttons: QWidget, closable: bool = False) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.label = Label(wrap=True)
        layout = row(self.label, *buttons, grow=self.label)
        layout.setContentsMargins(8, 1, 4, 1)
        self.label.setMargin(2)
        if closable:
            layout.addWidget(tool_button("✕", "Dismiss", self.hide))
        self.setLayout(layout)
        self.hide()

    def say(self, text: str) -> None:
        self.label.setText(text)
        self.setVisible(bool(text))


class DayEdit(QDateEdit):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setCalendarPopup(True)
        self.setAccessibleName(name)
        self.setDisplayFormat("ddd d MMM yyyy")
        self.setDateRange(QDate(1980, 1, 1), QDate(2199, 12, 31))
        self.setKeyboardTracking(False)

    @property
    def day(self) -> date:
        return date(self.date().year(), self.date().month(), self.date().day())

    @day.setter
    def day(self, day: date) -> None:
        self.setDate(QDate(day.year, day.month, day.day))


def message_box(parent: QWidget | None, headline: str, explanation: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle("Platoon Desk")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{headline}\n\n{explanation}".strip())
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return box


def tell(
    parent: QWidget | None, headline: str, explanation: str = "", *, warning: bool = False
) -> None:
    box = message_box(parent, headline, explanation)
    box.setIcon(QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Information)
    box.exec()
    box.deleteLater()


def attempt(parent: QWidget, work: Callable[[], object]) -> bool:
    """Calls `work`, and shows the reason if it is refused. Returns whether it ran to its end."""
    try:
        work()
    except Refusal as refusal:
        tell(parent.window(), str(refusal), warning=True)
    except Cancelled:
        pass
    else:
        return True
    return False


def splitter(name: str, orientation: Qt.Orientation, *panes: tuple[QWidget, int]) -> QSplitter:
    """Returns a splitter of (widget, size in pixels) panes.

    The window remembers its sizes under `name`.
    """
    made = QSplitter(orientation, childrenCollapsible=False, handleWidth=8)
    made.setObjectName(name)
    for widget, _ in panes:
        made.addWidget(widget)
    made.setSizes([size for _, size in panes])
    return made


def button(text: str, on_click: Callable[[], object], *, primary: bool = False) -> QPushButton:
    made = QPushButton(text)
    made.setProperty("primary", primary)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: attempt(made, on_click))
    return made


def choice_box(name: str, characters: int) -> QComboBox:
    """Returns an empty drop-down list that is `characters` wide, whatever its choices."""
    box = QComboBox(minimumContentsLength=characters)
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def fill_choices(
    box: QComboBox, choices: Sequence[tuple[str, object]], chosen: object = None
) -> None:
    """Replaces the box's choices with (text, value) pairs, without emitting a signal.

    The choice whose value is `chosen` is shown, or the first if there is none.
    """
    with QSignalBlocker(box):
        box.clear()
        for text, value in choices:
            box.addItem(text, value)
        matching = (index for index, (_, value) in enumerate(choices) if value == chosen)
        box.setCurrentIndex(next(matching, 0))


def finish_cell_edit(table: QAbstractItemView) -> None:
    """Takes the text of a cell that is being typed in, and leaves the cursor where it is.

    A window's close button takes no focus, nor does any button on macOS, so the cell stays open.
    """
    current = table.currentIndex()
    table.setCurrentIndex(QModelIndex())
    table.setCurrentIndex(current)


def scrolled(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(content)
    return area


def fit_to_screen(window: QWidget, width_px: int, height_px: int) -> None:
    """Gives the window this size, or less where the screen is smaller."""
    room = window.screen().availableGeometry()
    window.resize(min(width_px, room.width() - 8), min(height_px, room.height() - 40))


def tool_button(text: str, name: str, on_click: Callable[[], object]) -> QToolButton:
    made = QToolButton()
    made.setText(text)
    made.setAutoRaise(True)
    made.setAccessibleName(name)
    made.setToolTip(name)
    made.clicked.connect(lambda: attempt(made, on_click))
    return made


def filter_box(hint: str, on_change: Callable[[str], object]) -> QLineEdit:
    box = QLineEdit(placeholderText=hint)
    box.setAccessibleName(hint)
    # Its icon is slow to load, and is not seen before there is text.
    box.textChanged.connect(lambda: box.setClearButtonEnabled(True))
    box.textChanged.connect(on_change)
    return box


def row(*parts: Part, grow: Part = None) -> QHBoxLayout:
    """Returns the parts side by side. The part `grow`, or a STRETCH, takes the spare room."""
    return _filled(QHBoxLayout(), parts, grow)


def column(*parts: Part, grow: Part = None, margin: int = 0) -> QVBoxLayout:
    """Returns the parts from top to bottom. The part `grow`, or a STRETCH, takes the spare room."""
    layout = _filled(QVBoxLayout(), parts, grow)
    layout.setContentsMargins(margin, margin, margin, margin)
    return layout


def panel(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def _filled(layout: Box, parts: tuple[Part, ...], grow: Part) -> Box:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(6)
    for part in parts:
        stretch = 1 if part is grow else 0
        if part is STRETCH:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, stretch)
        else:
            layout.addWidget(part, stretch)
    return layout
