"""The terminal's terms, and the seed and time limit of planning."""

from collections.abc import Callable
from dataclasses import replace
from typing import cast

from PySide6.QtWidgets import QFormLayout, QWidget

from core.errors import Refusal
from core.standing import Choices
from core.terms import Terms
from operator_app.gui.editors.term_fields import TermFieldsForm
from operator_app.gui.formats import typed_number
from operator_app.gui.parts.widgets import Label, column, row
from operator_app.gui.session import Session

LONGEST_TIME_LIMIT_S = 3600
_SAVINGS = (
    "fuel_price",
    "consumption_l_per_100km",
    "follower_saving_percent",
    "leader_saving_percent",
    "middle_saving_percent",
    "distance_km",
    "co2_kg_per_litre",
)
_STATEMENTS = "terminal_address", "terminal_vat", "payment_days"
_GATE = "arrives_early_min", "arrives_late_min", "lanes", "speed_kmh"
_CHOICES = {"seed": "Seed of the draws", "time_limit_s": "Time limit, s"}


class TermsForm(TermFieldsForm):
    """Edits terms, and passes the new ones to `keep`.

    Given `choices`, it also edits the seed and the time limit, and leaves the result in
    `self.choices`.
    """

    def __init__(
        self,
        parent: QWidget,
        title: str,
        terms: Terms,
        keep: Callable[[Terms], object],
        choices: Choices | None = None,
    ) -> None:
        super().__init__(parent, title, terms)
        self._keep = keep
        self.choices = choices
        locale_keys = ["currency", "timezone"]
        # A study's terms, which come without choices, are of no terminal and print no slips.
        terminal = self.group(
            "Terminal", ["terminal_name", *locale_keys, "slip_language"] if choices else locale_keys
        )
        savings = self.group("Savings", _SAVINGS)
        waiting = self.group("Waiting", ["max_wait_min", "free_wait_min", "wait_cost_per_min"])
        planning = self.group("Planning", ["max_platoon", "score_value_share", "price_steps"])
        if choices:
            for key, name in _CHOICES.items():
                line = self.line(key, getattr(choices, key))
                cast(QFormLayout, planning.layout()).addRow(name, line)
        last_column = column(planning)
        groups = column(row(column(terminal, waiting), savings, last_column))
        if choices:
            last_column.addWidget(self.group("Statements", _STATEMENTS))
            self.lines["terminal_address"].setMinimumWidth(280)
            gate, payments = self.group("Gate", _GATE), self.payments_group()
            groups.addLayout(row(gate, payments, grow=payments))
        note = "A company's defaults and a truck's own values come first. Bookings keep theirs."
        self.arrange(
            groups,
            row(Label("Published figures"), self.presets, grow=self.presets),
            self.credit,
            self.example,
            Label(note, "faint", wrap=True),
            self.currency_question,
        )
        self.follow_typing()

    def keep(self, terms: Terms) -> None:
        if self.choices:
            seed = typed_number(self.lines["seed"].text(), _CHOICES["seed"])
            limit_s = typed_number(self.lines["time_limit_s"].text(), _CHOICES["time_limit_s"])
            if seed != int(seed) or abs(seed) >= 2**63:
                raise Refusal(f"{_CHOICES['seed']}: write a whole number of at most 18 digits.")
            if not 0 < limit_s <= LONGEST_TIME_LIMIT_S:
                raise Refusal(f"{_CHOICES['time_limit_s']}: write 1 to {LONGEST_TIME_LIMIT_S}.")
            self.choices = replace(self.choices, seed=int(seed), time_limit_s=float(limit_s))
        self._keep(terms)


def edit_terms(parent: QWidget, session: Session) -> None:
    standing = session.standing
    form = TermsForm(parent, "Terms", standing.terms, session.desk.save_terms, standing.choices)
    if form.ask():
        session.choose(form.choices or standing.choices)
        session.after_ledger_change()
