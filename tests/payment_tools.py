"""The two months of the manual's example: four companies that settle through the terminal."""

from datetime import date
from pathlib import Path

from core.periods import Period
from tests.ledger_copies import made_once

EXAMPLE = Path(__file__).parent / "rosters" / "two-months"
COMPANIES = "Alfa", "Boreal", "Cirrus", "Delta"
MARCH_DAYS = Period(date(2026, 3, 1), date(2026, 3, 31))
APRIL_DAYS = Period(date(2026, 4, 1), date(2026, 4, 30))
MARCH = "--from", "2026-03-01", "--to", "2026-03-31"
APRIL = "--from", "2026-04-01", "--to", "2026-04-30"


@made_once
def book_two_months(run):
    assert run("terms", "--set", EXAMPLE / "terms.toml").code == 0
    assert run("companies", "--import", EXAMPLE / "companies.csv").code == 0
    for month in ("march", "april"):
        assert run("plan", EXAMPLE / f"{month}.csv", "--book").code == 0


@made_once
def close_march(run):
    """Alfa gets 262.50 and Boreal pays it. Returns the references by company."""
    book_two_months(run)
    assert run("settle", *MARCH, "--close").code == 0
    return references(run)


@made_once
def close_both(run):
    """Before April closes, Alfa has been paid and Boreal has paid 200.00. Returns March's."""
    march = close_march(run)
    assert run("paid", march["Alfa"]).code == 0
    assert run("paid", march["Boreal"], "--amount", "200").code == 0
    assert run("settle", *APRIL, "--close").code == 0
    return march


def references(run):
    return {item["company"]: item["reference"] for item in run("owed", "--json").json["items"]}


def open_amounts(run):
    """By company: what is open under a transfer, and what is carried. Positive is owed to it."""
    owed = run("owed", "--json").json
    items = {
        item["company"]: ("" if item["to"] == item["company"] else "-") + item["open"]
        for item in owed["items"]
    }
    return items, {each["company"]: each["amount"] for each in owed["carried"]}
