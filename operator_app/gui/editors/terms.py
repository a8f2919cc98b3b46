"""The terminal's terms, and the seed and time limit of planning."""

from collections.abc import Callable
from dataclasses import replace
from zoneinfo import available_timezones

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QGroupBox, QLineEdit, QWidget

from core.errors import Refusal
from core.presets import PRESETS
from core.standing import Choices
from core.terms import Terms, amend
from core.trips import standard_route
from operator_app.gui.dialogs import Form
from operator_app.gui.formats import money_text, typed_number, typed_text
from operator_app.gui.parts.widgets import Label, choice_box, column, row
from operator_app.gui.session import Session

LONGEST_TIME_LIMIT_S = 3600
_GROUPS = {
    "Terminal": {"currency": "Currency", "timezone": "Time zone"},
    "Savings": {
        "fuel_price": "Fuel price, a litre",
        "consumption_l_per_100km": "Consumption, l/100 km",
        "follower_saving_percent": "A follower saves, %",
        "leader_saving_percent": "A leader saves, %",
        "middle_saving_percent": "A middle truck saves, %",
        "distance_km": "Default distance, km",
        "co2_kg_per_litre": "CO₂, kg a litre",
    },
    "Waiting": {
        "max_wait_min": "Longest wait, min",
        "free_wait_min": "Free wait, min",
        "wait_cost_per_min": "Wait cost, a minute",
    },
    "Planning": {
        "max_platoon": "Largest platoon (0: no limit)",
        "score_value_share": "A point's worth, of a follower's saving",
        "price_steps": "Market prices, of a follower's saving",
        "seed": "Seed of the draws",
        "time_limit_s": "Time limit, s",
    },
}
_MIDDLE = "middle_saving_percent"
_CHOICES = "seed", "time_limit_s"
_TITLES = {key: title for group in _GROUPS.values() for key, title in group.items()}


class TermsForm(Form):
    """`keep` gets the new terms. With `choices` those are edited too, in `self.choices`."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        terms: Terms,
        keep: Callable[[Terms], object],
        choices: Choices | None = None,
    ) -> None:
        super().__init__(parent, title)
        self._terms, self._keep, self.choices = terms, keep, choices
        self.zones = choice_box("Time zone", 16)
        self.zones.addItems(sorted(available_timezones() | {terms.timezone}))
        self.zones.setCurrentText(terms.timezone)
        self.lines: dict[str, QLineEdit] = {}
        self.presets, self.credit = choice_box("Published figures", 34), Label(wrap=True)
        self.presets.addItems([each.title for each in PRESETS])
        self.presets.setPlaceholderText("Choose one to fill in…")
        self.presets.setCurrentIndex(-1)
        self.presets.activated.connect(self._fill_in_preset)
        self.credit.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        terminal, savings, waiting, planning = map(self._group, _GROUPS)
        self.lines[_MIDDLE].setPlaceholderText("as a follower")
        self.example = Label(wrap=True)
        note = "A company's defaults and a truck's own values come first. Bookings keep theirs."
        self.arrange(
            row(column(terminal, savings), column(waiting, planning)),
            row(Label("Published figures"), self.presets, grow=self.presets),
            self.credit,
            self.example,
            Label(note, "faint", wrap=True),
        )
        self._show_example()

    def commit(self) -> None:
        if self.choices:
            seed, time_limit_s = (typed_number(self.lines[k].text(), _TITLES[k]) for k in _CHOICES)
            if seed != int(seed) or abs(seed) >= 2**63:
                raise Refusal(f"{_TITLES['seed']}: write a whole number of at most 18 digits.")
            if not 0 < time_limit_s <= LONGEST_TIME_LIMIT_S:
                raise Refusal(f"{_TITLES['time_limit_s']}: write 1 to {LONGEST_TIME_LIMIT_S}.")
            self.choices = replace(self.choices, seed=int(seed), time_limit_s=float(time_limit_s))
        try:
            self._keep(amend(self._terms, self._values()))
        except Refusal as refusal:
            text = str(refusal)
            for key, title in _TITLES.items():
                text = text.replace(f"{key}:", f"{title}:").replace(f"{key}.", f'"{title}".')
            raise Refusal(text) from None

    def _fill_in_preset(self, index: int) -> None:
        for key, value in PRESETS[index].changes.items():
            self.lines[key].setText(typed_text(value))
        self.credit.say(PRESETS[index].credit, "faint")

    def _group(self, name: str) -> QGroupBox:
        box = QGroupBox(name)
        form = QFormLayout(box)
        for key, title in _GROUPS[name].items():
            if key == "timezone":
                form.addRow(title, self.zones)
                continue
            if (holder := self.choices if key in _CHOICES else self._terms) is None:
                continue
            value = getattr(holder, key)
            values = value if isinstance(value, tuple) else [value]
            self.lines[key] = line = QLineEdit(
                "; ".join(typed_text(each) or each or "" for each in values)
            )
            line.setAlignment(Qt.AlignmentFlag.AlignRight)
            line.setMinimumWidth(130)
            line.textChanged.connect(self._show_example)
            form.addRow(title, line)
        return box

    def _values(self) -> dict[str, object]:
        values: dict[str, object] = {"timezone": self.zones.currentText()}
        for key, line in self.lines.items():
            if key == "currency":
                values[key] = line.text()
            elif key == "price_steps":
                steps = line.text().replace(", ", " ").replace(";", " ").split()
                values[key] = [typed_number(step, _TITLES[key]) for step in steps]
            elif key == _MIDDLE and not line.text().strip():
                values[key] = None
            elif key not in _CHOICES:
                values[key] = typed_number(line.text(), _TITLES[key])
        return values

    def _show_example(self) -> None:
        try:
            terms = amend(self._terms, self._values())
        except Refusal:
            self.example.say(" ")
            return
        route = standard_route("", terms.distance_km, terms)
        middle = f"a middle truck {money_text(route.follower_saving + route.middle_bonus)}, "
        self.example.say(
            f"Over the default distance a follower saves {money_text(route.follower_saving)} "
            f"{terms.currency}, {middle * bool(route.middle_bonus)}"
            f"and a leader {money_text(route.leader_saving)}."
        )


def edit_terms(parent: QWidget, session: Session) -> None:
    standing = session.standing
    form = TermsForm(parent, "Terms", standing.terms, session.desk.save_terms, standing.choices)
    if form.ask():
        session.choose(form.choices or standing.choices)
        session.after_ledger_change()
