"""The market's state on shared roads, where each buyer ranks the sellers in its own way."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Sequence

from core.roads.offers import Offers
from core.terms import Terms
from core.trips import Trip, price_steps

# How a buyer ranks a seller, lowest first: its loss (negative if it gains), then the seller's
# number.
Rank = tuple[int, int]
ALONE: Rank = (0, -1)


class RoadMarket:
    """A market whose trucks part on the way.

    It has the same methods as `OneRoadMarket`. Trucks are numbered in order of ready time, then
    ticket, and buyers choose in that order.
    """

    def __init__(
        self, cluster: Sequence[Trip], sellers: Iterable[int], terms: Terms, seats: int
    ) -> None:
        self._cluster = cluster
        self._seats = seats
        self._offers = Offers(cluster)
        self._steps = {each: price_steps(cluster[each].route, terms) for each in sorted(sellers)}
        self.price = {seller: min(steps) for seller, steps in self._steps.items()}
        ready = [trip.ready_min for trip in cluster]
        # For each truck, the trucks that it could follow if they were sellers.
        self._reach = [
            range(
                bisect_left(ready, trip.ready_min),
                bisect_right(ready, trip.latest_within(trip.follower_saving)),
            )
            for trip in cluster
        ]
        self._widest = max(map(len, self._reach))
        # By seller and price, the rank that it has with each buyer who would gain.
        self._ranks: dict[int, dict[int, dict[int, Rank]]] = {
            seller: {price: {} for price in steps} for seller, steps in self._steps.items()
        }
        # For each buyer, the sellers with whom it would gain at today's prices, the best first.
        self._rankings: list[list[Rank]] = [[] for _ in cluster]
        self._choice = [ALONE] * len(cluster)
        self._followers: list[list[int]] = [[] for _ in cluster]
        for truck in range(len(cluster)):
            if truck not in self.price:
                self._become_buyer(truck)
        self._reseat(0, len(cluster) - 1)

    def followers(self, seller: int) -> int:
        """Returns how many buyers follow the seller."""
        return len(self._followers[seller])

    def earning(self, seller: int) -> int:
        step = self._steps[seller][self.price[seller]]
        return self._offers.earning(seller, step, self._followers[seller])

    def best_price(self, seller: int) -> int:
        """Returns the price that earns most. Ties go to the present price, then the lowest."""
        best_price, best = self.price[seller], self.earning(seller)
        for price, step in self._steps[seller].items():
            if price != self.price[seller]:
                earning = self._offers.earning(seller, step, self._followers_at(seller, price))
                if earning > best:
                    best_price, best = price, earning
        return best_price

    def set_price(self, seller: int, price: int) -> range:
        """Lets the buyers choose again, and returns the trucks whose best price may change."""
        self._withdraw(seller)
        self.price[seller] = price
        for buyer, rank in self._ranks[seller][price].items():
            insort(self._rankings[buyer], rank)
        return self._reseat(seller - self._widest, seller + self._widest)

    def demote(self, sellers: Sequence[int]) -> range:
        """Turns these sellers, in ascending order, into buyers. Returns as `set_price` does."""
        for seller in sellers:
            self._withdraw(seller)
            del self.price[seller], self._ranks[seller]
        for seller in sellers:
            self._become_buyer(seller)
        return self._reseat(sellers[0] - self._widest, sellers[-1] + self._widest)

    def seller_of(self) -> dict[int, int]:
        """Returns the seller of each buyer who follows one."""
        return {buyer: rank[1] for buyer, rank in enumerate(self._choice) if rank is not ALONE}

    def _become_buyer(self, buyer: int) -> None:
        """Ranks each seller in the buyer's reach, at each price at which the buyer would gain."""
        offers = self._offers
        for seller in filter(self.price.__contains__, self._reach[buyer]):
            point = offers.point(buyer, seller)
            value = offers.value(buyer, seller)
            by_price = self._ranks[seller]
            for price, step in self._steps[seller].items():
                loss = offers.price(point, step) - value
                if loss >= 0:
                    break
                ranks = by_price[price]
                # `_followers_at` needs the buyers in the order in which they choose.
                is_last = buyer > next(reversed(ranks), -1)
                ranks[buyer] = loss, seller
                if not is_last:
                    by_price[price] = dict(sorted(ranks.items()))
                if price == self.price[seller]:
                    insort(self._rankings[buyer], (loss, seller))

    def _withdraw(self, seller: int) -> None:
        """Takes the seller's present offer out of every buyer's ranking."""
        for buyer, rank in self._ranks[seller][self.price[seller]].items():
            ranking = self._rankings[buyer]
            del ranking[bisect_left(ranking, rank)]

    def _followers_at(self, seller: int, price: int) -> list[int]:
        """Returns the buyers who would follow the seller if it asked `price`.

        The buyers choose again in turn, from the first who follows it now or would switch to it.
        Earlier buyers keep their seats.
        """
        ranks = self._ranks[seller][price]
        choice = self._choice
        seats = self._seats
        first = next((buyer for buyer, rank in ranks.items() if rank < choice[buyer]), None)
        if present := self._followers[seller]:
            first = present[0] if first is None else min(first, present[0])
        if not ranks or first is None:
            return []
        followers = []
        # The seats taken behind each other seller.
        taken: dict[int, int] = {}
        for buyer in range(first, next(reversed(ranks)) + 1):
            offer = ranks.get(buyer, ALONE)
            for rank in self._rankings[buyer]:
                if offer < rank:
                    break
                other = rank[1]
                if other != seller:
                    count = taken.get(other)
                    if count is None:
                        count = taken[other] = bisect_left(self._followers[other], first)
                    if count < seats:
                        # The buyer takes this better seat, and so turns the offer down.
                        taken[other] = count + 1
                        offer = ALONE
                        break
            if offer is not ALONE:
                followers.append(buyer)
                if len(followers) == seats:
                    break
        return followers

    def _reseat(self, first: int, last: int) -> range:
        """Lets the buyers from `first` to `last` choose again, and later ones if affected.

        Returns the trucks whose best price may have changed.
        """
        followers, seats = self._followers, self._seats
        buyer = first = max(0, first)
        while buyer <= min(last, len(self._cluster) - 1):
            old, new = self._choice[buyer], ALONE
            for rank in self._rankings[buyer]:
                ahead = followers[rank[1]]
                # A seat is free at this buyer's turn unless earlier buyers fill them all.
                if len(ahead) < seats or ahead[seats - 1] >= buyer:
                    new = rank
                    break
            self._choice[buyer] = new
            if new[1] != old[1]:
                if old is not ALONE:
                    followers[old[1]].remove(buyer)
                if new is not ALONE:
                    insort(followers[new[1]], buyer)
                last = max(last, buyer + self._widest)
            buyer += 1
        return range(max(0, first - self._widest), min(buyer + self._widest, len(self._cluster)))
