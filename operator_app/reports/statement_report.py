"""A statement as plain tables, for a spreadsheet."""

from collections.abc import Iterator

from core.money import money, points
from core.statements.account import Line, Statement
from core.times import local_time
from core.watch import UNWATCHED, Watch
from operator_app.reports.leg_report import members_text, stretch_text
from operator_app.reports.plan_report import AMOUNT_HEADINGS, platoon_name
from operator_app.reports.statement_front import Front
from operator_app.reports.statement_trips import (
    Entry,
    amounts_of,
    entries_of,
    position_text,
    scores_table,
    without_idle_points,
)
from operator_app.reports.table import Heading, Report, Table, Value

# A longer platoon is listed once, in a table of its own, since a cell holds only so much.
TRUCKS_IN_A_CELL = 30
_ELSEWHERE = "see Long platoons"
_LINE_HEADINGS = (
    Heading("Booking", "count"),
    Heading("Left", "time"),
    Heading("Platoon", key="platoon"),
    Heading("Truck", key="truck"),
    Heading("Destination", key="destination"),
    Heading("Role", key="role"),
    Heading("Partners"),
    Heading("How"),
    *AMOUNT_HEADINGS,
)
_LEG_HEADINGS = (
    Heading("Booking", "count"),
    Heading("Truck", key="truck"),
    *map(Heading, ("Leg", "Position", "Driving order", "How saved", "How paid")),
    Heading("Saving", "money", key="saving"),
    Heading("Payment", "payment", key="payment"),
    Heading("Points", "change", key="points"),
)
_MEMBER_HEADINGS = (
    Heading("Booking", "count"),
    Heading("Leg"),
    Heading("Place", "count"),
    Heading("Truck", key="truck"),
    Heading("Company", key="company"),
)
_SUMMED = range(len(_LINE_HEADINGS) - len(AMOUNT_HEADINGS), len(_LINE_HEADINGS))


def statement_report(statement: Statement, front: Front, watch: Watch = UNWATCHED) -> Report:
    trip_rows: list[list[Value]] = []
    leg_rows: list[list[Value]] = []
    long_platoons = {}
    for entry, stage in watch.in_steps(entries_of(statement)):
        for line in stage.through(entry.lines):
            trip_rows.append(_row(line, entry))
            leg_rows += _leg_rows(line, entry)
        if _is_long(entry):
            long_platoons[entry.booking.id] = list(_member_rows(entry))
    trips = Table("Trips", _LINE_HEADINGS, trip_rows).with_total(_SUMMED)
    member_rows = [row for rows in long_platoons.values() for row in rows]
    optional = (
        Table("Long platoons", _MEMBER_HEADINGS, member_rows),
        without_idle_points(Table("Legs", _LEG_HEADINGS, leg_rows), statement),
    )
    return Report(
        front.title,
        [*front.facts, *front.all_notes()],
        [
            without_idle_points(trips, statement),
            front.transfers,
            front.gross,
            scores_table(statement),
            *(table for table in optional if table.rows),
        ],
    )


def _is_long(entry: Entry) -> bool:
    return len(entry.booking.departure.seats) > TRUCKS_IN_A_CELL


def _row(line: Line, entry: Entry) -> list[Value]:
    booking, trip = line.booking, line.seat.trip
    departure = booking.departure
    if _is_long(entry):
        partners = _ELSEWHERE
    else:
        partners = ", ".join(entry.named(each) for each in departure.trips if each.id != trip.id)
    remarks = [*entry.remarks(), *entry.trip_remarks(line), entry.formula(line, "see Legs")]
    return [
        booking.id,
        local_time(departure.time_min, booking.plan.terms.timezone),
        platoon_name(departure),
        trip.truck,
        trip.route.destination,
        entry.report.role_text(trip, line.seat.role),
        partners,
        ". ".join(filter(None, remarks)),
        *amounts_of(line),
    ]


def _leg_rows(line: Line, entry: Entry) -> Iterator[list[Value]]:
    before = None
    for part in entry.parts[line.seat.trip.id]:
        yield [
            line.booking.id,
            part.trip.truck,
            stretch_text(part.leg),
            position_text(part),
            _ELSEWHERE if _is_long(entry) else members_text(part.leg, before),
            *((part.saving_formula(), part.formula) if line.sign > 0 else ("Reversed", "")),
            money(line.sign * part.saving),
            None if part.payment is None else money(line.sign * part.payment),
            points(line.sign * part.score_change),
        ]
        before = part.leg


def _member_rows(entry: Entry) -> Iterator[list[Value]]:
    lineups = [(stretch_text(leg), leg.trips) for leg in entry.legs()]
    for stretch, trips in lineups or [("All the way", entry.booking.departure.trips)]:
        for position, trip in enumerate(trips, 1):
            yield [entry.booking.id, stretch, position, trip.truck, entry.company_of[trip.id]]
