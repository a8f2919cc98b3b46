"""What a driver's slip says."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from itertools import groupby
from typing import NamedTuple
from zoneinfo import ZoneInfo

from core.issued.instructions import Instructions, Onward
from core.models import MODELS
from core.money import money
from core.names import name_key
from core.plans import Plan
from core.roster import Company
from core.terms import Terms
from core.times import clock_text, local_date
from core.trips import Trip
from operator_app.reports.leg_report import LegReport, place_name
from operator_app.reports.plan_report import signed
from operator_app.reports.slip_wording import SlipWording, slip_wordings


class SlipLine(NamedTuple):
    """A line of a slip. `size` 0 is the largest type. If `whole` is False it may be cut short."""

    size: int
    text: str
    whole: bool = True


def wording_for(company: str, terminal: Terms, companies: Mapping[str, Company]) -> SlipWording:
    """Returns the slip's sentences in the company's language, or else in the terminal's."""
    known = companies.get(name_key(company))
    return slip_wordings()[known.language if known and known.language else terminal.slip_language]


def printed_line(terminal: Terms, words: SlipWording) -> SlipLine:
    """Returns the time of printing, by which an old slip can be told from its replacement."""
    now = datetime.now(ZoneInfo(terminal.timezone))
    return SlipLine(4, words.say("printed", date=words.date(now.date()), time=f"{now:%H:%M}"))


def slip_lines(
    told: Instructions,
    trip: Trip,
    report: LegReport,
    plan: Plan,
    words: SlipWording,
    terminal_name: str,
    lane: str | None = None,
) -> list[SlipLine]:
    """Returns one driver's instructions as a slip. `report` only adds the amounts leg by leg.

    `lane` is empty while the platoon waits for a free one, and None where no lanes are used.
    """
    say, zone = words.say, plan.terms.timezone
    day = local_date(told.time_min, zone)
    lines = [
        SlipLine(0, told.truck, whole=False),
        SlipLine(4, trip.company, whole=False),
        SlipLine(4, " · ".join(filter(None, [words.date(day), terminal_name]))),
        SlipLine(1, say("leave", time=clock_text(told.time_min, zone, day))),
    ]
    if told.destination:
        lines.append(SlipLine(2, say("destination", place=told.destination), whole=False))
    if told.size == 1:
        return [*lines, SlipLine(2, say("alone"))]
    if lane:
        lines.append(SlipLine(1, say("lane", lane=lane)))
    elif lane is not None:
        lines.append(SlipLine(2, say("lane_to_come")))
    label = f"P{told.number}"
    lines.append(SlipLine(2, say("place", platoon=label, position=told.position, trucks=told.size)))
    if told.position == 1:
        lines.append(SlipLine(2, say("lead", truck=told.behind)))
    else:
        lines.append(SlipLine(2, say("behind", truck=told.ahead)))
    if not report.is_plain:
        lines += [SlipLine(3, sentence) for sentence in _onward_sentences(told.onward, words)]
    lines += [SlipLine(3, text) for text in _amount_sentences(told, plan.terms.currency, words)]
    if not report.is_plain:
        lines += _leg_by_leg(report, trip, words)
    return [*lines, SlipLine(2, say("driver"))]


def _onward_sentences(onward: Sequence[Onward], words: SlipWording) -> Iterator[str]:
    """Yields what to do at each parting. Partings in a row that say the same share a sentence."""
    if not onward:
        yield words.say("all_the_way")
    for (is_turn, role, ahead), run in groupby(onward, lambda o: (o.is_turn, o.role, o.ahead)):
        sentence = f"parts_{role}" if is_turn else f"stays_{role}"
        places = ", ".join(place_name(each.place) for each in run)
        yield words.say(sentence, place=places, truck=ahead)


def _amount_sentences(told: Instructions, currency: str, words: SlipWording) -> Iterator[str]:
    def with_amount(sentence: str, hundredths: int) -> str:
        return words.say(sentence, amount=f"{words.number(money(hundredths))} {currency}")

    if told.score_change is not None:
        yield words.say("score", points=words.points(told.score_change))
    if told.saving > 0:
        yield with_amount("saves", told.saving)
    if told.payment > 0:
        yield with_amount("credited", told.payment)
    elif told.payment < 0:
        yield with_amount("billed", -told.payment)
    else:
        yield with_amount("not_billed", 0)


def _leg_by_leg(report: LegReport, trip: Trip, words: SlipWording) -> list[SlipLine]:
    """Returns a line with each leg's payment or points, if the model prices several legs."""
    parts = report.parts_of(trip)
    if len(parts) < 2 or not parts[0].formula:
        return []
    model = MODELS[report.departure.model]
    texts = []
    for part in parts:
        if model.uses_scores:
            amount = words.points(part.score_change)
        else:
            amount = signed(money(part.payment or 0), words.number)
        texts.append(words.say("leg", amount=amount, place=place_name(part.leg.end)))
    title = words.say(f"model_{model.name}")
    return [SlipLine(4, f"{title}: {', '.join(texts)}")]
