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
STABLE, RANKED, LED = "stable", "ranked", "led"


def hundredths(amount: str) -> int:
    return to_hundredths(Decimal(amount))


def millionths(amount: str) -> int:
    return to_millionths(Decimal(amount))


class Rates:
    """One set of terms, with the standard savings that have been asked of it."""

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
    """Adds the line to `gross`. `unproven` gets the kinds of amount that it cannot recompute."""

    def __init__(self, line: Line, rates: Rates, gross: Gross) -> None:
        self._line, self._rates, self._gross = line, rates, gross
        self._sign = 1 if line.entry == "booking" else -1
        self.unproven: set[str] = set()

    def faults(self) -> list[str]:
        """Each continues a sentence that names the booking and the truck."""
        if self._line.model not in MODELS:
            return [f"names a model, “{self._line.model}”, that this release does not know"]
        return [*self._platoon_faults()] or [*self._amount_faults()]

    def _platoon_faults(self) -> Iterator[str]:
        line, terms, names = self._line, self._rates.terms, [m.truck for m in self._line.trucks]
        if len(set(names)) < len(names) or line.truck not in names:
            yield "is not listed exactly once among the platoon's trucks"
            return
        own, day = names.index(line.truck), line.left.date()
        if line.trucks[own].company != self._gross.company:
            yield f"is listed as a truck of {line.trucks[own].company}"
        if not terms.has_room(len(names) - 1):
            yield f"has {len(names)} trucks in its platoon, over the limit of {terms.max_platoon}"
        for each in line.trucks:
            is_too_old = time_past_ticket_day(line, each.ticket_date) > LONGEST_PAST_TICKET_DAY
            if each.ticket != draw_ticket(self._rates.seed, each.ticket_date, each.truck):
                yield f"gives {each.truck} a ticket that the draw for that day does not give"
            elif is_too_old or each.ticket_date > day:
                yield f"left on {day}, but gives {each.truck} a ticket dated {each.ticket_date}"
        km, trucks = Decimal(0), list(range(len(names)))
        is_whole = bool(line.legs) == (len(names) > 1)
        for number, leg in enumerate(line.legs):
            staying = [each for each in trucks if each in leg.trucks] if number else trucks
            is_whole &= leg.trucks == staying and own in staying and len(staying) > 1
            is_whole &= Decimal(leg.from_km) == km < Decimal(leg.to_km) <= Decimal(line.distance_km)
            km, trucks = Decimal(leg.to_km), staying
        if not is_whole:
            yield "has legs that do not follow on from each other, or trucks that change places"

    def _amount_faults(self) -> Iterator[str]:
        line, model, trips = self._line, MODELS[self._line.model], self._trips()
        own = next(trip for trip in trips if trip.truck == line.truck)
        step = None if line.price_step is None else Decimal(line.price_step)
        if line.legs and model.uses_prices and step not in self._rates.terms.price_steps:
            yield "is priced at a step that the terms do not have"
        group, saving, payment, change = Group(tuple(trips), 0, price_step=step), 0, 0, 0
        for stated in line.legs:
            ends = map(self._rates.place_at, (stated.from_km, stated.to_km))
            leg = Leg(next(ends), next(ends), tuple(trips[each] for each in stated.trucks))
            index, where = (
                stated.trucks.index(own.id),
                f"from {stated.from_km} to {stated.to_km} km",
            )
            if (due := self._due_leader(leg, trips[0])) is not leg.trips[0]:
                yield f"is led by {leg.trips[0].truck} {where}, but by the rules {due.truck} leads"
            payments, points_due = model.payments_on(leg, group), model.score_changes_on(leg)[index]
            if hundredths(stated.payment) != payments[index]:
                yield (
                    f"has a payment of {stated.payment} {where}, but the terms give "
                    f"{money(payments[index])}"
                )
            stated_points = millionths(stated.score_change)
            if (
                not index
                and points_due
                and not all(line.trucks[n].to_its_end for n in stated.trucks[1:])
            ):
                # A follower that drives on gives less, and how far it drives is not told.
                self.unproven.add(LED)
                points_due = min(max(0, stated_points), points_due)
            if stated_points != points_due:
                yield (
                    f"has a score change of {stated.score_change} {where}, but the rules give "
                    f"{points(points_due)}"
                )
            self._gross.add_leg([each.company for each in leg.trips], payments, index, self._sign)
            saving, payment = saving + leg.savings()[index], payment + payments[index]
            change += points_due
        wait_cost = own.wait_cost(line.wait_min)
        if not line.legs and not hundredths(line.wait_cost):
            # A truck that a correction leaves alone keeps its minute, and nets zero.
            wait_cost = 0
        if line.legs and not model.pays_by_leg:
            self.unproven.add(STABLE)
            payment = self._sign * hundredths(line.payment)
            self._gross.unpaired += self._sign * payment
            if line.made == "planned" and saving - wait_cost + payment < 0:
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
        model = MODELS[self._line.model]
        if model.ranks_by_own_costs:
            self.unproven.add(RANKED)
            return leg.trips[0]
        return first if model.uses_prices else min(leg.trips, key=model.leader_rank)

    def _trips(self) -> list[Trip]:
        """Another company's truck has no savings here, and drives as far as it is known to."""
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


def _bare_trip(index: int, member: Member, distance_km: str) -> Trip:
    return Trip(
        id=index,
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
