"""Recomputing one line of a signed statement, by the rules that made it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from functools import cache

from core.models import MODELS
from core.money import money, points, to_hundredths, to_millionths
from core.names import draw_ticket
from core.roads.legs import Leg
from core.solvers.task import Group
from core.statements.document import Line, Member, PublicTerms
from core.statements.gross import Gross
from core.statements.trip_check import time_past_ticket_day
from core.terms import Terms
from core.trips import Route, Trip, standard_place

# A ticket has the date on which its truck was ready. It may then wait for 24 hours, which are 25
# by the clock when that goes forward.
LONGEST_PAST_TICKET_DAY = timedelta(hours=25)
# What one company's file cannot prove: Stable's payments, a leader that private costs chose, and a
# leader's points from followers that drove on.
STABLE, RANKED, LED = "stable", "ranked", "led"


def hundredths(amount: str) -> int:
    return to_hundredths(Decimal(amount))


def millionths(amount: str) -> int:
    return to_millionths(Decimal(amount))


class Rates:
    """One set of a statement's terms. `place_at(km)` gives the standard savings up to there."""

    def __init__(self, public: PublicTerms) -> None:
        middle = public.middle_saving_percent
        self.seed = public.seed
        self.terms = terms = Terms(
            fuel_price=Decimal(public.fuel_price),
            consumption_l_per_100km=Decimal(public.consumption_l_per_100km),
            leader_saving_percent=Decimal(public.leader_saving_percent),
            follower_saving_percent=Decimal(public.follower_saving_percent),
            middle_saving_percent=None if middle is None else Decimal(middle),
            price_steps=tuple(map(Decimal, public.price_steps)),
            max_platoon=public.max_platoon,
        )
        self.place_at = cache(lambda km: standard_place("", Decimal(km), terms))


