"""What the scheme gave, as sentences, tables and JSON."""

from dataclasses import replace
from decimal import Decimal

from core.money import money
from core.scheme.figures import Figures, Outcome, days_in
from operator_app.reports.plan_json import Json, in_currency
from operator_app.reports.plan_report import counted, grouped
from operator_app.reports.table import Heading, Table, Value

METHOD = (
    "A trip counts on the day it left, and as it really left if it was corrected. Reversed "
    "bookings do not count. Net is the saving, less the cost of waiting, plus payments. A truck "
    "waited in vain if it waited and then left alone. Savings, fuel and CO₂ are estimates, by "
    "each booking's own terms."
)
_TRIP_HEADINGS = (
    Heading("Trips", "count", key="trips"),
    Heading("In platoons, %", "number", key="share"),
    Heading("Wait, min", "count", key="wait"),
    Heading("Waited in vain", "count", key="in_vain"),
    Heading("Fuel, l", "count", key="fuel"),
    Heading("CO₂, kg", "count", key="co2"),
)
_MONEY_HEADINGS = (
    Heading("Saving", "money", key="saving"),
    Heading("Wait cost", "money", key="wait_cost"),
    Heading("Payments", "payment", key="payment"),
    Heading("Net", "money", key="net"),
)


def title(outcome: Outcome) -> str:
    return f"Platooning at {outcome.terminal_name or 'the terminal'}, {outcome.period}"


def headline(outcome: Outcome) -> str:
    totals = outcome.totals
    if not totals.trips:
        return "No booked truck left on these days."
    verb = "lost" if totals.net < 0 else "gained"
    per_trip = grouped(round(money(abs(totals.net)) / totals.trips, 2))
    return (
        f"The companies {verb} {_amount(outcome, abs(totals.net))} after the cost of waiting, "
        f"or {per_trip} a trip."
    )


def sentences(outcome: Outcome) -> list[str]:
    """Returns what follows the headline."""
    totals = outcome.totals
    if not totals.trips:
        return []
    in_vain = "No truck waited in vain."
    if totals.in_vain_trips:
        in_vain = (
            f"{counted(totals.in_vain_trips, 'truck')} waited in vain, at a cost of "
            f"{_amount(outcome, totals.in_vain_wait_cost)}."
        )
    losers = sum(figures.net < 0 for figures in outcome.companies.values())
    return [
        f"Of {counted(totals.trips, 'trip')}, {totals.percent_in_platoons:.1f}% left in "
        f"{counted(totals.platoons, 'platoon')}. That saved about {totals.fuel_saved_l:,.0f} l of "
        f"fuel, worth {_amount(outcome, totals.saving)}, and {totals.co2_saved_kg:,.0f} kg CO₂.",
        f"A truck waited {totals.wait_min / totals.trips:.1f} min on average, and all waiting "
        f"cost {_amount(outcome, totals.wait_cost)}. {in_vain}",
        f"Companies with a net loss: {losers} of {len(outcome.companies)}. "
        f"Closed days: {outcome.closed_days} of {days_in(outcome.period)}.",
    ]


def weeks_table(outcome: Outcome) -> Table:
    rows = [[str(week.first), *_cells(figures)] for week, figures in outcome.weeks.items()]
    # The payments of a whole week sum to zero.
    return _table("By week", "Week from", rows, outcome).without_keys(["payment"])


def companies_table(outcome: Outcome) -> Table:
    rows = [[name, *_cells(figures)] for name, figures in outcome.companies.items()]
    return _table("By company", "Company", rows, outcome)


def narrow_companies_tables(outcome: Outcome) -> list[Table]:
    """Returns the companies' table as two, which leave room for long names on paper."""
    whole = companies_table(outcome)
    trips = whole.without_keys([heading.key for heading in _MONEY_HEADINGS])
    amounts = whole.without_keys([heading.key for heading in _TRIP_HEADINGS])
    return [
        replace(amounts, title=f"Money by company, {outcome.currency}"),
        replace(trips, title="Trips by company"),
    ]


def outcome_json(outcome: Outcome) -> Json:
    totals = _figures_json(outcome.totals)
    if outcome.utility is not None:
        totals["utility"] = in_currency(outcome.utility)
    return {
        "from": str(outcome.period.first),
        "to": str(outcome.period.last),
        "currency": outcome.currency,
        "closed_days": outcome.closed_days,
        "totals": totals,
        **_details_json(outcome.totals),
        "weeks": [
            {"from": str(week.first), "to": str(week.last)}
            | _figures_json(figures)
            | _details_json(figures)
            for week, figures in outcome.weeks.items()
        ],
        "companies": [
            {"company": name, "payment": str(money(figures.payment))}
            | _figures_json(figures)
            | _details_json(figures)
            for name, figures in outcome.companies.items()
        ],
    }


def _figures_json(figures: Figures) -> Json:
    """Returns the keys of a plan's totals, but for the utility."""
    return {
        "trucks": figures.trips,
        "platoons": figures.platoons,
        "followers": figures.followers,
        "wait_min": figures.wait_min,
        "net": str(money(figures.net)),
        "fuel_saved_l": round(float(figures.fuel_saved_l), 3),
        "co2_saved_kg": round(float(figures.co2_saved_kg), 3),
    }


def _details_json(figures: Figures) -> Json:
    return {
        "in_platoons": figures.in_platoons,
        "saving": str(money(figures.saving)),
        "wait_cost": str(money(figures.wait_cost)),
        "waited_in_vain": {
            "trucks": figures.in_vain_trips,
            "wait_min": figures.in_vain_wait_min,
            "wait_cost": str(money(figures.in_vain_wait_cost)),
        },
    }


def _table(name: str, first_title: str, rows: list[list[Value]], outcome: Outcome) -> Table:
    total: list[Value] | None = ["Total", *_cells(outcome.totals)] if rows else None
    return Table(name, [Heading(first_title), *_TRIP_HEADINGS, *_MONEY_HEADINGS], rows, total)


def _cells(figures: Figures) -> list[Value]:
    percent: Decimal | None = round(figures.percent_in_platoons, 1) if figures.trips else None
    return [
        figures.trips,
        percent,
        figures.wait_min,
        figures.in_vain_trips,
        round(figures.fuel_saved_l),
        round(figures.co2_saved_kg),
        money(figures.saving),
        money(figures.wait_cost),
        money(figures.payment),
        money(figures.net),
    ]


def _amount(outcome: Outcome, hundredths: int) -> str:
    return f"{grouped(money(hundredths))} {outcome.currency}"
