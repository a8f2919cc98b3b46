"""A day's plan and its bookings as one list of departures, and as one plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from core.day import Day
from core.plans import Departure, Plan, in_time_order, numbered, seats_of
from core.platoon_numbers import numbers_for_shift


def numbered_together(
    day: Day,
    unbooked: Sequence[Departure],
    booked: Sequence[Departure],
    last_elsewhere: Mapping[date, int],
    timezone: str,
) -> tuple[Departure, ...]:
    """Returns the planned and the booked departures in time order, each platoon numbered."""
    departures = in_time_order([*unbooked, *booked])
    booked_numbers = {each.key: each.number for each in booked if each.number}
    planned_numbers = day.plan.numbers if day.plan else {}
    # A command can book between the window's reading of the ledger and its storing of a plan.
    # The booking then keeps its number, and the planned platoon that had it gets a new one.
    taken = set(booked_numbers.values())
    kept = {key: number for key, number in planned_numbers.items() if number not in taken}
    kept |= booked_numbers
    planned = [each for each in departures if each.key in planned_numbers]
    highest = max([day.numbers.highest, *kept.values()])
    return numbered(departures, numbers_for_shift(planned, kept, highest, last_elsewhere, timezone))


def plan_with(plan: Plan, departures: tuple[Departure, ...]) -> Plan:
    """Returns the plan with these departures, and with its bound and movers adjusted to them."""
    bound = plan.upper_bound
    if bound is not None:
        net_with_booked = sum(each.net for each in departures)
        net_as_planned = sum(each.net for each in plan.departures)
        bound += net_with_booked - net_as_planned
    seated = {seat.trip.id for seat in seats_of(departures)}
    movers = tuple(each for each in plan.verdict.movers if each in seated)
    verdict = replace(plan.verdict, movers=movers)
    return replace(plan, departures=departures, verdict=verdict, upper_bound=bound)
