"""Regret in the market: one seller changes its price, and the buyers choose again."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from core.plans import Departure, Seat, Verdict, seats_of
from core.regret.options import Option, verdict_on
from core.regret.pools import by_pool
from core.roads.legs import on_one_road
from core.roads.offers import Offers
from core.terms import Terms
from core.trips import Trip, price_steps, queue_order
from core.watch import Watch

# How a buyer ranks a seller, lowest first: its loss, the seller's time, its ticket, its number.
Rank = tuple[int, int, str, int]
# Only a market that was priced in parts has misplaced buyers, and it has too many to go through.
NAMED_BUYERS = 200


class PriceChecker:
    """Departures come in time order."""

    def __init__(self, departures: Sequence[Departure], terms: Terms) -> None:
        self._markets = {
            pool: (_OneRoad if on_one_road(s.trip for s in seats_of(each)) else _SharedRoads)(
                each, terms
            )
            for pool, each in by_pool(departures).items()
        }

    def verdict(self, watch: Watch) -> Verdict:
        regrets: dict[int, float] = {}
        for market, stage in watch.in_steps(self._markets.values()):
            # Prices mean nothing until the buyers take their best offers.
            if misplaced := market.misplaced_buyers(stage):
                regrets |= misplaced
                continue
            for seller in stage.through(market.sellers):
                gains = (option.gain for option in market.other_prices(seller))
                regrets[seller.leader.id] = max(gains, default=0.0)
        return verdict_on(regrets)

    def options(self, departure: Departure, seat: Seat) -> list[Option]:
        market = self._markets[departure.leader.pool]
        if seat.role == "leader":
            return market.other_prices(departure)
        return market.other_sellers(departure, seat)


class _OneRoad:
    def __init__(self, departures: Sequence[Departure], terms: Terms) -> None:
        self._terms = terms
        self.sellers = [departure for departure in departures if departure.is_platoon]
        self._times = [seller.time_min for seller in self.sellers]
        self._steps = [price_steps(seller.route, terms) for seller in self.sellers]
        self._number = {seller.leader.id: number for number, seller in enumerate(self.sellers)}
        self._buyers = sorted(
            (seat.trip for each in departures for seat in each.seats if seat.role != "leader"),
            key=queue_order,
        )
        self._buyer_times = [buyer.ready_min for buyer in self._buyers]
        self._longest_wait_min = max(
            (each.latest_within(each.follower_saving) - each.ready_min for each in self._buyers),
            default=0,
        )
        self._followed = {
            trip.id: number for number, each in enumerate(self.sellers) for trip in each.trips[1:]
        }

    @cached_property
    def _rankings(self) -> list[list[Rank]]:
        return [self._ranking(buyer) for buyer in self._buyers]

    def misplaced_buyers(self, watch: Watch) -> dict[int, float]:
        """By trip id, what buyers would gain from a seat that was free at their turn."""
        seats = (self._terms.max_platoon or len(self._buyers) + 1) - 1
        taken, regrets = [0] * len(self.sellers), dict[int, float]()
        for buyer in self._buyers:
            watch.report(0)
            own, best = self._followed.get(buyer.id), 0
            for number in self._in_window(buyer, buyer.latest_within(buyer.follower_saving)):
                if taken[number] < seats:
                    best = min(best, self._loss(buyer, number, self.sellers[number].price or 0))
            loss = 0 if own is None else self._loss(buyer, own, self.sellers[own].price or 0)
            if own is not None:
                taken[own] += 1
            if loss > best:
                regrets[buyer.id] = loss - best
                if len(regrets) == NAMED_BUYERS:
                    break
        return regrets

    def other_prices(self, seller: Departure) -> list[Option]:
        options = []
        for price in self._steps[self._number[seller.leader.id]]:
            if price != seller.price:
                number = self._number[seller.leader.id]
                earning = self._earning(number, price, self._followers(number, price))
                gain = earning - seller.seats[0].net
                options.append(Option("price", seller.time_min, earning, gain, price=price))
        return options

    def other_sellers(self, own: Departure, seat: Seat) -> list[Option]:
        trip = seat.trip
        options = []
        for number in self._in_window(trip, trip.latest_min):
            other = self.sellers[number]
            if other is not own and self._terms.has_room(len(other.seats)):
                net = -self._rank(trip, number, other.price or 0)[0]
                options.append(
                    Option("join", other.time_min, net, net - seat.net, other, other.price)
                )
        if own.is_platoon:
            options.append(Option("alone", trip.ready_min, 0.0, -seat.net))
        return options

    def _in_window(self, buyer: Trip, until_min: int) -> range:
        return range(
            bisect_left(self._times, buyer.ready_min), bisect_right(self._times, until_min)
        )

    def _earning(self, number: int, price: int, buyers: list[Trip]) -> int:
        return len(buyers) and self.sellers[number].leader.leader_saving + len(buyers) * price

    def _loss(self, buyer: Trip, number: int, price: int) -> int:
        return price + buyer.wait_cost(self._times[number]) - buyer.follower_saving

    def _rank(self, buyer: Trip, number: int, price: int) -> Rank:
        seller = self.sellers[number]
        return self._loss(buyer, number, price), seller.time_min, seller.leader.ticket, number

    def _ranking(self, buyer: Trip) -> list[Rank]:
        numbers = self._in_window(buyer, buyer.latest_within(buyer.follower_saving))
        ranks = (self._rank(buyer, each, self.sellers[each].price or 0) for each in numbers)
        return sorted(rank for rank in ranks if rank[0] < 0)

    def _followers(self, number: int, price: int) -> list[Trip]:
        """Buyers who are out of this seller's reach, and come earlier, keep their seats."""
        time_min = self._times[number]
        earlier = bisect_left(self._buyer_times, time_min - 2 * self._longest_wait_min)
        first = bisect_left(self._buyer_times, time_min - self._longest_wait_min)
        seats = (self._terms.max_platoon or len(self._buyers) + 1) - 1
        taken = Counter(self._followed.get(buyer.id) for buyer in self._buyers[earlier:first])
        followers = []
        for index in range(first, bisect_right(self._buyer_times, time_min)):
            buyer = self._buyers[index]
            choice = None
            for rank in self._rankings[index]:
                if rank[3] != number and taken[rank[3]] < seats:
                    choice = rank
                    break
            if time_min <= buyer.latest_min:
                offer = self._rank(buyer, number, price)
                if offer[0] < 0 and (choice is None or offer < choice):
                    choice = offer
                    followers.append(buyer)
            if choice is not None:
                taken[choice[3]] += 1
                if taken[number] == seats:
                    break
        return followers


class _SharedRoads(_OneRoad):
    """A seller's price stands for its step, which each buyer pays up to where they part."""

    def __init__(self, departures: Sequence[Departure], terms: Terms) -> None:
        trips = [seat.trip for seat in seats_of(departures)]
        self._offers = Offers(trips)
        self._truck = {trip.id: truck for truck, trip in enumerate(trips)}
        super().__init__(departures, terms)

    def _earning(self, number: int, price: int, buyers: list[Trip]) -> int:
        seller, step = self._truck[self.sellers[number].leader.id], self._steps[number][price]
        return self._offers.earning(seller, step, [self._truck[each.id] for each in buyers])

    def _loss(self, buyer: Trip, number: int, price: int) -> int:
        offers, pair = (
            self._offers,
            (self._truck[buyer.id], self._truck[self.sellers[number].leader.id]),
        )
        return offers.price(offers.point(*pair), self._steps[number][price]) - offers.value(*pair)