class LineCheck:
    """Recomputes one line, and adds its debts to `gross` on the way.

    After `faults`, `unproven` holds the kinds of amount that could not be recomputed.
    """

    def __init__(self, line: Line, rates: Rates, gross: Gross) -> None:
        self._line, self._rates, self._gross = line, rates, gross
        self._sign = 1 if line.entry == "booking" else -1
        self.unproven: set[str] = set()

    def faults(self) -> list[str]:
        """Returns the faults. Each continues a sentence that names the booking and the truck."""
        if self._line.model not in MODELS:
            return [f"names a model, “{self._line.model}”, that this release does not know"]
        return [*self._platoon_faults()] or [*self._amount_faults()]

    def _platoon_faults(self) -> Iterator[str]:
        """Yields the faults in the platoon's trucks, tickets and legs."""
        line, terms = self._line, self._rates.terms
        names = [member.truck for member in line.trucks]
        if len(set(names)) < len(names) or line.truck not in names:
            yield "is not listed exactly once among the platoon's trucks"
            return
        own_position = names.index(line.truck)
        day = line.left.date()
        if line.trucks[own_position].company != self._gross.company:
            yield f"is listed as a truck of {line.trucks[own_position].company}"
        if not terms.has_room(len(names) - 1):
            yield f"has {len(names)} trucks in its platoon, over the limit of {terms.max_platoon}"
        for each in line.trucks:
            is_too_old = time_past_ticket_day(line, each.ticket_date) > LONGEST_PAST_TICKET_DAY
            if each.ticket != draw_ticket(self._rates.seed, each.ticket_date, each.truck):
                yield f"gives {each.truck} a ticket that the draw for that day does not give"
            elif is_too_old or each.ticket_date > day:
                yield f"left on {day}, but gives {each.truck} a ticket dated {each.ticket_date}"
        if line.whole_km is not None and Decimal(line.whole_km) <= Decimal(line.distance_km):
            yield f"is cut short at {line.distance_km} km, but drives only {line.whole_km} km"
        if not _legs_follow_on(line, own_position):
            yield "has legs that do not follow on from each other, or trucks that change places"

    def _amount_faults(self) -> Iterator[str]:
        """Recomputes each leg and then the line's totals, and yields where the line differs."""
        line, model, trips = self._line, MODELS[self._line.model], self._trips()
        own_trip = next(trip for trip in trips if trip.truck == line.truck)
        step = None if line.price_step is None else Decimal(line.price_step)
        if line.legs and model.uses_prices and step not in self._rates.terms.price_steps:
            yield "is priced at a step that the terms do not have"
        group = Group(tuple(trips), 0, price_step=step)
        saving = payment = change = 0
        for stated in line.legs:
            start, end = self._rates.place_at(stated.from_km), self._rates.place_at(stated.to_km)
            leg = Leg(start, end, tuple(trips[each] for each in stated.trucks))
            position = stated.trucks.index(own_trip.id)
            where = f"from {stated.from_km} to {stated.to_km} km"
            if (due := self._due_leader(leg, trips[0])) is not leg.trips[0]:
                yield f"is led by {leg.trips[0].truck} {where}, but by the rules {due.truck} leads"
            payments = model.payments_on(leg, group)
            points_due = model.score_changes_on(leg)[position]
            if hundredths(stated.payment) != payments[position]:
                yield (
                    f"has a payment of {stated.payment} {where}, but the terms give "
                    f"{money(payments[position])}"
                )
            stated_points = millionths(stated.score_change)
            followers = (line.trucks[each] for each in stated.trucks[1:])
            if position == 0 and points_due and not all(each.to_its_end for each in followers):
                # A follower that drives on gives less, and how far it drives is not told.
                self.unproven.add(LED)
                points_due = min(max(0, stated_points), points_due)
            if stated_points != points_due:
                yield (
                    f"has a score change of {stated.score_change} {where}, but the rules give "
                    f"{points(points_due)}"
                )
            self._gross.add_leg(
                [each.company for each in leg.trips], payments, position, self._sign
            )
            saving += leg.savings()[position]
            payment += payments[position]
            change += points_due
        wait_cost = own_trip.wait_cost(line.wait_min)
        if not line.legs and not line.called and not hundredths(line.wait_cost):
            # A planned truck that a correction leaves alone keeps its minute, and nets zero.
            wait_cost = 0
        if line.legs and not model.pays_by_leg:
            self.unproven.add(STABLE)
            payment = self._sign * hundredths(line.payment)
            self._gross.unpaired += self._sign * payment
            if line.made == "planned" and not line.called and saving - wait_cost + payment < 0:
                yield (
                    f"is left with {money(saving - wait_cost + payment)}, though Stable leaves "
                    "nobody below zero"
                )
        for title, stated_amount, amount in (
            ("a payment", line.payment, money(self._sign * payment)),
            ("a score change", line.score_change, points(self._sign * change)),
            ("a saving", line.saving, money(self._sign * saving)),
            ("a wait cost", line.wait_cost, money(self._sign * wait_cost)),
        ):
            if Decimal(stated_amount) != amount:
                yield f"has {title} of {stated_amount}, but its own figures give {amount}"

    def _due_leader(self, leg: Leg, first: Trip) -> Trip:
        """Returns the trip that should lead the leg, or the stated leader if that is unknowable."""
        model = MODELS[self._line.model]
        if model.ranks_by_own_costs:
            self.unproven.add(RANKED)
            return leg.trips[0]
        return first if model.uses_prices else min(leg.trips, key=model.leader_rank)

    def _trips(self) -> list[Trip]:
        """Returns the platoon's trips, as far as the line tells of them.

        Another company's truck has no savings here, and drives only as far as it is known to.
        """
        line = self._line
        known_km = {each: leg.to_km for leg in line.legs for each in leg.trucks}
        trips = [
            _bare_trip(
                index, member, line.distance_km if member.truck == line.truck else known_km[index]
            )
            for index, member in enumerate(line.trucks)
        ]
        own = next(trip for trip in trips if trip.truck == line.truck)
        trips[own.id] = replace(
            own,
            free_wait_min=line.free_wait_min,
            wait_cost_millionths_per_min=millionths(line.wait_cost_per_min),
            leader_saving=hundredths(line.leader_saving),
            follower_saving=hundredths(line.follower_saving),
        )
        return trips


def _legs_follow_on(line: Line, own_position: int) -> bool:
    """Returns whether each leg begins where the last one ended, with the trucks in the same order.

    The first leg has every truck. Others may then drop out, but not the line's own truck.
    """
    if not line.legs:
        return len(line.trucks) == 1
    km = Decimal(0)
    positions = list(range(len(line.trucks)))
    if line.legs[0].trucks != positions:
        return False
    for leg in line.legs:
        positions = [position for position in positions if position in leg.trucks]
        if leg.trucks != positions or own_position not in positions or len(positions) < 2:
            return False
        if not Decimal(leg.from_km) == km < Decimal(leg.to_km) <= Decimal(line.distance_km):
            return False
        km = Decimal(leg.to_km)
    return True


def _bare_trip(position: int, member: Member, distance_km: str) -> Trip:
    """Returns a trip with only what a statement tells of every truck. Its id is its position."""
    return Trip(
        id=position,
        truck=member.truck,
        company=member.company,
        route=Route("", Decimal(distance_km), 0, 0),
        ready_min=0,
        max_wait_min=0,
        free_wait_min=0,
        wait_cost_millionths_per_min=0,
        leader_saving=0,
        follower_saving=0,
        score_value=Decimal(0),
        score=millionths(member.score) if member.score else 0,
        ticket=member.ticket,
    )
