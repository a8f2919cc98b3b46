"""What a driver's slip says."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from itertools import groupby
from typing import NamedTuple
from zoneinfo import ZoneInfo

from core.models import MODELS
from core.money import money
from core.names import name_key
from core.plans import Plan, Seat
from core.roads.partings import Parting, partings
from core.roster import Company
from core.terms import Terms
from core.times import clock_text, local_date
from operator_app.reports.leg_report import LegReport, place_name
from operator_app.reports.plan_report import signed
from operator_app.reports.slip_wording import SlipWording, slip_wordings


class SlipLine(NamedTuple):
    """Sizes run from 0 for the largest. A line that need not be whole may be cut short."""

    size: int
    text: str
    whole: bool = True


def wording_for(company: str, terminal: Terms, companies: Mapping[str, Company]) -> SlipWording:
    """In the company's language, else in the terminal's."""
    known = companies.get(name_key(company))
    return slip_wordings()[known.language if known and known.language else terminal.slip_language]


def printed_line(terminal: Terms, words: SlipWording) -> SlipLine:
    """So that a slip from before a change can be told from its replacement."""
    now = datetime.now(ZoneInfo(terminal.timezone))
    return SlipLine(4, words.say("printed", date=words.date(now.date()), time=f"{now:%H:%M}"))


def slip_lines(
    plan: Plan, report: LegReport, label: str, place: int, words: SlipWording, terminal_name: str
) -> list[SlipLine]:
    departure, say = report.departure, words.say
    seat, zone = departure.seats[place], plan.terms.timezone
    day, destination = local_date(departure.time_min, zone), seat.trip.route.destination
    lines = [
        SlipLine(0, seat.trip.truck, whole=False),
        SlipLine(4, seat.trip.company, whole=False),
        SlipLine(4, " · ".join(filter(None, [words.date(day), terminal_name])), whole=False),
        SlipLine(1, say("leave", time=clock_text(departure.time_min, zone, day))),
        *[SlipLine(2, say("destination", place=destination), whole=False)] * bool(destination),
    ]
    if not departure.is_platoon:
        return [*lines, SlipLine(2, say("alone"))]
    neighbour = departure.seats[place - 1 if place else 1].trip.truck
    onward = () if report.is_plain else _onward(partings(report.driven[seat.trip.id]), words)
    return [
        *lines,
        SlipLine(2, say("place", platoon=label, position=place + 1, trucks=len(departure.seats))),
        SlipLine(2, say("behind" if place else "lead", truck=neighbour)),
        *(SlipLine(3, sentence) for sentence in onward),
        *_amounts(report, seat, plan.terms.currency, words),
        SlipLine(2, say("driver")),
    ]


def _onward(found: Sequence[Parting], words: SlipWording) -> Iterator[str]:
    if not found:
        yield words.say("all_the_way")
    for (is_turn, role, ahead), run in groupby(found, lambda p: (p.is_turn, p.role, p.ahead)):
        yield words.say(
            f"{'parts' if is_turn else 'stays'}_{role}",
            place=", ".join(place_name(each.place) for each in run),
            truck=ahead.truck if ahead else "",
        )


def _amounts(
    report: LegReport, seat: Seat, currency: str, words: SlipWording
) -> Iterator[SlipLine]:
    def told(sentence: str, hundredths: int) -> SlipLine:
        amount = f"{words.number(money(hundredths))} {currency}"
        return SlipLine(3, words.say(sentence, amount=amount))

    model = MODELS[report.departure.model]
    if model.uses_scores:
        yield SlipLine(3, words.say("score", points=words.points(seat.score_change)))
    if seat.saving > 0:
        yield told("saves", seat.saving)
    verb = "credited" if seat.payment > 0 else "billed" if seat.payment else "not_billed"
    yield told(verb, abs(seat.payment))
    parts = [] if report.is_plain else report.parts_of(seat.trip)
    if len(parts) > 1 and parts[0].formula:
        by_leg = (
            words.say(
                "leg",
                amount=words.points(part.score_change)
                if model.uses_scores
                else signed(money(part.payment or 0), words.number),
                place=place_name(part.leg.end),
            )
            for part in parts
        )
        yield SlipLine(4, f"{model.title}: {', '.join(by_leg)}")
