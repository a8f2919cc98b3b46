"""The fields and the checking that the Terms form and the set-up share."""

from collections.abc import Iterable
from zoneinfo import available_timezones

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QGroupBox, QLineEdit, QWidget

from core.currency import amounts_text, carried_over
from core.errors import Refusal
from core.languages import LANGUAGES
from core.presets import PRESETS
from core.terms import Terms, amend
from core.trips import standard_route
from operator_app.gui.dialogs import Form
from operator_app.gui.formats import money_text, typed_number, typed_text
from operator_app.gui.parts.widgets import Label, choice_box, column, fill_choices, panel, row

TITLES = {
    "terminal_name": "Name",
    "terminal_address": "Address",
    "terminal_vat": "VAT or organisation number",
    "payment_days": "Days to pay",
    "terminal_iban": "The terminal's IBAN",
    "terminal_bic": "The terminal's BIC",
    "min_transfer": "Smallest transfer",
    "currency": "Currency",
    "timezone": "Time zone",
    "slip_language": "Language of slips",
    "fuel_price": "Fuel price, a litre",
    "consumption_l_per_100km": "Consumption, l/100 km",
    "follower_saving_percent": "A follower saves, %",
    "leader_saving_percent": "A leader saves, %",
    "middle_saving_percent": "A middle truck saves, %",
    "distance_km": "Default distance, km",
    "co2_kg_per_litre": "CO₂, kg a litre",
    "max_wait_min": "Longest wait, min",
    "free_wait_min": "Free wait, min",
    "wait_cost_per_min": "Wait cost, a minute",
    "arrives_early_min": "Trucks come early by up to, min",
    "arrives_late_min": "Trucks come late by up to, min",
    "lanes": "Lanes",
    "speed_kmh": "Speed on the road, km/h",
    "max_platoon": "Largest platoon (0: no limit)",
    "score_value_share": "A point's worth, of a follower's saving",
    "price_steps": "Market prices, of a follower's saving",
}
_TEXTS = (
    "terminal_name",
    "terminal_address",
    "terminal_vat",
    "terminal_iban",
    "terminal_bic",
    "currency",
)
_MIDDLE = "middle_saving_percent"


