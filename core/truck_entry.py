"""What helps while trucks are entered: the names in use, and a check of one new row."""

from dataclasses import replace

from core.errors import Refusal
from core.names import name_key, truck_key
from core.roster import Company, Row, resolve
from core.standing import Standing


def companies_of(standing: Standing) -> list[Company]:
    """Returns the ledger's companies and those of the day's trucks, sorted by name."""
    # Reversed, so that a company's first spelling wins.
    rows = reversed(standing.day.roster.rows)
    listed = {name_key(row.company): Company(row.company) for row in rows}
    by_name = {each.name: each for each in {**listed, **standing.register.companies}.values()}
    return sorted(by_name.values(), key=lambda company: name_key(company.name))


def names_for(standing: Standing, field: str) -> list[str]:
    """Returns the known destinations or companies. Any other field has no names."""
    if field == "destination":
        names = {*standing.terms.routes, *(row.destination for row in standing.day.roster.rows)}
        return sorted(filter(None, names), key=name_key)
    return [company.name for company in companies_of(standing)] if field == "company" else []


def named_rows(standing: Standing) -> list[Row]:
    """Returns the roster's rows, with each company under its present name."""
    rows = []
    for row in standing.day.roster.rows:
        known = standing.register.companies.get(name_key(row.company))
        rows.append(
            replace(row, company=known.name) if known and known.name != row.company else row
        )
    return rows


def refuse_if_faulty(standing: Standing, new: Row) -> None:
    """Checks a row against its company's defaults, and against its truck's other trips."""
    key = truck_key(new.truck)
    rows = standing.day.roster.rows
    same_truck = [row for row in rows if truck_key(row.truck) == key and not row.no_show]
    for problem in resolve([*same_truck, new], standing.terms, standing.register, 0).problems:
        if problem.row == new.id:
            raise Refusal(f"{problem.value} {problem.fault}.")
