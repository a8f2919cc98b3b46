"""Light and dark colours."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import cycle
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from core.models import MODELS
from core.names import name_key
from core.roster import Company
from operator_app.gui.parts.wheel import ScrollingWheelStyle

ThemeName = Literal["system", "light", "dark"]

# Okabe and Ito's colours, then some of Paul Tol's: both sets are safe for colour-blind readers.
SERIES = (
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00",
    "#999933", "#aa4499", "#44aa99", "#8877dd", "#cc6677", "#888888",
)  # fmt: skip
SERIES_NAMES = (
    "Blue", "Orange", "Green", "Pink", "Sky blue", "Vermilion",
    "Olive", "Purple", "Teal", "Violet", "Rose", "Grey",
)  # fmt: skip

# For more companies than that: the grey level that each colour is mixed with, and its share.
SHADES = ((0, 0.35), (255, 0.4), (0, 0.18), (255, 0.2))

MODEL_COLOURS = dict(zip(MODELS, SERIES, strict=False))


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    band: str
    line: str
    text: str
    faint: str
    accent: str
    selected: str
    good: str
    bad: str
    caution: str
    bad_cell: str


LIGHT = Colours(
    window="#f1f3f5", base="#ffffff", band="#f4f6f9", line="#d3d9e0", text="#1b2430",
    faint="#5b6675", accent="#0b63b6", selected="#cfe4fa", good="#0f6b42", bad="#b3261e",
    caution="#fff2cc", bad_cell="#fbd9d6",
)  # fmt: skip
DARK = Colours(
    window="#23272e", base="#181b20", band="#20242b", line="#3c434e", text="#e7eaee",
    faint="#a0a9b6", accent="#2a76c6", selected="#27486b", good="#66d19e", bad="#ff948a",
    caution="#4a3e17", bad_cell="#5e2622",
)  # fmt: skip


def colours() -> Colours:
    """Returns the colours of the theme that is in use."""
    return DARK if QGuiApplication.palette().base().color().lightness() < 128 else LIGHT


def apply_theme(name: str) -> None:
    app = QApplication.instance()
    if not isinstance(app, QApplication):
        return
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    app.styleHints().setColorScheme(schemes.get(name, Qt.ColorScheme.Unknown))
    scheme = schemes.get(name, app.styleHints().colorScheme())
    chosen = DARK if scheme == Qt.ColorScheme.Dark else LIGHT
    # Under a style sheet the style has no name, and setting it again redraws every widget.
    if not app.styleSheet():
        app.setStyle(ScrollingWheelStyle("Fusion"))
    role = QPalette.ColorRole
    palette = QPalette(QColor(chosen.window), QColor(chosen.window))
    for roles, colour in (
        ((role.Base, role.ToolTipBase), chosen.base),
        ((role.AlternateBase,), chosen.band),
        (
            (role.Text, role.WindowText, role.ButtonText, role.ToolTipText, role.HighlightedText),
            chosen.text,
        ),
        ((role.PlaceholderText,), chosen.faint),
        ((role.Highlight,), chosen.selected),
        ((role.Accent, role.Link), chosen.accent),
        ((role.Mid,), chosen.line),
    ):
        for colour_role in roles:
            palette.setColor(colour_role, QColor(colour))
    disabled = QColor(chosen.faint)
    disabled.setAlpha(150)
    for colour_role in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, colour_role, disabled)
    sheet = _style_sheet(chosen)
    if app.styleSheet() != sheet:
        app.setPalette(palette)
        app.setStyleSheet(sheet)


def _style_sheet(chosen: Colours) -> str:
    return f"""
        QPushButton[primary="true"] {{
            background: {chosen.accent}; color: white; font-weight: bold;
            border: 1px solid {chosen.accent}; border-radius: 3px; padding: 4px 14px;
        }}
        QPushButton[primary="true"]:hover, QPushButton[primary="true"]:focus {{
            border-color: {chosen.text};
        }}
        QPushButton[primary="true"]:disabled {{
            background: {chosen.line}; border-color: {chosen.line}; color: {chosen.faint};
        }}
        QLabel[tone="faint"] {{ color: {chosen.faint}; }}
        QLabel[tone="good"] {{ color: {chosen.good}; }}
        QLabel[tone="bad"] {{ color: {chosen.bad}; }}
        QLabel[tone="heading"] {{ font-weight: bold; }}
        QLabel[tone="title"] {{ font-weight: bold; font-size: 13pt; }}
        QFrame#banner {{ background: {chosen.caution}; border-radius: 3px; }}
        QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked {{
            border: 1px solid {chosen.faint}; background: {chosen.base}; width: 12px; height: 12px;
        }}
        QRadioButton::indicator:unchecked {{ border-radius: 7px; }}
        QTableView {{ gridline-color: {chosen.line}; }}
        QProgressBar {{ selection-background-color: {chosen.accent}; }}
    """


def _shade(colour: str, grey: int, share: float) -> str:
    """Returns the colour mixed with a grey level (0 to 255), which makes up `share` of it."""
    levels = bytes.fromhex(colour[1:])
    return "#" + bytes(round(level + share * (grey - level)) for level in levels).hex()


def company_colours(names: Iterable[str], companies: Mapping[str, Company]) -> dict[str, str]:
    """Returns each company's chosen colour, or else a colour that no company has chosen."""
    chosen = {company.colour for company in companies.values()}
    shades = (_shade(colour, *shade) for shade in SHADES for colour in SERIES)
    free = [colour for colour in (*SERIES, *shades) if colour not in chosen]
    # Absent companies count too, so that colours stay from day to day until a new one comes.
    shown = sorted(set(names), key=name_key)
    in_order = sorted({*shown, *(company.name for company in companies.values())}, key=name_key)
    automatic = dict(zip(in_order, cycle(free), strict=False))
    chosen_by_key = {key: company.colour for key, company in companies.items()}
    return {name: chosen_by_key.get(name_key(name)) or automatic[name] for name in shown}
