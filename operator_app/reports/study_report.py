"""The study's results as a table and as JSON."""

from collections.abc import Sequence
from decimal import Decimal

from core.study import Point, Setup
from operator_app.reports.plan_json import Json
from operator_app.reports.plan_report import counted
from operator_app.reports.table import Heading, Table

_NAMES = (
    "model",
    "method",
    "trucks",
    "mean_utility",
    "utility_margin",
    "followers_percent",
    "followers_margin",
)
_TITLES = ("Model", "Method", "Trucks", "Mean utility", "± utility", "Followers %", "± followers")


def study_table(points: Sequence[Point], *, for_programs: bool = False) -> Table:
    """Returns a row for each point. `for_programs` gives the JSON's keys and four decimals."""
    titles, decimals = (_NAMES, 4) if for_programs else (_TITLES, 1)
    headings = [Heading(title, "number" if at > 1 else "text") for at, title in enumerate(titles)]
    rows = [
        (
            point.model,
            point.method,
            point.trucks,
            *(None if each is None else round(Decimal(each), decimals) for each in _figures(point)),
        )
        for point in points
    ]
    return Table("Study", headings, rows)


def study_json(setup: Setup, points: Sequence[Point]) -> Json:
    rows = [
        dict(zip(_NAMES, (point.model, point.method, point.trucks, *_figures(point)), strict=True))
        for point in points
    ]
    about = {"runs": setup.runs, "seed": setup.seed, "span_min": setup.span_min}
    return about | {"currency": setup.terms.currency, "rows": rows}


def caption(setup: Setup) -> str:
    return (
        f"{counted(setup.runs, 'random roster')} of each size, ready within {setup.span_min} "
        f"minutes, seed {setup.seed}. Utility is in {setup.terms.currency} a truck. Margins are "
        "95% confidence intervals of the mean."
    )


def _figures(point: Point) -> tuple[float | None, ...]:
    utility, followers = point.utility, point.followers_percent
    return (
        utility.mean / 100,
        None if utility.margin is None else utility.margin / 100,
        followers.mean,
        followers.margin,
    )
