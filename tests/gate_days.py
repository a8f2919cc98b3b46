"""Seeded days at a gate: trucks with their listed times, and when they really come."""

import random
from dataclasses import dataclass, replace
from decimal import Decimal

from core.roster import Row
from core.terms import OwnTerms, Terms
from tests.fleets import EIGHT, trips_of
from tests.road_fleets import mixed_trucks, south_sweden

# Every other place has the weight 1.
LARGE_CITIES = {
    "Stockholm": 8,
    "Göteborg": 6,
    "Oslo": 4,
    "Malmö": 3,
    "Jönköping": 3,
    "Helsingborg": 2,
}


@dataclass(frozen=True)
class Pattern:
    """Trucks listed over `listed_over_min` come evenly within the terms' spread, or normally."""

    trucks: int
    listed_over_min: int
    early_min: int
    late_min: int
    normal_lateness_min: tuple | None = None

    def lateness_min(self, chance):
        if self.normal_lateness_min:
            return round(chance.gauss(*self.normal_lateness_min))
        return chance.randint(-self.early_min, self.late_min)


SMALL_FERRY = Pattern(40, 1, 0, 20)
FERRY = Pattern(120, 1, 0, 30)
DEPOT = Pattern(200, 300, 10, 16, (3, 8))
PORT_DAY = Pattern(3500, 1380, 10, 16, (3, 8))


@dataclass(frozen=True)
class GateDay:
    terms: Terms
    rows: list
    check_in_min: dict

    @property
    def listed(self):
        return trips_of(self.rows, self.terms)

    @property
    def as_they_came(self):
        came = [replace(row, ready_min=self.check_in_min[row.id]) for row in self.rows]
        return trips_of(came, self.terms)


def gate_day(pattern, seed, *, mixed=False, limit=3, start_min=EIGHT):
    terms = south_sweden(
        max_platoon=limit, arrives_early_min=pattern.early_min, arrives_late_min=pattern.late_min
    )
    chance, places = random.Random(seed), list(terms.routes)
    weights = [LARGE_CITIES.get(place, 1) for place in places]
    rows = [
        Row(
            id=number,
            truck=f"T{seed}x{number}",
            company=f"Company {chance.randrange(8)}",
            ready_min=start_min + chance.randrange(pattern.listed_over_min),
            destination=chance.choices(places, weights)[0],
            own=mixed_trucks(chance) if mixed else OwnTerms(),
            score=Decimal(chance.randint(-9999, 9999)) / 1000,
        )
        for number in range(1, pattern.trucks + 1)
    ]
    return GateDay(terms, rows, {r.id: r.ready_min + pattern.lateness_min(chance) for r in rows})
