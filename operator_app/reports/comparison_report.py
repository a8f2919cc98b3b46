"""A comparison of the models as tables and as JSON."""

from decimal import Decimal

from core.comparison import Comparison
from core.models import MODELS, OPTIMAL_MODEL
from core.money import money
from core.names import name_key
from core.totals import company_totals, totals
from operator_app.reports.plan_json import Json, plan_json
from operator_app.reports.table import Heading, Table, Value

# A company's name and its figure by itself stand before those of the models.
FIRST_MODEL_COLUMN = 2


def models_table(comparison: Comparison) -> Table:
    headings = [
        Heading("Model"),
        Heading("Net gain", "money"),
        Heading("% of best", "number"),
        Heading("Platoons", "count"),
        Heading("Followers", "count"),
        Heading("Wait min", "count", key="wait_min"),
        Heading("Fuel l", "number"),
        Heading("CO₂ kg", "number"),
        Heading("Would switch", "count"),
    ]
    optimum = comparison.optimum
    rows = []
    for name, plan in comparison.plans.items():
        summed = totals(plan.free_departures, plan.terms)
        rows.append(
            (
                MODELS[name].title,
                money(summed.net),
                Decimal(1000 * summed.net // optimum).scaleb(-1) if optimum else None,
                summed.platoons,
                summed.followers,
                summed.wait_min,
                round(summed.fuel_saved_l, 0),
                round(summed.co2_saved_kg, 0),
                len(plan.verdict.movers),
            )
        )
    return Table("Models", headings, rows)


def company_nets(comparison: Comparison) -> dict[str, dict[str, int]]:
    """Returns each company's net gain in hundredths, by company and then by model."""
    nets: dict[str, dict[str, int]] = {c: {} for c in sorted(comparison.stand_alone, key=name_key)}
    for name, plan in comparison.plans.items():
        for each in company_totals(plan.free_departures):
            nets[each.company][name] = each.net
    return nets


def companies_table(comparison: Comparison) -> Table:
    headings = [Heading("Company", key="company"), Heading("By itself", "money")]
    headings += [Heading(MODELS[name].title, "money") for name in comparison.plans]
    rows: list[list[Value]] = []
    for company, nets in company_nets(comparison).items():
        by_itself = comparison.stand_alone[company]
        worse = ", ".join(MODELS[name].title for name in by_itself.beats(nets))
        rows.append([company, money(by_itself.net), *map(money, nets.values()), worse])
    return Table("What each company nets", [*headings, Heading("Worse off under")], rows)


def notes(comparison: Comparison) -> list[str]:
    texts = list(comparison.refusals.values())
    cut = [MODELS[name].title for name, plan in comparison.plans.items() if plan.cut_short]
    if cut:
        texts.append(f"The search was cut short for: {', '.join(cut)}.")
    if comparison.plans[OPTIMAL_MODEL].cut_short:
        texts.append("So the best is the best found, not a proven optimum.")
    unproven = [name for name, each in comparison.stand_alone.items() if not each.proven]
    if unproven:
        texts.append(f"By itself it may net a little more: {', '.join(unproven[:10])}.")
    return texts


def comparison_json(comparison: Comparison) -> Json:
    companies = []
    for company, nets in company_nets(comparison).items():
        by_itself = comparison.stand_alone[company]
        companies.append(
            {
                "company": company,
                "stand_alone": str(money(by_itself.net)),
                "stand_alone_proven": by_itself.proven,
                "net": {name: str(money(net)) for name, net in nets.items()},
                "worse_off": by_itself.beats(nets),
            }
        )
    plans = [plan_json(plan) for plan in comparison.plans.values()]
    return {"plans": plans, "companies": companies, "refused": dict(comparison.refusals)}
