"""A booked platoon as it was really driven, when trucks parted from it on the road."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from core.by_hand import corrected
from core.errors import Refusal
from core.models import MODELS
from core.models.base import Model
from core.money import plain
from core.plans import Departure
from core.roads.cutting import KM_STEP, cut_at
from core.terms import Terms
from core.trips import Trip, price_steps, price_until

# What may be added to a cut follower saving to keep the ranks, in hundredths, least first. Four
# rounded savings go into a rank.
ROUNDING_ALLOWANCES = (0, 1, -1, 2, -2, 3, -3)


def as_driven(
    booked: Departure, left_behind: Collection[int], parted_km: Mapping[int, Decimal], terms: Terms
) -> list[Departure]:
    """Returns the departure without the trips `left_behind`, and with others cut where they parted.

    Both are by trip id. A parting that cannot have happened is refused.
    """
    as_left = corrected(booked, left_behind)
    if not parted_km:
        return as_left
    for trip in booked.trips:
        if trip.id in parted_km:
            _refuse_impossible(trip, parted_km[trip.id], as_left)
    (platoon,) = as_left
    model, trips = MODELS[platoon.model], list(platoon.trips)
    for index, trip in enumerate(platoon.trips):
        if trip.id in parted_km:
            cut = cut_at(trip, parted_km[trip.id], terms)
            trips[index] = _keeping_rank(cut, trips, model)
    step = platoon.price_step
    if step is not None:
        # Over a very short distance two steps give one price, and a booking reads as the lower.
        seller_route = trips[0].route
        step = price_steps(seller_route, terms)[price_until(seller_route.end, step)]
    group = replace(model.group_by_hand(trips, platoon.time_min, step), called=platoon.called)
    driven = replace(model.departure(group), made="corrected", number=platoon.number)
    _refuse_partings_from_nobody(driven, parted_km)
    return [driven]


def _refuse_impossible(trip: Trip, km: Decimal, as_left: Sequence[Departure]) -> None:
    departure = next((each for each in as_left if trip in each.trips), None)
    if departure is None:
        raise Refusal(
            f"{trip.truck} cannot both be left behind and part on the road. Choose one of the two."
        )
    if not departure.is_platoon:
        raise Refusal(
            f"Without the trucks left behind, {trip.truck} drove alone from the start. Leave out "
            "its parting."
        )
    if km <= 0:
        raise Refusal(
            f"{trip.truck} must part at a km above zero. If it never drove in the platoon, it was "
            "left behind."
        )
    until_km = departure.platooned_km()[trip.id]
    if km >= until_km:
        raise Refusal(
            f"{trip.truck} is booked in the platoon only until km {plain(until_km)}. Give a km "
            "short of that, counted from the terminal."
        )
    if km != km.quantize(KM_STEP):
        raise Refusal(f"The km at which {trip.truck} parted may have two decimals. Round it.")


def _refuse_partings_from_nobody(driven: Departure, parted_km: Mapping[int, Decimal]) -> None:
    until_km = driven.platooned_km()
    for trip in driven.trips:
        if trip.id in parted_km and until_km[trip.id] < parted_km[trip.id]:
            raise Refusal(
                f"With the other partings, {trip.truck} is alone from km "
                f"{plain(until_km[trip.id])} already. Leave out its own."
            )


def _keeping_rank(cut: Trip, trips: Sequence[Trip], model: Model) -> Trip:
    """Returns the cut trip, with its saving rounded so that the trucks rank as they did.

    Where own costs decide who leads, rounding alone could put one of two equal trucks before the
    other. If no rounding keeps every rank, one that keeps the leader is taken.
    """

    def ranked_ids(lineup: Sequence[Trip]) -> list[int]:
        return [trip.id for trip in sorted(lineup, key=model.leader_rank)]

    before = ranked_ids(trips)
    others = [trip for trip in trips if trip.id != cut.id]

    def changes(candidate: Trip) -> tuple[bool, bool]:
        after = ranked_ids([*others, candidate])
        return after[0] != before[0], after != before

    candidates = [
        replace(cut, follower_saving=cut.follower_saving + allowance)
        for allowance in ROUNDING_ALLOWANCES
        if cut.cost_of_leading + allowance >= 0
    ]
    return min(candidates, key=changes)
