"""What a set of departures adds up to, in all and for each company."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.money import money
from core.names import name_key
from core.plans import Departure, seats_of
from core.terms import Terms


@dataclass(frozen=True, slots=True)
class Totals:
    trucks: int
    platoons: int
    followers: int
    wait_min: int
    net: int
    utility: float
    fuel_saved_l: Decimal
    co2_saved_kg: Decimal


@dataclass(frozen=True, slots=True)
class CompanyTotals:
    company: str
    trucks: int
    saving: int
    wait_cost: int
    payment: int
    net: int
    score_change: int


def totals(departures: Sequence[Departure], terms: Terms) -> Totals:
    seats = list(seats_of(departures))
    fuel_saved_l = money(sum(seat.saving for seat in seats)) / terms.fuel_price
    return Totals(
        trucks=len(seats),
        platoons=sum(departure.is_platoon for departure in departures),
        followers=len(seats) - len(departures),
        wait_min=sum(each.wait_min(seat) for each in departures for seat in each.seats),
        net=sum(seat.net for seat in seats),
        utility=sum(seat.utility for seat in seats),
        fuel_saved_l=fuel_saved_l,
        co2_saved_kg=fuel_saved_l * terms.co2_kg_per_litre,
    )


def company_totals(departures: Sequence[Departure]) -> list[CompanyTotals]:
    """Returns each company's totals, in order of name."""
    by_company = defaultdict(list)
    for seat in seats_of(departures):
        by_company[seat.trip.company].append(seat)
    return [
        CompanyTotals(
            company=company,
            trucks=len(seats),
            saving=sum(seat.saving for seat in seats),
            wait_cost=sum(seat.wait_cost for seat in seats),
            payment=sum(seat.payment for seat in seats),
            net=sum(seat.net for seat in seats),
            score_change=sum(seat.score_change for seat in seats),
        )
        for company, seats in sorted(by_company.items(), key=lambda item: name_key(item[0]))
    ]
