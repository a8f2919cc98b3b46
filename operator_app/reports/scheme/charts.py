"""What the report's charts show. The PDF, the workbook and the window each draw them."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.money import money
from core.scheme.figures import Outcome

BAR_COLOUR = "#0072b2"
CHARTED_COMPANIES = 10


@dataclass(frozen=True)
class Bars:
    title: str
    labels: Sequence[str]
    values: Sequence[Decimal]
    horizontal: bool = False


def charts(outcome: Outcome) -> list[Bars]:
    """Returns no chart if there was no trip."""
    if not outcome.weeks:
        return []
    days = [str(week.first) for week in outcome.weeks]
    weeks = outcome.weeks.values()
    shares = [round(week.percent_in_platoons, 1) for week in weeks]
    return [
        Bars(f"Net by week, {outcome.currency}", days, [money(week.net) for week in weeks]),
        Bars("Trips in platoons by week, %", days, shares),
        Bars("CO₂ saved by week, kg", days, [round(week.co2_saved_kg, 0) for week in weeks]),
        _company_bars(outcome),
    ]


def _company_bars(outcome: Outcome) -> Bars:
    ranked = sorted(outcome.companies, key=lambda name: -outcome.companies[name].net)
    title = f"Net by company, {outcome.currency}"
    if len(ranked) > CHARTED_COMPANIES:
        half = CHARTED_COMPANIES // 2
        title += f": the {half} highest and {half} lowest of {len(ranked)}"
        ranked = ranked[:half] + ranked[-half:]
    nets = [money(outcome.companies[name].net) for name in ranked]
    return Bars(title, ranked, nets, horizontal=True)
