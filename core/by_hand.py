"""Platoons that the operator puts together or corrects. Each is priced by its model's own rule."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from decimal import Decimal

from core.errors import Refusal
from core.models import MODELS
from core.plans import Departure
from core.solvers.task import Group
from core.terms import Terms
from core.times import clock_text
from core.trips import Trip, price_steps, price_until


def made_by_hand(
    trips: Sequence[Trip], model: str, terms: Terms, step: Decimal | None = None
) -> Departure:
    """Returns the platoon of these trips, which leaves when its last truck is ready.

    Under Market that last truck is the seller. It asks the price `step`, or else the lowest one.
    """
    last_first = sorted(trips, key=lambda trip: (-trip.ready_min, trip.ticket))
    _refuse_if_impossible(last_first, terms)
    rules, last = MODELS[model], last_first[0]
    if rules.uses_prices:
        wanted = price_until(last.route.end, step or min(terms.price_steps))
        step = price_steps(last.route, terms)[wanted]
    return replace(
        rules.departure(rules.group_by_hand(last_first, last.ready_min, step)), made="by hand"
    )


def corrected(departure: Departure, left_behind: Collection[int]) -> list[Departure]:
    """Returns the departure as it really left, at the same minute but without these trip ids.

    A platoon keeps its number. If only one truck remains, or a Market platoon has lost its
    seller, each truck becomes a departure of its own.
    """
    rules = MODELS[departure.model]
    trips = [trip for trip in departure.trips if trip.id not in left_behind]
    has_lost_seller = rules.uses_prices and departure.leader.id in left_behind
    if len(trips) < 2 or has_lost_seller:
        groups = (Group((trip,), departure.time_min, called=departure.called) for trip in trips)
        singles = map(rules.departure, groups)
        return [replace(each, time_min=departure.time_min, made="corrected") for each in singles]
    group = rules.group_by_hand(trips, departure.time_min, departure.price_step)
    platoon = rules.departure(replace(group, called=departure.called))
    return [replace(platoon, made="corrected", number=departure.number)]


def with_trips(departure: Departure, trips: Sequence[Trip]) -> Departure:
    """Returns the departure priced again with `trips`, its own trucks under other names.

    A new name draws a new ticket, so another truck may lead.
    """
    rules = MODELS[departure.model]
    time_min, step = departure.time_min, departure.price_step
    if departure.made != "planned":
        group = rules.group_by_hand(trips, time_min, step)
    else:
        # Where a solver set the payments, each truck keeps its net.
        group = Group(tuple(trips), time_min, departure.price, price_step=step)
        nets = {seat.trip.id: seat.net for seat in departure.seats}
        unpaid = rules.departure(group).seats
        payments = {seat.trip.id: nets[seat.trip.id] - seat.net for seat in unpaid}
        group = replace(group, payments=payments)
    return replace(departure, seats=rules.departure(group).seats)


def _refuse_if_impossible(last_first: Sequence[Trip], terms: Terms) -> None:
    if len(last_first) < 2:
        raise Refusal("A platoon needs two trucks or more. Select the waiting trucks for it.")
    if not terms.has_room(len(last_first) - 1):
        raise Refusal(
            f"A platoon may have {terms.max_platoon} trucks, and these are {len(last_first)}. "
            "Select fewer, or raise the limit in the terms."
        )
    last = last_first[0]
    for trip in last_first:
        if trip.alone:
            raise Refusal(f"{trip.truck} is marked to drive alone. Take that off, or leave it out.")
        if trip.route.first_place != last.route.first_place:
            raise Refusal(f"{trip.truck} and {last.truck} share no road. Leave one of them out.")
        if trip.platoon_group != last.platoon_group:
            raise Refusal(
                f"{trip.truck} and {last.truck} are in different platoon groups. Leave one out."
            )
        if trip.latest_min < last.ready_min:
            raise Refusal(
                f"{trip.truck} waits only until {clock_text(trip.latest_min, terms.timezone)}, and "
                f"{last.truck} is ready at {clock_text(last.ready_min, terms.timezone)}. Raise its "
                "longest wait, or leave one of them out."
            )
