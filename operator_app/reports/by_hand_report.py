"""What a platoon made by hand or corrected would cost each of its trucks."""

from collections.abc import Mapping, Sequence

from core.changes import Seating
from core.money import money, points
from core.plans import Departure, seats_of
from operator_app.reports.leg_report import LegReport
from operator_app.reports.plan_report import AMOUNT_HEADINGS, uses_points
from operator_app.reports.table import Heading, Table, Value


def cost_table(platoon: Departure, planned: Mapping[int, Seating]) -> Table:
    """Returns each truck's amounts, and its gain or loss beside its seating in `planned`."""
    headings = [
        Heading("Truck", key="truck"),
        Heading("Company", key="company"),
        Heading("Destination", key="destination"),
        Heading("Role", key="role"),
        Heading("Wait min", "count", key="wait_min"),
        *AMOUNT_HEADINGS,
        Heading("Beside the plan", "payment", key="beside_plan"),
    ]
    rows = [
        (
            seat.trip.truck,
            seat.trip.company,
            seat.trip.route.destination,
            seat.role,
            platoon.wait_min(seat),
            *map(money, (seat.saving, seat.wait_cost, seat.payment, seat.net)),
            points(seat.score_change),
            money(seat.net - planned[seat.trip.id][1].net) if seat.trip.id in planned else None,
        )
        for seat in platoon.seats
    ]
    table = Table("", headings, rows).with_total(range(5, len(headings)))
    if not uses_points([platoon]):
        table = table.without_keys(["points"])
    if not planned:
        table = table.without_keys(["beside_plan"])
    return table


def correction_table(booked: Departure, as_left: Sequence[Departure]) -> Table:
    before = {seat.trip.id: seat for seat in booked.seats}
    headings = [
        Heading("Truck", key="truck"),
        Heading("Company", key="company"),
        Heading("Role", key="role"),
        Heading("In the platoon", key="platooned"),
        Heading("Payment as booked", "payment", key="booked_payment"),
        Heading("Payment", "payment", key="payment"),
        Heading("Points as booked", "change", key="booked_points"),
        Heading("Points", "change", key="points"),
    ]
    rows: list[tuple[Value, ...]] = [
        (
            seat.trip.truck,
            seat.trip.company,
            seat.role,
            report.platooned_text(seat.trip),
            *(money(each.payment) for each in (before[seat.trip.id], seat)),
            *(points(each.score_change) for each in (before[seat.trip.id], seat)),
        )
        for report in map(LegReport, as_left)
        for seat in report.departure.seats
    ]
    table = Table("", headings, rows)
    if not any(seat.trip.route.is_cut for seat in seats_of(as_left)):
        table = table.without_keys(["platooned"])
    if uses_points([booked]):
        return table.without_keys(["payment", "booked_payment"])
    return table.without_keys(["points", "booked_points"])
