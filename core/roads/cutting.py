"""Trips that are cut short for platooning, by a driver's break or by a parting on the road."""

from dataclasses import replace
from decimal import ROUND_DOWN, Decimal

from core.terms import Terms
from core.trips import Trip, standard_route

KM_STEP = Decimal("0.01")


def km_before_break(drive_left_min: int, terms: Terms) -> Decimal:
    return (drive_left_min * terms.speed_kmh / 60).quantize(KM_STEP, ROUND_DOWN)


def cut_at(trip: Trip, km: Decimal, terms: Terms) -> Trip:
    """Returns the trip as one that platoons no farther than `km`, which is short of its end.

    Its own savings go in proportion. Where one is the standard saving, it becomes exactly the
    standard saving of the shorter distance, so that rounding does not rank standard trucks.
    """
    old = trip.route
    route = replace(standard_route(old.destination, km, terms), cut_from_km=old.whole_km)
    leader_saving, follower_saving = trip.savings_until(km)
    if trip.leader_saving == old.leader_saving:
        leader_saving = route.leader_saving
    if trip.follower_saving == old.follower_saving:
        follower_saving = route.follower_saving
    return replace(
        trip,
        route=route,
        leader_saving=min(leader_saving, follower_saving),
        follower_saving=follower_saving,
    )
