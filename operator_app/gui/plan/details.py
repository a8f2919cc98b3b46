"""The selected truck's arithmetic, and the options that it passed over."""

from html import escape

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QTextBrowser, QWidget

from core.money import plain
from core.plans import Departure, Seat
from core.roads.legs import Leg
from core.standing import Standing
from operator_app.gui.formats import money_text, number_text
from operator_app.gui.parts.actions import ActionButton
from operator_app.gui.parts.widgets import column, row
from operator_app.gui.plan.actions import DayActions
from operator_app.gui.session import Session
from operator_app.gui.theme import colours
from operator_app.reports.leg_report import LegReport, Part, cut_text, members_text, stretch_text
from operator_app.reports.model_wording import wording
from operator_app.reports.plan_report import counted, labelled, made_text
from operator_app.reports.truck_report import Step, TruckReport


def truck_report_for(standing: Standing) -> TruckReport:
    return TruckReport(
        standing.terms.timezone,
        standing.day.date,
        number_text,
        {each.leader.id: label for each, label in labelled(standing.departures)},
        {trip_id: seat.trip for trip_id, (_, seat) in standing.seating_of.items()},
    )


class Details(QWidget):
    """The panel that explains the selection. Its page is HTML, so every text is escaped."""

    def __init__(self, session: Session, actions: DayActions) -> None:
        super().__init__()
        self._session = session
        self.page = QTextBrowser(openLinks=False)
        self.page.setAccessibleName("Details of the selection")
        self.page.document().setDocumentMargin(8)
        self.setLayout(
            column(
                self.page,
                row(ActionButton(actions.pin), ActionButton(actions.make_platoon)),
                grow=self.page,
            )
        )
        self.setMinimumWidth(230)
        session.selection_changed.connect(self.refresh)

    def refresh(self) -> None:
        standing, selection = self._session.standing, self._session.selection
        if len(selection) == 1:
            self.page.setHtml(self._truck(standing, *selection))
        elif selection:
            self.page.setHtml(_several(standing, selection))
        else:
            self.page.setHtml(
                _note("Select a truck to see what it pays, and why it goes when it does.")
            )

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.refresh()
        super().changeEvent(event)

    def _truck(self, standing: Standing, trip_id: int) -> str:
        row = next((each for each in standing.day.roster.rows if each.id == trip_id), None)
        faults = "".join(
            _note(f"{each.value} {each.fault}.", colours().bad)
            for each in standing.problems
            if each.row == trip_id
        )
        if trip_id not in standing.seating_of:
            if row is None:
                return ""
            state = "A no-show, left out of the plan." if row.no_show else "Not planned yet."
            if trip_id in standing.at_gate:
                state = "At the gate, which calls it. Plans leave it out."
            return _title(row.truck, row.company) + (faults or _note(state))
        departure, seat = standing.seating_of[trip_id]
        trip = seat.trip
        truck_report = truck_report_for(standing)
        model = wording(departure.model)
        route = f"{trip.route.destination}, {plain(trip.route.whole_km)} km".lstrip(", ")
        parts = [_title(trip.truck, f"{trip.company} · {route}"), faults]
        if booking := standing.booking_of.get(trip_id):
            parts.append(_note(f"Booked as number {booking.id}.", colours().good))
        elif standing.why_out_of_date:
            parts.append(_note("From the last plan, which is out of date.", colours().bad))
        if trip.listed_min is not None:
            listed, came = map(truck_report.clock, (trip.listed_min, trip.ready_min))
            parts.append(_note(f"Listed for {listed}, checked in at {came}."))
        if made := made_text(departure):
            parts.append(_note(f"This departure was {made}.", colours().text))
        if trip.route.is_cut:
            parts.append(_note(f"It {cut_text(trip)}.", colours().text))
        position = (
            f"{truck_report.label_of[departure.leader.id]}: {truck_report.place(departure, seat)}"
        )
        report = LegReport(departure)
        if onward := report.onward_text(trip):
            position += f"; {onward}"
        parts += [
            f"<p><b>{escape(position.lstrip(': '))}</b></p>",
            _table("".join(map(_step, truck_report.steps(report, seat)))),
        ]
        if not report.is_plain:
            leg_before = None
            for part in report.parts_of(trip):
                parts.append(_leg(truck_report, part, leg_before))
                leg_before = part.leg
        if departure.is_platoon and departure.made == "planned":
            parts.append(_note(f"{departure.leader.truck} leads: {model.leader_rule}."))
        return "".join([*parts, _options(standing, truck_report, departure, seat)])


