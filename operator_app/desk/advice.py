"""What a terminal could gain by setting more up."""

from collections.abc import Iterable

from core.terms import Terms
from core.trips import Trip


def roads_advice(trips: Iterable[Trip], terms: Terms) -> str:
    """Returns advice to set up roads if there are none and several destinations, or else ""."""
    destinations = {trip.route.destination for trip in trips} - {""}
    if terms.via or len(destinations) < 2:
        return ""
    return (
        f"Trucks to these {len(destinations):,} destinations platoon only with others to the same "
        "place. Set up the roads, and they can platoon as far as their roads run together."
    )
