"""Regret in the games of departure times: one truck moves, and everybody else stays put."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence

from core.plans import Departure, Seat, Verdict, seats_of
from core.preferences import Preferences
from core.regret.options import Option, verdict_on
from core.regret.pools import by_pool
from core.roads.legs import on_one_road
from core.roads.parting_table import PartingTable
from core.terms import Terms
from core.trips import Pool, Trip
from core.watch import Watch

# Takes the index of a departure with room. Returns the truck's utility there and its payoff, both
# before waiting. The payoff is what the truck maximises: its utility, or under Cooperative what it
# adds to the total.
Joining = Callable[[int], tuple[float, float]]


class MoveChecker:
    """Finds what each truck would gain by moving. The departures must be in time order."""

    def __init__(self, departures: Sequence[Departure], terms: Terms, wants: Preferences) -> None:
        self._departures, self._common = departures, wants.common
        self._roads: dict[Pool, _OneRoad | _SharedRoads] = {}
        for pool, on_road in by_pool(departures).items():
            trips = [seat.trip for seat in seats_of(on_road)]
            with_room = [each for each in on_road if terms.has_room(len(each.seats))]
            self._roads[pool] = (
                _OneRoad(with_room, wants)
                if on_one_road(trips)
                else _SharedRoads(with_room, wants, trips)
            )
        self._times = {
            pool: [each.time_min for each in road.with_room] for pool, road in self._roads.items()
        }

    def verdict(self, watch: Watch) -> Verdict:
        regrets = {}
        for done, departure in enumerate(self._departures):
            for seat in departure.seats:
                watch.report(done / len(self._departures))
                best = max((payoff for _, _, payoff in self._joins(departure, seat)), default=0.0)
                regrets[seat.trip.id] = max(best, 0.0) - self._payoff(departure, seat)
        return verdict_on(regrets)

    def options(self, departure: Departure, seat: Seat) -> list[Option]:
        """Returns each move that the truck could make alone, even one by which it loses."""
        present_payoff = self._payoff(departure, seat)
        options = [
            Option("join", other.time_min, utility, payoff - present_payoff, other)
            for other, utility, payoff in self._joins(departure, seat)
        ]
        if departure.is_platoon:
            options.append(Option("alone", seat.trip.ready_min, 0.0, -present_payoff))
        return options

    def _payoff(self, departure: Departure, seat: Seat) -> float:
        """Returns the truck's payoff in the plan, which would be lost if it drove alone."""
        if not self._common or not departure.is_platoon:
            return seat.utility
        return self._roads[departure.leader.pool].added(departure, seat) - seat.wait_cost

    def _joins(self, own: Departure, seat: Seat) -> Iterator[tuple[Departure, float, float]]:
        """Yields each other departure that the truck could join, with its utility and payoff."""
        trip, pool = seat.trip, seat.trip.pool
        road, times = self._roads[pool], self._times[pool]
        joining = road.joining(trip)
        for index in range(
            bisect_left(times, trip.ready_min), bisect_right(times, trip.latest_min)
        ):
            other = road.with_room[index]
            if other is not own:
                utility, payoff = joining(index)
                wait_cost = trip.wait_cost(other.time_min)
                yield other, utility - wait_cost, payoff - wait_cost


class _OneRoad:
    """The worth of joining or leaving a departure, where all trucks drive the same way."""

    def __init__(self, with_room: list[Departure], wants: Preferences) -> None:
        self.with_room, self._wants = with_room, wants
        self._ranks = [wants.leader_rank(each.leader) for each in with_room]

    def added(self, departure: Departure, seat: Seat) -> float:
        """Returns how much less the platoon would save without the truck."""
        if len(departure.seats) == 2:
            return sum(each.saving for each in departure.seats)
        if seat.role == "leader":
            next_leader = min(departure.trips[1:], key=self._wants.leader_rank)
            return seat.saving + next_leader.cost_of_leading
        return seat.saving

    def joining(self, trip: Trip) -> Joining:
        stake = self._wants.stake(trip)
        rank = self._wants.leader_rank(trip)
        common = self._wants.common

        def worths(index: int) -> tuple[float, float]:
            seats = self.with_room[index].seats
            leads = rank < self._ranks[index]
            worth = stake.worth(len(seats) + 1, leads)
            if not common:
                return worth, worth
            # The total also changes by what the present leader would save after the truck joins.
            leader = seats[0]
            new_saving = leader.trip.follower_saving if leads else leader.trip.leader_saving
            return worth, worth + new_saving - leader.saving

        return worths


class _SharedRoads:
    """The worth of joining or leaving a departure, where trucks part on the way."""

    def __init__(self, with_room: list[Departure], wants: Preferences, trips: list[Trip]) -> None:
        self.with_room, self._common = with_room, wants.common
        self._partings = PartingTable(sorted(trips, key=wants.leader_rank))
        self._worth = wants.worth_on_roads(self._partings)
        self._number = {trip.id: number for number, trip in enumerate(self._partings.trips)}
        self._members = [[self._number[trip.id] for trip in each.trips] for each in with_room]

    def added(self, departure: Departure, seat: Seat) -> float:
        """Returns how much less the platoon would save without the truck."""
        others = [self._number[each.trip.id] for each in departure.seats if each is not seat]
        return self._partings.added_saving(self._number[seat.trip.id], others)

    def joining(self, trip: Trip) -> Joining:
        truck = self._number[trip.id]

        def worths(index: int) -> tuple[float, float]:
            others = self._members[index]
            worth = self._worth(truck, others)
            if self._common:
                return worth, self._partings.added_saving(truck, others)
            return worth, worth

        return worths