class TermFieldsForm(Form):
    """The base of the forms that edit terms.

    A subclass makes its groups of fields, and arranges them with the presets and the example.
    """

    def __init__(self, parent: QWidget, title: str, terms: Terms) -> None:
        super().__init__(parent, title)
        self.terms = self._terms_at_first = terms
        self._texts_at_first: dict[str, str] = {}
        self.lines: dict[str, QLineEdit] = {}
        self.zones = choice_box("Time zone", 16)
        self.zones.addItems(sorted(available_timezones() | {terms.timezone}))
        self.zones.setCurrentText(terms.timezone)
        self.languages = choice_box(TITLES["slip_language"], 16)
        fill_choices(
            self.languages, [(name, code) for code, name in LANGUAGES.items()], terms.slip_language
        )
        self.through_terminal = QCheckBox("Settle through the terminal (recommended)")
        self.through_terminal.setChecked(terms.settle_through_terminal)
        self.presets = choice_box("Published figures", 34)
        self.credit = Label(wrap=True)
        self.presets.addItems([preset.title for preset in PRESETS])
        self.presets.setPlaceholderText("Choose one to fill in…")
        self.presets.setCurrentIndex(-1)
        self.presets.activated.connect(self._fill_in_preset)
        self.credit.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.example = Label(wrap=True)
        self.amounts_are_right = QCheckBox()
        self.amounts_are_right.clicked.connect(self.fault.hide)
        warning = f"No amount is converted from {terms.currency}. Retype these, or confirm them:"
        self.currency_question = panel(column(Label(warning, "bad"), self.amounts_are_right))
        self.currency_question.hide()

    def group(self, name: str, keys: Iterable[str]) -> QGroupBox:
        """Returns a box titled `name`, with a field for each of the terms named in `keys`."""
        box = QGroupBox(name)
        form = QFormLayout(box)
        lists = {"timezone": self.zones, "slip_language": self.languages}
        for key in keys:
            form.addRow(
                TITLES[key],
                lists[key] if key in lists else self.line(key, getattr(self.terms, key)),
            )
        return box

    def payments_group(self) -> QGroupBox:
        """Returns the box with the choice to settle through the terminal, and what that needs."""
        fields = QFormLayout()
        for key in ("terminal_iban", "terminal_bic", "min_transfer"):
            fields.addRow(TITLES[key], self.line(key, getattr(self.terms, key)))
        self.lines["terminal_iban"].setMinimumWidth(280)
        advice = Label(
            "Each company then has one transfer, to or from the terminal, and smaller amounts "
            "are carried. Otherwise the companies pay each other. Holding others' money may need "
            "a licence, so ask your adviser.",
            "faint",
            wrap=True,
        )
        choice = column(self.through_terminal, advice, grow=advice)
        layout = row(choice, fields, grow=choice)
        layout.setContentsMargins(9, 9, 9, 9)
        layout.setSpacing(18)
        box = QGroupBox("Getting paid")
        box.setLayout(layout)
        return box

    def line(self, key: str, value: object) -> QLineEdit:
        """Returns a new text field for one term, and records it in `self.lines`."""
        if key in _TEXTS:
            text = str(value)
        elif key == "lanes":
            text = "; ".join(self.terms.lanes)
        elif isinstance(value, tuple):
            text = "; ".join(map(typed_text, value))
        else:
            text = typed_text(value)
        line = QLineEdit(text)
        self.lines[key] = line
        self._texts_at_first[key] = line.text()
        if key == "lanes":
            line.setPlaceholderText("such as 1; 2; North")
        elif key not in _TEXTS:
            line.setAlignment(Qt.AlignmentFlag.AlignRight)
        line.setCursorPosition(0)
        if key == _MIDDLE:
            line.setPlaceholderText("as a follower")
        line.setMinimumWidth(130)
        line.textChanged.connect(self.follow_typing)
        return line

    def keep(self, terms: Terms) -> None:
        """Receives the terms once they have passed every check. A subclass stores them."""

    def has_changes(self) -> bool:
        first = self._terms_at_first
        return (
            {key: line.text() for key, line in self.lines.items()} != self._texts_at_first
            or self.zones.currentText() != first.timezone
            or self.languages.currentData() != first.slip_language
            or self.through_terminal.isChecked() != first.settle_through_terminal
            or (self.terms.routes, self.terms.via) != (first.routes, first.via)
        )

    def commit(self) -> None:
        try:
            terms = self._entered()
            unconverted = self._carried_over(terms)
            if unconverted and not self.amounts_are_right.isChecked():
                titles = " and ".join(f'"{TITLES[key]}"' for key in unconverted)
                raise Refusal(f"Retype {titles} in {terms.currency}, or tick the box above.")
            self.keep(terms)
        except Refusal as refusal:
            # The refusal names terms by their keys, but the operator sees their titles.
            text = str(refusal)
            for key, title in TITLES.items():
                text = text.replace(f"{key}:", f"{title}:").replace(f"{key}.", f'"{title}".')
            raise Refusal(text) from None

    def follow_typing(self) -> None:
        """Updates the example and the question about currency from what is typed."""
        self.fault.hide()
        try:
            terms = self._entered()
        except Refusal:
            self.example.say(" ")
            return
        unconverted = self._carried_over(terms)
        claim = f"Yes, {amounts_text(terms, unconverted, typed_text)}"
        if claim != self.amounts_are_right.text():
            self.amounts_are_right.setText(claim)
            self.amounts_are_right.setChecked(False)
        self.currency_question.setVisible(bool(unconverted))
        route = standard_route("", terms.distance_km, terms)
        middle = ""
        if route.middle_bonus:
            middle = f"a middle truck {money_text(route.follower_saving + route.middle_bonus)}, "
        self.example.say(
            f"Over {typed_text(terms.distance_km)} km a follower saves "
            f"{money_text(route.follower_saving)} {terms.currency}, "
            f"{middle}and a leader {money_text(route.leader_saving)}."
        )

    def _carried_over(self, terms: Terms) -> list[str]:
        """Returns the keys of the amounts that were not retyped after a change of currency."""
        retyped = [key for key, line in self.lines.items() if line.isModified()]
        return carried_over(self.terms, terms, retyped)

    def _fill_in_preset(self, index: int) -> None:
        for key, value in PRESETS[index].changes.items():
            self.lines[key].setText(typed_text(value))
        self.credit.say(PRESETS[index].credit, "faint")

    def _entered_lanes(self) -> list[str]:
        text = self.lines["lanes"].text()
        if text == self._texts_at_first["lanes"]:
            # A name from a terms file may itself have a comma or a semicolon in it.
            return list(self.terms.lanes)
        return [name for name in text.replace(",", ";").split(";") if name.strip()]

    def _entered(self) -> Terms:
        """Returns the terms as they are typed. Refuses a value that is wrong."""
        values: dict[str, object] = {
            "timezone": self.zones.currentText(),
            "slip_language": self.languages.currentData(),
            "settle_through_terminal": self.through_terminal.isChecked(),
        }
        for key, line in self.lines.items():
            if key in _TEXTS:
                values[key] = line.text()
            elif key == "lanes":
                values[key] = self._entered_lanes()
            elif key == "price_steps":
                steps = line.text().replace(", ", " ").replace(";", " ").split()
                values[key] = [typed_number(step, TITLES[key]) for step in steps]
            elif key == _MIDDLE and not line.text().strip():
                values[key] = None
            elif key in TITLES:
                values[key] = typed_number(line.text(), TITLES[key])
        return amend(self.terms, values)
