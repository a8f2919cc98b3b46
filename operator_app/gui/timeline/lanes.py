"""The timeline's rows: a heading for each departure, then one row for each of its trucks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from core.money import plain
from core.plans import Departure, Seat
from core.times import clock_text
from core.trips import Trip
from operator_app.gui.formats import money_text, number_text
from operator_app.gui.timeline.badges import initials_of
from operator_app.reports.leg_report import LegReport, lineup_text, stretch_text
from operator_app.reports.plan_report import counted, labelled, made_text, payment_text

HOVER_LEGS = 16


@dataclass(frozen=True, slots=True)
class Lane:
    """One row: a truck's, or the departure's heading if it has no seat.

    `band` is the departure's index among those shown.
    """

    report: LegReport
    label: str
    band: int
    seat: Seat | None = None

    @property
    def departure(self) -> Departure:
        return self.report.departure

    @property
    def start_min(self) -> int:
        return self.seat.trip.ready_min if self.seat else self.departure.time_min


@dataclass(frozen=True)
class Lanes:
    rows: Sequence[Lane]
    colour_of: Mapping[str, str]
    # "booked" or "pinned", by the leader's trip id.
    status_of: Mapping[int, str]
    timezone: str
    day: date | None
    # Whether some platoon has legs to tell of, so that each truck needs its own destination.
    has_legs: bool = False

    @cached_property
    def initials(self) -> dict[str, str]:
        return initials_of(self.colour_of)

    # A frame may show thousands of rows, so what it needs of each is looked up only once.

    @cached_property
    def row_of(self) -> dict[int, int]:
        """Returns the index of each truck's row, by trip id."""
        return {lane.seat.trip.id: index for index, lane in enumerate(self.rows) if lane.seat}

    @cached_property
    def heading_rows(self) -> list[int]:
        return [index for index, lane in enumerate(self.rows) if lane.seat is None]

    @cached_property
    def start_mins(self) -> list[int]:
        return [lane.start_min for lane in self.rows]

    @cached_property
    def leaving_mins(self) -> list[int]:
        return [lane.departure.time_min for lane in self.rows]

    def clock(self, minute: int) -> str:
        return clock_text(minute, self.timezone, self.day)

    def heading(self, lane: Lane) -> str:
        label = lane.label or "Alone"
        parts = label, self.clock(lane.departure.time_min), lane.report.together_text
        return "  ".join(filter(None, parts))

    def beside_name(self, trip: Trip) -> str:
        """Returns the text after a truck's name: its destination if platoons have legs, or its
        company.

        There is room for only one of them, and the badge shows the company anyway.
        """
        return trip.route.destination if self.has_legs else trip.company

    def beside(self, lane: Lane) -> str:
        """Returns the text next to a row's departure mark, such as "+105.00 leads"."""
        departure = lane.departure
        seat = lane.seat
        status = self.status_of.get(departure.leader.id, "")
        if seat is None:
            trucks = f"{len(departure.seats)} trucks {lane.report.extent_text}".rstrip()
            # The marks come first, since a long line is cut at its end.
            parts = [made_text(departure)]
            if departure.is_platoon:
                parts += [status, trucks]
            return " · ".join(filter(None, parts))
        if seat.role == "alone":
            loss = f"loses {money_text(seat.wait_cost)}" if seat.wait_cost else ""
            return " · ".join(filter(None, ["alone", loss, status]))
        amount = payment_text(departure, seat, number_text)
        if seat.role == "leader":
            amount += " leads"
        elif self.has_legs and lane.report.leads_from(seat.trip):
            amount += " leads later"
        return f"{amount} · {lane.report.platooned_text(seat.trip)}" if self.has_legs else amount

    def hover_text(self, lane: Lane) -> str:
        return "\n".join([self._summary(lane), *_leg_lines(lane)])

    def _summary(self, lane: Lane) -> str:
        departure = lane.departure
        seat = lane.seat
        if seat is None and not departure.is_platoon:
            return self.heading(lane)
        if seat is None:
            return f"{self.heading(lane)}\n{self.beside(lane)}, led by {departure.leader.truck}"
        role = lane.report.role_text(seat.trip, seat.role)
        route = seat.trip.route
        goal = ""
        if not lane.report.is_plain:
            goal = f", {plain(route.whole_km)} km"
            if route.destination:
                goal = f", for {route.destination}{goal}"
        return (
            f"{seat.trip.truck}, {seat.trip.company}{goal}\n"
            f"{self.heading(lane)}, {role}\n"
            f"Ready {self.clock(seat.trip.ready_min)}, waits {departure.wait_min(seat)} min\n"
            f"Payment {money_text(seat.payment, signed=True)}, net {money_text(seat.net)}"
        )


def _leg_lines(lane: Lane) -> list[str]:
    report = lane.report
    if report.is_plain:
        return []
    legs = [leg for leg, _ in report.driven[lane.seat.trip.id]] if lane.seat else report.legs
    lines = [f"{stretch_text(leg)}: {lineup_text(leg.trips)}" for leg in legs]
    more = len(lines) - HOVER_LEGS
    if more <= 0:
        return lines
    return [*lines[:HOVER_LEGS], f"and {counted(more, 'more leg')}"]


NO_LANES = Lanes([], {}, {}, "UTC", None)


def lanes_of(departures: Sequence[Departure], destination: str | None) -> list[Lane]:
    """Returns the rows of the departures with a truck for `destination`, or of all for None."""
    lanes = []
    band = 0
    for departure, label in labelled(departures):
        if destination is None or any(t.route.destination == destination for t in departure.trips):
            report = LegReport(departure)
            lanes.append(Lane(report, label, band))
            lanes += [Lane(report, label, band, seat) for seat in departure.seats]
            band += 1
    return lanes
