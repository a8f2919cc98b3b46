"""A plan in words and tables, the same wherever it is shown."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

from core.models import MODELS
from core.money import money, plain, points
from core.plans import Departure, Plan, Seat, seats_of
from core.platoon_numbers import numbers_for_display
from core.terms import Terms
from core.times import local_date, local_time
from core.totals import company_totals, totals
from core.wording import first_few
from operator_app.reports.leg_report import LegReport, is_plain, place_name
from operator_app.reports.model_wording import wording
from operator_app.reports.table import Heading, Table, Value

NAMED_MOVERS = 8
AMOUNT_HEADINGS = (
    Heading("Saving", "money", key="saving"),
    Heading("Wait cost", "money", key="wait_cost"),
    Heading("Payment", "payment", key="payment"),
    Heading("Net", "money", key="net"),
    Heading("Points", "change", key="points"),
)
NumberText = Callable[[Decimal], str]


def grouped(number: Decimal) -> str:
    return f"{number:,f}"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def labelled(departures: Iterable[Departure]) -> Iterator[tuple[Departure, str]]:
    """Yields each departure with its label, such as "P7". A truck alone has an empty label."""
    listed = list(departures)
    numbers = numbers_for_display(listed, [departure.number for departure in listed])
    for departure, number in zip(listed, numbers, strict=True):
        yield departure, f"P{number}" if number else ""


def platoon_name(booked: Departure) -> str:
    """Returns a name such as "P7", or "" for a truck alone and for a booking of format 1."""
    return f"P{booked.number}" if booked.number else ""


def made_text(departure: Departure) -> str:
    """Returns "made by hand" or "corrected", or "" for a departure that a model planned."""
    return {"planned": "", "by hand": "made by hand", "corrected": "corrected"}[departure.made]


def first_day(departures: Sequence[Departure], timezone: str) -> date | None:
    return local_date(departures[0].time_min, timezone) if departures else None


def numbers_text(booking_ids: Sequence[int]) -> str:
    """Returns "number 3" or "number 3 to 7". The ids must be consecutive, as in one batch."""
    if len(booking_ids) > 1:
        return f"number {booking_ids[0]} to {booking_ids[-1]}"
    return f"number {booking_ids[0]}"


def day_text(day: date | None) -> str:
    return f"{day:%A} {day.day} {day:%B %Y}" if day else ""


def printed_text(timezone: str) -> str:
    """Returns the time of printing, by which an old sheet can be told from a new one."""
    return f"Printed {datetime.now(ZoneInfo(timezone)):%Y-%m-%d %H:%M}"


def signed(number: Decimal, show: NumberText = grouped) -> str:
    digits = show(abs(number))
    if number == 0:
        return digits
    return f"+{digits}" if number > 0 else f"−{digits}"


def points_text(change: int, show: NumberText = grouped) -> str:
    return f"{signed(round(points(change), 3), show)} pt"


def payment_text(departure: Departure, seat: Seat, show: NumberText = grouped) -> str:
    """Returns the payment, or the points if the model moves scores, or "" for a truck alone."""
    if not departure.is_platoon:
        return ""
    if MODELS[departure.model].uses_scores:
        return points_text(seat.score_change, show)
    return signed(money(seat.payment), show)


def summary(departures: Sequence[Departure], terms: Terms, show: NumberText = grouped) -> str:
    summed = totals(departures, terms)
    return " · ".join(
        [
            counted(summed.trucks, "truck"),
            counted(summed.platoons, "platoon"),
            f"{show(money(summed.net))} {terms.currency} net",
            f"about {show(round(summed.fuel_saved_l, 0))} l of fuel and "
            f"{show(round(summed.co2_saved_kg, 0))} kg CO₂ saved",
        ]
    )


def method_text(plan: Plan) -> str:
    return f"{plan.method} method" if plan.verdict.is_checked else "called at the gate"


def all_called(departures: Sequence[Departure]) -> bool:
    """Tells whether there are departures, and every ready time in them is a check-in."""
    return bool(departures) and all(departure.called for departure in departures)


def verdict_text(plan: Plan, show: NumberText = grouped) -> str:
    if not plan.verdict.is_checked:
        return "Each call was made without knowing the later check-ins"
    model = wording(plan.model)
    movers = plan.verdict.movers
    if not movers:
        return model.settled_text
    names = {seat.trip.id: seat.trip.truck for seat in seats_of(plan.departures)}
    named = first_few([names[trip_id] for trip_id in movers], NAMED_MOVERS)
    regret = show(money(max(1, round(plan.verdict.max_regret))))
    return (
        f"{model.unsettled_title}: {named} {model.unsettled_text}, by up to {regret} "
        f"{plan.terms.currency}"
    )


def bound_text(plan: Plan, show: NumberText = grouped) -> str:
    """Says how near the plan is to the best possible. Returns "" if the model seeks no optimum."""
    if plan.upper_bound is None:
        return ""
    net = sum(departure.net for departure in plan.departures)
    if net >= plan.upper_bound:
        return "Proven to be the highest possible total."
    # Rounded up, since the claim is "within".
    gap_percent = Decimal(-(10_000 * (net - plan.upper_bound) // plan.upper_bound)).scaleb(-2)
    return (
        f"Not proven best, but within {show(gap_percent)}% of it: no plan nets more than "
        f"{show(money(plan.upper_bound))} {plan.terms.currency}."
    )


def warnings(plan: Plan) -> list[str]:
    texts = wording(plan.model).warnings(plan)
    if plan.cut_short and _is_near_its_bound(plan):
        texts.append("The search was cut short, with a total within 1% of the best possible.")
    elif plan.cut_short:
        texts.append(
            "The search was cut short. A longer time limit, or shorter waits, may give a better "
            "plan."
        )
    return texts


def _is_near_its_bound(plan: Plan) -> bool:
    """Tells whether the gap is one at which a search may stop although time is left."""
    if plan.upper_bound is None:
        return False
    net = sum(departure.net for departure in plan.departures)
    return 99 * plan.upper_bound <= 100 * net < 100 * plan.upper_bound


def uses_points(departures: Sequence[Departure]) -> bool:
    return any(MODELS[departure.model].uses_scores for departure in departures)


def trucks_table(departures: Sequence[Departure], timezone: str) -> Table:
    """Returns one row a seat, in the order of `seats_of`."""
    headings = [
        Heading("Platoon", key="platoon"),
        Heading("Leaves", "time", key="leaves"),
        Heading("Destination", key="destination"),
        Heading("Truck", key="truck"),
        Heading("Company", key="company"),
        Heading("Role", key="role"),
        Heading("Leads from", key="leads_from"),
        Heading("Shared km", "number", key="shared_km"),
        Heading("Listed", "time", key="listed"),
        Heading("Checked in" if all_called(departures) else "Ready", "time", key="ready"),
        Heading("Wait min", "count", key="wait_min"),
        *AMOUNT_HEADINGS,
    ]
    has_legs = not all(map(is_plain, departures))
    rows: list[Sequence[Value]] = []
    for departure, label in labelled(departures):
        report = LegReport(departure)
        rows += [
            (
                label,
                local_time(departure.time_min, timezone),
                seat.trip.route.destination,
                seat.trip.truck,
                seat.trip.company,
                "leads later" if has_legs and report.leads_from(seat.trip) else seat.role,
                report.leads_from(seat.trip) if has_legs else None,
                _km(report.platooned_km(seat.trip)) if has_legs else None,
                local_time(seat.trip.as_listed().ready_min, timezone),
                local_time(seat.trip.ready_min, timezone),
                departure.wait_min(seat),
                money(seat.saving),
                money(seat.wait_cost),
                money(seat.payment),
                money(seat.net),
                points(seat.score_change),
            )
            for seat in departure.seats
        ]
    table = Table("Departures", headings, rows, day=first_day(departures, timezone))
    left_out = [] if has_legs else ["leads_from", "shared_km"]
    if not all_called(departures):
        left_out.append("listed")
    if not uses_points(departures):
        left_out.append("points")
    return table.without_keys(left_out)


def legs_table(departures: Sequence[Departure], timezone: str) -> Table:
    """Returns one row for each truck on each leg."""
    headings = [
        Heading("Platoon", key="platoon"),
        Heading("Leaves", "time", key="leaves"),
        Heading("From"),
        Heading("To"),
        Heading("Leg km", "number"),
        Heading("Truck", key="truck"),
        Heading("Position"),
        Heading("Saving", "money", key="saving"),
        Heading("Payment", "payment", key="payment"),
        Heading("Points", "change", key="points"),
        Heading("How"),
    ]
    rows: list[Sequence[Value]] = [
        (
            label,
            local_time(departure.time_min, timezone),
            place_name(part.leg.start),
            place_name(part.leg.end),
            _km(part.leg.km),
            part.trip.truck,
            part.position,
            money(part.saving),
            None if part.payment is None else money(part.payment),
            points(part.score_change),
            part.formula,
        )
        for departure, label in labelled(departures)
        for part in LegReport(departure).parts
    ]
    table = Table("Legs", headings, rows, day=first_day(departures, timezone))
    return table if uses_points(departures) else table.without_keys(["points"])


def _km(km: Decimal) -> Decimal:
    """Returns the distance without trailing zeros: 95.0 becomes 95."""
    return Decimal(plain(km))


def companies_table(departures: Sequence[Departure]) -> Table:
    headings = [
        Heading("Company", key="company"),
        Heading("Trucks", "count"),
        *AMOUNT_HEADINGS,
    ]
    rows = [
        (
            each.company,
            each.trucks,
            money(each.saving),
            money(each.wait_cost),
            money(each.payment),
            money(each.net),
            points(each.score_change),
        )
        for each in company_totals(departures)
    ]
    table = Table("Companies", headings, rows).with_total(range(1, len(headings)))
    return table if uses_points(departures) else table.without_keys(["points"])
