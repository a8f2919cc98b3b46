"""The timeline's rows: a heading for each platoon, then one row for each of its trucks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from core.plans import Departure, Seat
from core.times import clock_text
from operator_app.files.plan_report import labelled, payment_text
from operator_app.gui.formats import money_text, number_text


@dataclass(frozen=True, slots=True)
class Lane:
    """A heading if it has no seat. `band` counts the departures."""

    departure: Departure
    label: str
    band: int
    seat: Seat | None = None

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

    def clock(self, minute: int) -> str:
        return clock_text(minute, self.timezone, self.day)

    def heading(self, lane: Lane) -> str:
        departure = lane.departure
        parts = lane.label, self.clock(departure.time_min), departure.route.destination
        return "  ".join(filter(None, parts))

    def beside(self, lane: Lane) -> str:
        """The text next to a row's departure mark."""
        departure, seat = lane.departure, lane.seat
        status = self.status_of.get(departure.leader.id, "")
        if seat is None:
            return " · ".join(filter(None, [f"{len(departure.seats)} trucks", status]))
        if seat.role == "alone":
            return " · ".join(filter(None, ["alone", status]))
        amount = payment_text(departure, seat, number_text)
        return f"{amount} leads" if seat.role == "leader" else amount

    def hover_text(self, lane: Lane) -> str:
        departure, seat = lane.departure, lane.seat
        if seat is None:
            return f"{self.heading(lane)}\n{self.beside(lane)}, led by {departure.leader.truck}"
        return (
            f"{seat.trip.truck}, {seat.trip.company}\n{self.heading(lane)}, {seat.role}\n"
            f"Ready {self.clock(seat.trip.ready_min)}, waits {departure.wait_min(seat)} min\n"
            f"Payment {money_text(seat.payment, signed=True)}, net {money_text(seat.net)}"
        )


NO_LANES = Lanes([], {}, {}, "UTC", None)


def lanes_of(departures: Sequence[Departure], destination: str | None) -> list[Lane]:
    """All routes' lanes, or those of one destination."""
    lanes = []
    band = 0
    for departure, label in labelled(departures):
        if destination in (None, departure.route.destination):
            if departure.is_platoon:
                lanes.append(Lane(departure, label, band))
            lanes += [Lane(departure, label, band, seat) for seat in departure.seats]
            band += 1
    return lanes