def _leg(truck_report: TruckReport, part: Part, before: Leg | None) -> str:
    position = f"{part.position.capitalize()}, place {part.index + 1} of {len(part.leg.trips)}"
    return (
        f'<div style="margin-top: 10px"><b>{escape(stretch_text(part.leg))}</b></div>'
        + _note(f"{position}: {members_text(part.leg, before)}", top_px=0)
        + _table("".join(map(_step, truck_report.leg_steps(part))))
    )


def _options(
    standing: Standing, truck_report: TruckReport, departure: Departure, seat: Seat
) -> str:
    options, model = standing.options_of(seat.trip.id), wording(departure.model)
    heading = "<p><b>Its other options</b></p>"
    if departure.made == "corrected":
        return heading + _note("None were weighed: its booking was corrected after it left.")
    if departure.called:
        return heading + _note("It was called at the gate, so no equilibrium is claimed.")
    if seat.trip.id in standing.kept_ids:
        return heading + _note("None were weighed: its platoon was kept, so that its slips hold.")
    if options is None:
        return heading + _note("None were weighed: its departure was fixed before this plan.")
    window = (
        f"{truck_report.clock(seat.trip.ready_min)} to {truck_report.clock(seat.trip.latest_min)}"
    )
    if not options:
        return heading + _note(
            f"It can leave from {window}, and nothing on its route is open to it."
        )
    titles = "".join(_cell(title, right=True) for title in model.option_titles)
    rows = [f'<tr style="color: {colours().faint}"><td></td>{titles}</tr>']
    for what, shared, value, gain in truck_report.options(seat.trip, options):
        rows.append(f"<tr>{_cell(what)}{_cell(value, right=True)}{_cell(gain, right=True)}</tr>")
        if shared:
            rows.append(_remark(f"shares {shared}", columns=3))
    note = f"It can leave from {window}. {model.options_text}"
    return heading + _table("".join(rows)) + _note(note)


def _several(standing: Standing, selection: frozenset[int]) -> str:
    seats = [standing.seating_of[each][1] for each in selection if each in standing.seating_of]
    title = _title(counted(len(selection), "truck"), "Select one to see its arithmetic.")
    steps = [
        Step("Fuel saving", money_text(sum(seat.saving for seat in seats))),
        Step("Waiting", money_text(-sum(seat.wait_cost for seat in seats))),
        Step("Payments", money_text(sum(seat.payment for seat in seats), signed=True)),
        Step("Net", money_text(sum(seat.net for seat in seats)), is_sum=True),
    ]
    return title + _table("".join(map(_step, steps))) if seats else title


def _title(title: str, below: str) -> str:
    return f'<div style="font-size: large"><b>{escape(title)}</b></div>{_note(below, top_px=0)}'


def _note(text: str, colour: str = "", top_px: int = 6) -> str:
    looks = f"color: {colour or colours().faint}; margin-top: {top_px}px"
    return f'<div style="{looks}">{escape(text)}</div>'


def _table(rows: str) -> str:
    looks = 'style="margin-top: 4px" width="100%" cellspacing="0" cellpadding="1"'
    return f"<table {looks}>{rows}</table>"


def _cell(text: str, *, right: bool = False) -> str:
    looks = ' align="right" style="white-space: nowrap; padding-left: 6px"' if right else ""
    return f"<td{looks}>{escape(text)}</td>"


def _step(step: Step) -> str:
    looks = f' style="font-weight: bold; background: {colours().band}"' if step.is_sum else ""
    line = f"<tr{looks}>{_cell(step.title)}{_cell(step.amount, right=True)}</tr>"
    return line + _remark(step.how, columns=2) if step.how else line


def _remark(text: str, columns: int) -> str:
    looks = f'colspan="{columns}" style="padding-left: 10px"'
    return f"<tr><td {looks}>{_note(text, top_px=0)}</td></tr>"
