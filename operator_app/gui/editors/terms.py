"""The terminal's terms, and the seed and time limit of planning."""

from dataclasses import replace
from decimal import Decimal
from zoneinfo import available_timezones

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QGroupBox, QLineEdit, QWidget

from core.errors import Refusal
from core.terms import amend
from core.trips import standard_route
from operator_app.gui.dialogs import Form
from operator_app.gui.formats import money_text, typed_number, typed_text
from operator_app.gui.session import Session
from operator_app.gui.widgets import Label, choice_box, column, row

LONGEST_TIME_LIMIT_S = 3600
_GROUPS = {
    "Terminal": {"currency": "Currency", "timezone": "Time zone"},
    "Savings": {
        "fuel_price": "Fuel price, a litre",
        "consumption_l_per_100km": "Consumption, l/100 km",
        "follower_saving_percent": "A follower saves, %",
        "leader_saving_percent": "A leader saves, %",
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
_TITLES = {key: title for group in _GROUPS.values() for key, title in group.items()}


class TermsForm(Form):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Terms")
        self._session = session
        terms = session.standing.terms
        self.zones = choice_box("Time zone", 16)
        self.zones.addItems(sorted(available_timezones() | {terms.timezone}))
        self.zones.setCurrentText(terms.timezone)
        self.lines: dict[str, QLineEdit] = {}
        terminal, savings, waiting, planning = map(self._group, _GROUPS)
        self.example = Label(wrap=True)
        note = "A company's defaults and a truck's own values come first. Bookings keep theirs."
        self.arrange(
            row(column(terminal, savings), column(waiting, planning)),
            self.example,
            Label(note, "faint", wrap=True),
        )
        self._show_example()

    def commit(self) -> None:
        session, changes = self._session, self._values()
        seed, time_limit_s = changes.pop("seed"), changes.pop("time_limit_s")
        if not isinstance(seed, Decimal) or seed != int(seed) or abs(seed) >= 2**63:
            raise Refusal(f"{_TITLES['seed']}: write a whole number of at most 18 digits.")
        if not isinstance(time_limit_s, Decimal) or not 0 < time_limit_s <= LONGEST_TIME_LIMIT_S:
            raise Refusal(f"{_TITLES['time_limit_s']}: write 1 to {LONGEST_TIME_LIMIT_S}.")
        try:
            session.desk.save_terms(amend(session.standing.terms, changes))
        except Refusal as refusal:
            text = str(refusal)
            for key, title in _TITLES.items():
                text = text.replace(f"{key}:", f"{title}:").replace(f"{key}.", f'"{title}".')
            raise Refusal(text) from None
        choices = session.standing.choices
        session.choose(replace(choices, seed=int(seed), time_limit_s=float(time_limit_s)))
        session.after_ledger_change()

    def _group(self, name: str) -> QGroupBox:
        standing, box = self._session.standing, QGroupBox(name)
        form = QFormLayout(box)
        for key, title in _GROUPS[name].items():
            if key == "timezone":
                form.addRow(title, self.zones)
                continue
            value = getattr(
                standing.choices if hasattr(standing.choices, key) else standing.terms, key
            )
            values = value if isinstance(value, tuple) else [value]
            self.lines[key] = line = QLineEdit(
                "; ".join(typed_text(each) or each for each in values)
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
            else:
                values[key] = typed_number(line.text(), _TITLES[key])
        return values

    def _show_example(self) -> None:
        try:
            changes = {k: v for k, v in self._values().items() if k not in ("seed", "time_limit_s")}
            terms = amend(self._session.standing.terms, changes)
        except Refusal:
            self.example.say(" ")
            return
        route = standard_route("", terms.distance_km, terms)
        self.example.say(
            f"Over the default distance a follower saves {money_text(route.follower_saving)} "
            f"{terms.currency}, and a leader {money_text(route.leader_saving)}."
        )
