"""What a platoon made by hand would cost each of its trucks."""

from collections.abc import Mapping

from core.changes import Seating
from core.money import money, points
from core.plans import Departure
from operator_app.reports.plan_report import AMOUNT_HEADINGS, uses_points
from operator_app.reports.table import Heading, Table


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
