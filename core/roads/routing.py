"""Each row's route: its destination as the terms spell it, and its distance."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from core.money import plain
from core.names import name_key
from core.terms import Terms
from core.trips import Route, standard_route
from core.wording import first_few

# Distances to one destination that differ by more than this share may be two places of one name.
USUAL_SPREAD = Decimal("0.1")
NAMED_PLACES = 12
# A destination, and the distance if the row gives one.
Given = tuple[str, Decimal | None]


def routes_of(rows: Sequence[Given], terms: Terms) -> tuple[dict[Given, Route], list[str]]:
    """Returns the route for each destination and distance given, and notes for the operator."""
    listed_names = {name_key(name): name for name in terms.routes}
    by_place = defaultdict(list)
    for given in dict.fromkeys(rows):
        by_place[name_key(given[0])].append(given)
    routes: dict[Given, Route] = {}
    notes, off_tree = [], []
    for key, givens in by_place.items():
        name = listed_names.get(key, givens[0][0])
        distances = sorted({km for _, km in givens if km is not None})
        usual_km = _usual_km(distances, terms.routes.get(name)) or terms.distance_km
        route_by_km = {km: standard_route(name, km, terms) for km in (*distances, usual_km)}
        routes |= {given: route_by_km[given[1] or usual_km] for given in givens}
        if name and key not in listed_names:
            off_tree.append(name)
            if not distances:
                notes.append(
                    f"{name} has no distance in the roster or among the routes, so it takes the "
                    f"default of {plain(usual_km)} km."
                )
        known_km = [*distances, *(place.km for place in route_by_km[usual_km].road[-1:])]
        if known_km and max(known_km) > min(known_km) * (1 + USUAL_SPREAD):
            notes.append(
                f"The distances to {name or 'no destination'} run from {plain(min(known_km))} to "
                f"{plain(max(known_km))} km. Check that they are all to one place."
            )
    if "" in by_place and len(by_place) > 1:
        notes.append("Some trips have no destination. They platoon only with each other.")
    if terms.via and off_tree:
        named = first_few(sorted(off_tree), NAMED_PLACES)
        notes.append(
            f"Not among the roads: {named}. Trucks to such a place platoon only with each other, "
            "until it is added."
        )
    return routes, notes


def _usual_km(distances: Sequence[Decimal], listed_km: Decimal | None) -> Decimal | None:
    """Returns the distance for a row that gives none, or None if nothing is known.

    It is the distance that the other rows agree on. If they differ, it is the one listed in the
    terms, or failing that their median.
    """
    if len(distances) == 1 or (distances and listed_km is None):
        return distances[(len(distances) - 1) // 2]
    return listed_km
