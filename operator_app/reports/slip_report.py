"""What a driver's slip says."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from core.models import MODELS
from core.money import money
from core.plans import Plan, Seat
from core.roads.partings import Parting, partings
from core.times import clock_text, local_date
from operator_app.reports import plan_report
from operator_app.reports.leg_report import LegReport, place_name

# Each is a whole sentence, so that it can be translated by itself.
TURNS = {
    "follower": "At {place} the platoon parts. Follow {ahead}.",
    "leader": "At {place} the platoon parts. You lead from there.",
    "alone": "At {place} the platoon parts. Drive on alone.",
}
OTHERS_LEAVE = {
    "follower": "Others leave at {place}. Stay behind {ahead}.",
    "leader": "Others leave at {place}. Keep the lead.",
}
STAY_TO_THE_END = "You drive in the platoon all the way."
LEG_AMOUNT = "{amount} to {place}"


class SlipLine(NamedTuple):
    """Sizes run from 0 for the largest. A line that need not be whole may be cut short."""

    size: int
    text: str
    whole: bool = False


def slip_lines(plan: Plan, report: LegReport, label: str, place: int) -> list[SlipLine]:
    departure = report.departure
    seat, zone, currency = departure.seats[place], plan.terms.timezone, plan.terms.currency
    day, model = local_date(departure.time_min, zone), MODELS[departure.model]
    destination = seat.trip.route.destination
    lines = [
        SlipLine(0, seat.trip.truck),
        SlipLine(4, f"{plan_report.day_text(day)} · {seat.trip.company}"),
        SlipLine(1, f"Leave at {clock_text(departure.time_min, zone, day)}"),
        SlipLine(2, f"For {destination}" if destination else ""),
    ]
    if not departure.is_platoon:
        return [*lines, SlipLine(2, "Drive alone. There is nothing to pay.")]
    ahead = departure.seats[place - 1].trip.truck
    order = f"Behind {ahead}" if place else f"You lead, with {departure.seats[1].trip.truck} next"
    if model.uses_scores:
        amount = f"Score {plan_report.payment_text(departure, seat)}"
    elif not seat.payment:
        amount = "Nothing to pay"
    else:
        verb = "You receive" if seat.payment > 0 else "You pay"
        amount = f"{verb} {money(abs(seat.payment))} {currency}"
    onward = () if report.is_plain else _onward(partings(report.driven[seat.trip.id]))
    return [
        *lines,
        SlipLine(2, f"Platoon {label}, place {place + 1} of {len(departure.seats)}"),
        SlipLine(2, order),
        *(SlipLine(3, sentence, whole=True) for sentence in onward),
        SlipLine(1, amount),
        SlipLine(4, f"{model.title}: {_formula(report, seat)}", whole=not report.is_plain),
    ]


def _onward(found: Sequence[Parting]) -> Iterator[str]:
    if not found:
        yield STAY_TO_THE_END
    for (is_turn, role, ahead), run in groupby(found, lambda p: (p.is_turn, p.role, p.ahead)):
        places = ", ".join(place_name(each.place) for each in run)
        template = (TURNS if is_turn else OTHERS_LEAVE)[role]
        yield template.format(place=places, ahead=ahead.truck if ahead else "")


def _formula(report: LegReport, seat: Seat) -> str:
    """Several legs' arithmetic would fill the slip, so they give only their amounts."""
    parts = [] if report.is_plain else report.parts_of(seat.trip)
    if len(parts) == 1:
        return report.formula(seat, parts[0].formula)
    amounts = (
        LEG_AMOUNT.format(
            amount=plan_report.points_text(part.score_change)
            if part.score_change
            else plan_report.signed(money(part.payment or 0)),
            place=place_name(part.leg.end),
        )
        for part in parts
    )
    return report.formula(seat, ", ".join(amounts))
