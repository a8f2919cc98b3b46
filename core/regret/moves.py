"""Regret in the games of departure times: one truck moves, and everybody else stays put."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from core.plans import Departure, Seat, Verdict
from core.regret.options import Option, verdict_on
from core.stakes import Stake
from core.terms import Terms
from core.trips import Trip
from core.watch import Watch


class MoveChecker:
    """Departures come in time order. With `common`, a gain is that of the total."""

    def __init__(
        self,
        departures: Sequence[Departure],
        terms: Terms,
        stake: Callable[[Trip], Stake],
        leader_rank: Callable[[Trip], Any],
        *,
        common: bool,
    ) -> None:
        self._departures = departures
        self._stake, self._rank, self._common = stake, leader_rank, common
        self._with_room: dict[str, list[tuple[int, Any, Departure]]] = defaultdict(list)
        for each in departures:
            if terms.has_room(len(each.seats)):
                entry = each.time_min, leader_rank(each.leader), each
                self._with_room[each.route.destination].append(entry)

    def verdict(self, watch: Watch) -> Verdict:
        regrets = {}
        for done, departure in enumerate(self._departures):
            watch.report(done / len(self._departures))
            for seat in departure.seats:
                best = max((payoff for _, _, payoff in self._joins(departure, seat)), default=0.0)
                regrets[seat.trip.id] = max(best, 0.0) - self._payoff(departure, seat)
        return verdict_on(regrets)

    def options(self, departure: Departure, seat: Seat) -> list[Option]:
        now = self._payoff(departure, seat)
        options = [
            Option("join", other.time_min, utility, payoff - now, other)
            for other, utility, payoff in self._joins(departure, seat)
        ]
        if departure.is_platoon:
            options.append(Option("alone", seat.trip.ready_min, 0.0, -now))
        return options

    def _payoff(self, departure: Departure, seat: Seat) -> float:
        """What is lost if the truck drives alone instead."""
        if not self._common or not departure.is_platoon:
            return seat.utility
        if len(departure.seats) == 2:
            return seat.utility + sum(each.saving for each in departure.seats if each is not seat)
        if seat.role == "leader":
            return seat.utility + min(departure.trips[1:], key=self._rank).cost_of_leading
        return seat.utility

    def _joins(self, own: Departure, seat: Seat) -> Iterator[tuple[Departure, float, float]]:
        """Each departure open to the truck, its utility there, and the payoff that counts."""
        trip = seat.trip
        stake, rank = self._stake(trip), self._rank(trip)
        entries = self._with_room[trip.route.destination]
        start = bisect_left(entries, trip.ready_min, key=lambda entry: entry[0])
        end = bisect_right(entries, trip.latest_min, key=lambda entry: entry[0])
        for time_min, leader_rank, other in entries[start:end]:
            if other is own:
                continue
            leads = rank < leader_rank
            utility = payoff = stake.worth(len(other.seats) + 1, leads) - trip.wait_cost(time_min)
            if self._common:
                head = other.seats[0]
                saves = head.trip.follower_saving if leads else head.trip.leader_saving
                payoff += saves - head.saving
            yield other, utility, payoff
