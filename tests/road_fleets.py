"""Seeded road trees, and rosters on them."""

import random
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from core.roster import Row
from core.terms import OwnTerms, amend
from operator_app.files.terms_file import read_terms
from tests.fleets import EIGHT, terms_with, trips_of

SOUTH_SWEDEN = Path(__file__).parent / "rosters" / "south-sweden.toml"
# The leader's and the middle truck's percentage, beside a follower's 10.
SAVINGS = [(0, None), (4, None), (2, 13), (3, 5), (0, 0)]


def south_sweden(**changes):
    return read_terms(SOUTH_SWEDEN, terms_with(**changes))


def random_tree(seed, limit, places=6):
    rng = random.Random(seed)
    routes, via = {}, {}
    for number in range(places):
        before = rng.choice(list(routes)) if routes and rng.random() < 0.9 else None
        routes[f"Place {number}"] = routes.get(before, 60) + Decimal(rng.randint(1, 1500)) / 10
        via[f"Place {number}"] = before or ""
    leader, middle = SAVINGS[seed % len(SAVINGS)]
    changes = {"leader_saving_percent": leader, "middle_saving_percent": middle}
    return amend(terms_with(max_platoon=limit), changes | {"routes": routes, "via": via})


def mixed_trucks(rng):
    return OwnTerms(
        max_wait_min=rng.choice([0, 3, 5, 10, 10, 15]),
        free_wait_min=rng.choice([0, 0, 0, 4]),
        wait_cost_per_min=Decimal(rng.choice(["0", "4", "7.125", "10", "10", "16.5"])),
        consumption_l_per_100km=Decimal(rng.randint(250, 450)) / 10,
    )


def road_rows(seed, trucks, terms, *, mixed=False, span_min=20):
    """To places drawn evenly from the tree."""
    rng = random.Random(seed)
    return [
        Row(
            id=number,
            truck=f"T{seed}x{number}",
            company=f"Company {rng.randrange(3)}",
            ready_min=EIGHT + rng.randint(0, span_min),
            destination=rng.choice(list(terms.routes)),
            own=mixed_trucks(rng) if mixed else OwnTerms(),
            score=Decimal(rng.randint(-9999, 9999)) / 1000,
        )
        for number in range(trucks)
    ]


def road_trips(seed, trucks, terms, *, mixed=False, span_min=8):
    """Mixed ones also have roads cut short or drawn out, and savings of their own as leader."""
    rng, rows = random.Random(-seed), road_rows(seed, trucks, terms, mixed=mixed, span_min=span_min)
    for number, row in enumerate(rows * mixed):
        km = terms.routes[row.destination] * Decimal(rng.choice(["1", "1", "0.6", "0.97", "1.2"]))
        own = replace(row.own, leader_saving=rng.choice([None, None, Decimal("7.77")]))
        rows[number] = replace(row, distance_km=km, own=own)
    return trips_of(rows, terms)
