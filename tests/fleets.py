"""Seeded rosters for tests."""

import random
from datetime import UTC, datetime
from decimal import Decimal

from core.roster import Register, Row, resolve
from core.terms import OwnTerms, Terms
from core.times import minute_of

EIGHT = minute_of(datetime(2026, 3, 2, 7, tzinfo=UTC))  # 08:00 in Stockholm


def terms_with(**changes):
    return Terms(timezone="Europe/Stockholm", **changes)


def mixed_terms(rng):
    follower = rng.randint(4000, 18000)
    return OwnTerms(
        max_wait_min=rng.choice([0, 3, 5, 10, 10, 15]),
        free_wait_min=rng.choice([0, 0, 0, 4]),
        wait_cost_per_min=Decimal(rng.choice(["0", "4", "7.125", "10", "10", "16.5"])),
        leader_saving=Decimal(rng.choice([0, 0, rng.randint(0, follower)])) / 100,
        follower_saving=Decimal(follower) / 100,
        score_value=Decimal(rng.choice([10, 25, 25, 80, 250])),
    )


def random_rows(seed, trucks, *, mixed=False, span_min=30, routes=1):
    rng = random.Random(seed)
    return [
        Row(
            id=number,
            truck=f"T{seed}x{number}",
            company=f"Company {rng.randrange(3)}",
            ready_min=EIGHT + rng.randint(0, span_min),
            destination=f"Town {(route := rng.randrange(routes))}",
            distance_km=Decimal(200 + 45 * route),
            own=mixed_terms(rng) if mixed else OwnTerms(),
            score=Decimal(rng.randint(-9999, 9999)) / 1000,
        )
        for number in range(trucks)
    ]


def trips_of(rows, terms, register=None):
    resolved = resolve(rows, terms, register or Register(), seed=0)
    assert not resolved.problems
    return resolved.trips


def random_trips(seed, trucks, terms, **options):
    return trips_of(random_rows(seed, trucks, **options), terms)
