"""What a platoon made by hand or corrected would cost each of its trucks."""

from collections.abc import Mapping, Sequence

from core.changes import Seating
from core.money import money, points
from core.plans import Departure, seats_of
from operator_app.reports.plan_report import AMOUNT_HEADINGS, uses_points
from operator_app.reports.table import Heading, Table, Value


def cost_table(platoon: Departure, planned: Mapping[int, Seating]) -> Table:
    """`planned` gives, by trip id, each truck's seat in the day's plan."""
    headings = [
        *map(Heading, ("Truck", "Company", "Destination", "Role")),
        Heading("Wait min", "count"),
        *AMOUNT_HEADINGS,
        Heading("Beside the plan", "payment"),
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
    unused = ["Points"] * (not uses_points([platoon])) + ["Beside the plan"] * (not planned)
    return table.without(*unused)


def correction_table(booked: Departure, as_left: Sequence[Departure]) -> Table:
    before = {seat.trip.id: seat for seat in booked.seats}
    headings = [
        *map(Heading, ("Truck", "Company", "Role")),
        Heading("Payment as booked", "payment"),
        Heading("Payment", "payment"),
        Heading("Points as booked", "change"),
        Heading("Points", "change"),
    ]
    rows: list[tuple[Value, ...]] = [
        (
            seat.trip.truck,
            seat.trip.company,
            seat.role,
            *(money(each.payment) for each in (before[seat.trip.id], seat)),
            *(points(each.score_change) for each in (before[seat.trip.id], seat)),
        )
        for seat in seats_of(as_left)
    ]
    unused = "Payment" if uses_points([booked]) else "Points"
    return Table("", headings, rows).without(unused, f"{unused} as booked")
