"""Regret in the market: one seller changes its price, and the buyers choose again."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Final

from core.plans import Departure, Seat, Verdict, seats_of
from core.regret.options import Option, verdict_on
from core.regret.pools import by_pool
from core.roads.legs import on_one_road
from core.roads.offers import Offers
from core.terms import Terms
from core.trips import Pool, Trip, price_steps, queue_order
from core.watch import Watch

# How a buyer ranks a seller, lowest first: the buyer's loss (negative if it gains), then the
# seller's time, ticket and number.
# A seller's number is its index in `sellers`.
Rank = tuple[int, int, str, int]
_LOSS: Final = 0
_SELLER: Final = 3
# The check stops at this many buyers who could do better. Only a market that was priced in parts
# has any, and it has too many to go through.
NAMED_BUYERS = 200


class PriceChecker:
    """Finds what sellers and buyers could gain. The departures must be in time order."""

    def __init__(self, departures: Sequence[Departure], terms: Terms) -> None:
        self._markets: dict[Pool, _OneRoad] = {}
        for pool, on_road in by_pool(departures).items():
            if on_one_road(seat.trip for seat in seats_of(on_road)):
                self._markets[pool] = _OneRoad(on_road, terms)
            else:
                self._markets[pool] = _SharedRoads(on_road, terms)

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
    """The market of one pool. Each platoon's leader is a seller, and all others are buyers."""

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
        # By trip id, the number of the seller that a buyer follows in the plan.
        self._followed = {
            trip.id: number for number, each in enumerate(self.sellers) for trip in each.trips[1:]
        }

    @cached_property
    def _rankings(self) -> list[list[Rank]]:
        return [self._ranking(buyer) for buyer in self._buyers]

    def misplaced_buyers(self, watch: Watch) -> dict[int, float]:
        """Returns, by trip id, what buyers would gain from a seat that was free at their turn."""
        seats = (self._terms.max_platoon or len(self._buyers) + 1) - 1
        taken = [0] * len(self.sellers)
        regrets: dict[int, float] = {}
        for buyer in self._buyers:
            watch.report(0)
            followed = self._followed.get(buyer.id)
            least_loss = 0
            for number in self._in_window(buyer, buyer.latest_within(buyer.follower_saving)):
                if taken[number] < seats:
                    least_loss = min(
                        least_loss, self._loss(buyer, number, self.sellers[number].price or 0)
                    )
            loss = (
                0
                if followed is None
                else self._loss(buyer, followed, self.sellers[followed].price or 0)
            )
            if followed is not None:
                taken[followed] += 1
            if loss > least_loss:
                regrets[buyer.id] = loss - least_loss
                if len(regrets) == NAMED_BUYERS:
                    break
        return regrets

    def other_prices(self, seller: Departure) -> list[Option]:
        """Returns what the seller would earn at each of its other price steps."""
        options = []
        number = self._number[seller.leader.id]
        for price in self._steps[number]:
            if price != seller.price:
                earning = self._earning(number, price, self._followers(number, price))
                gain = earning - seller.seats[0].net
                options.append(Option("price", seller.time_min, earning, gain, price=price))
        return options

    def other_sellers(self, own: Departure, seat: Seat) -> list[Option]:
        """Returns what a buyer would net behind each other seller with room, or alone."""
        trip = seat.trip
        options = []
        for number in self._in_window(trip, trip.latest_min):
            other = self.sellers[number]
            if other is not own and self._terms.has_room(len(other.seats)):
                net = -self._loss(trip, number, other.price or 0)
                options.append(
                    Option("join", other.time_min, net, net - seat.net, other, other.price)
                )
        if own.is_platoon:
            options.append(Option("alone", trip.ready_min, 0.0, -seat.net))
        return options

    def _in_window(self, buyer: Trip, until_min: int) -> range:
        """Returns the numbers of the sellers who leave from the buyer's ready time to then."""
        return range(
            bisect_left(self._times, buyer.ready_min), bisect_right(self._times, until_min)
        )

    def _earning(self, number: int, price: int, buyers: list[Trip]) -> int:
        if not buyers:
            return 0
        return self.sellers[number].leader.leader_saving + len(buyers) * price

    def _loss(self, buyer: Trip, number: int, price: int) -> int:
        """Returns what the buyer loses by following this seller. A gain is negative."""
        return price + buyer.wait_cost(self._times[number]) - buyer.follower_saving

    def _rank(self, buyer: Trip, number: int, price: int) -> Rank:
        seller = self.sellers[number]
        return self._loss(buyer, number, price), seller.time_min, seller.leader.ticket, number

    def _ranking(self, buyer: Trip) -> list[Rank]:
        """Returns the sellers with whom the buyer would gain at today's prices, the best first."""
        numbers = self._in_window(buyer, buyer.latest_within(buyer.follower_saving))
        ranks = (self._rank(buyer, each, self.sellers[each].price or 0) for each in numbers)
        return sorted(rank for rank in ranks if rank[_LOSS] < 0)

    def _followers(self, number: int, price: int) -> list[Trip]:
        """Returns the buyers who would follow this seller if it asked `price`.

        The buyers choose again in turn, from the first who could wait for this seller. Earlier
        buyers keep their seats.
        """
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
                if rank[_SELLER] != number and taken[rank[_SELLER]] < seats:
                    choice = rank
                    break
            if time_min <= buyer.latest_min:
                offer = self._rank(buyer, number, price)
                if offer[_LOSS] < 0 and (choice is None or offer < choice):
                    choice = offer
                    followers.append(buyer)
            if choice is not None:
                taken[choice[_SELLER]] += 1
                if taken[number] == seats:
                    break
        return followers


class _SharedRoads(_OneRoad):
    """The market of a pool whose trucks part on the way.

    A seller's price is that of its whole route. A buyer pays the same price step, but only up to
    where the two part.
    """

    def __init__(self, departures: Sequence[Departure], terms: Terms) -> None:
        trips = [seat.trip for seat in seats_of(departures)]
        self._offers = Offers(trips)
        self._truck = {trip.id: truck for truck, trip in enumerate(trips)}
        super().__init__(departures, terms)

    def _earning(self, number: int, price: int, buyers: list[Trip]) -> int:
        seller = self._truck[self.sellers[number].leader.id]
        step = self._steps[number][price]
        return self._offers.earning(seller, step, [self._truck[each.id] for each in buyers])

    def _loss(self, buyer: Trip, number: int, price: int) -> int:
        truck = self._truck[buyer.id]
        seller = self._truck[self.sellers[number].leader.id]
        paid = self._offers.price(self._offers.point(truck, seller), self._steps[number][price])
        return paid - self._offers.value(truck, seller)
