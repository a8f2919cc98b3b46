"""A day without trucks."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from core.plans import seats_of
from operator_app.desk.rosters import planned_sample, without_roads_text
from operator_app.gui.formats import number_text
from operator_app.gui.parts.actions import ActionButton
from operator_app.gui.parts.widgets import STRETCH, Label, column, panel, row
from operator_app.gui.theme import company_colours
from operator_app.gui.timeline.view import Timeline
from operator_app.reports.plan_report import first_day, summary


class Welcome(QWidget):
    """Offers ways to get trucks in. On the very first start it also shows the planned sample."""

    def __init__(self, offers: Sequence[QAction], *, first_start: bool) -> None:
        super().__init__()
        self.title = Label("", "title")
        advice = Label(
            "Import a list from a ferry line or a spreadsheet, drop its file here, or paste its "
            "rows.",
            "faint",
        )
        for label in (self.title, advice):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.buttons = [ActionButton(each, primary=each is offers[0]) for each in offers]
        for each in self.buttons:
            each.setMinimumSize(150, 34)
        self.caption = Label(wrap=True)
        timeline = self._sample_timeline() if first_start else QWidget()
        self.example = panel(column(self.caption, timeline, grow=timeline))
        self.example.setMaximumWidth(1000)
        example = row(STRETCH, self.example, STRETCH)
        example.setStretch(1, 20)
        self.below_offers = column()
        offered = row(STRETCH, *self.buttons, STRETCH)
        layout = column(STRETCH, self.title, advice, offered, self.below_offers, margin=8)
        layout.setSpacing(10)
        layout.addSpacing(10)
        layout.addLayout(example, 30 if first_start else 0)
        layout.addStretch(1)
        self.setLayout(layout)
        self.example.setVisible(first_start)

    def _sample_timeline(self) -> Timeline:
        timeline, plan = Timeline(), planned_sample()
        departures, zone = plan.departures, plan.terms.timezone
        colour_of = company_colours((seat.trip.company for seat in seats_of(departures)), {})
        timeline.show_departures(departures, colour_of, {}, zone, first_day(departures, zone))
        timeline.plot.picked.connect(timeline.plot.show_selection)
        self.caption.say(
            f"The sample, planned: {summary(departures, plan.terms, number_text)}\n"
            f"{without_roads_text(number_text)}",
            "faint",
        )
        return timeline
