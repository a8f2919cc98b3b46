"""The market's state on shared roads, where each buyer ranks the sellers in its own way."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from heapq import heappop, heappush, nlargest
from itertools import accumulate

from core.roads.offers import Offers
from core.terms import Terms
from core.trips import Trip, price_steps

# A rank is one number that orders a buyer's offers, lowest first: the buyer's loss times the number
# of trucks, plus the seller's number. Only offers with a gain are ranked, so ranks are negative.
ALONE = 0


@dataclass(slots=True)
class _Offer:
    """What a seller offers at one price, to each buyer who would gain by it."""

    step: Decimal
    # By buyer, in the order in which they choose.
    ranks: dict[int, int] = field(default_factory=dict)
    payments: dict[int, int] = field(default_factory=dict)
    # The most that the offer could earn, or None if that has not been worked out for these buyers.
    ceiling: int | None = None


class RoadMarket:
    """A market whose trucks part on the way.

    It has the same methods as `OneRoadMarket`. Trucks are numbered in order of ready time, then
    ticket, and buyers choose in that order.
    """

    def __init__(
        self, cluster: Sequence[Trip], sellers: Iterable[int], terms: Terms, seats: int
    ) -> None:
        self._trucks = len(cluster)
        self._seats = seats
        self._amounts = Offers(cluster)
        # By seller and price, the lowest price first.
        self._offers = {
            seller: {
                price: _Offer(step)
                for price, step in price_steps(cluster[seller].route, terms).items()
            }
            for seller in sorted(sellers)
        }
        self.price = {seller: min(offers) for seller, offers in self._offers.items()}
        # By seller and buyer, what the seller saves as leader until that buyer parts.
        self._leader_savings: dict[int, dict[int, int]] = {seller: {} for seller in self.price}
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
        # For each seller, the first truck beyond the reach of all who are ready when it leaves.
        farthest = list(accumulate((reach.stop for reach in self._reach), max))
        self._rivals_end = [farthest[bisect_right(ready, minute) - 1] for minute in ready]
        # For each buyer, the ranks of the offers at today's prices, the best first.
        self._rankings: list[list[int]] = [[] for _ in cluster]
        self._choice = [ALONE] * len(cluster)
        self._followers: list[list[int]] = [[] for _ in cluster]
        # For each seller, its best price, or None if a change since may have made another better.
        self._known_best: list[int | None] = [None] * len(cluster)
        buyers = [truck for truck in range(len(cluster)) if truck not in self.price]
        for buyer in buyers:
            self._become_buyer(buyer)
        self._reseat(buyers)

    def followers(self, seller: int) -> int:
        """Returns how many buyers follow the seller."""
        return len(self._followers[seller])

    def earning(self, seller: int) -> int:
        return self._earning(seller, self._present_offer(seller), self._followers[seller])

    def best_price(self, seller: int) -> int:
        """Returns the price that earns most. Ties go to the present price, then the lowest."""
        if (known := self._known_best[seller]) is not None:
            return known
        best_price = present_price = self.price[seller]
        best = self.earning(seller)
        present = self._followers[seller]
        for price, offer in self._offers[seller].items():
            if price == present_price:
                followers = present
            elif self._ceiling(seller, offer) <= best:
                continue
            else:
                if price < present_price:
                    followers = self._followers_if_cheaper(seller, offer.ranks)
                else:
                    followers = self._followers_from(present[0], seller, offer.ranks)
                if (earning := self._earning(seller, offer, followers)) > best:
                    best_price, best = price, earning
            # An offer that nobody takes is not taken at a higher price either.
            if not followers:
                break
        self._known_best[seller] = best_price
        return best_price

    def set_price(self, seller: int, price: int) -> range:
        """Lets the buyers choose again, and returns the trucks whose best price may change."""
        self._withdraw(seller)
        self.price[seller] = price
        unsettled = self._followers[seller].copy()
        rankings, choice = self._rankings, self._choice
        for buyer, rank in self._present_offer(seller).ranks.items():
            insort(rankings[buyer], rank)
            if rank < choice[buyer]:
                unsettled.append(buyer)
        self._forget_best_prices(self._first_buyer(seller), seller)
        return self._around(seller, max(seller, self._reseat(unsettled)))

    def demote(self, sellers: Sequence[int]) -> range:
        """Turns these sellers, in ascending order, into buyers. Returns as `set_price` does."""
        unsettled = list(sellers)
        for seller in sellers:
            unsettled += self._followers[seller]
            self._withdraw(seller)
            self._forget_best_prices(self._first_buyer(seller), seller)
            del self.price[seller], self._offers[seller], self._leader_savings[seller]
        for seller in sellers:
            self._become_buyer(seller)
        return self._around(sellers[0], max(sellers[-1], self._reseat(unsettled)))

    def seller_of(self) -> dict[int, int]:
        """Returns the seller of each buyer who follows one."""
        return {
            buyer: rank % self._trucks for buyer, rank in enumerate(self._choice) if rank != ALONE
        }

    def _present_offer(self, seller: int) -> _Offer:
        return self._offers[seller][self.price[seller]]

    def _first_buyer(self, seller: int) -> int:
        """Returns the first truck that any of the seller's offers concerns, itself included."""
        cheapest = next(iter(self._offers[seller].values()))
        return min(seller, next(iter(cheapest.ranks), seller))

    def _earning(self, seller: int, offer: _Offer, followers: Sequence[int]) -> int:
        """Returns what the followers pay, plus the seller's saving until the last of them parts."""
        leader_savings, payments = self._leader_savings[seller], offer.payments
        paid = saved = 0
        for buyer in followers:
            paid += payments[buyer]
            if leader_savings[buyer] > saved:
                saved = leader_savings[buyer]
        return paid + saved

    def _ceiling(self, seller: int, offer: _Offer) -> int:
        """Returns what the offer would earn if the buyers who stay longest took it."""
        if offer.ceiling is None:
            saved = max((self._leader_savings[seller][buyer] for buyer in offer.ranks), default=0)
            offer.ceiling = saved + sum(nlargest(self._seats, offer.payments.values()))
        return offer.ceiling

    def _become_buyer(self, buyer: int) -> None:
        """Ranks each seller in the buyer's reach, at each price at which the buyer would gain."""
        amounts = self._amounts
        for seller in filter(self.price.__contains__, self._reach[buyer]):
            point = amounts.point(buyer, seller)
            value = amounts.value(buyer, seller)
            self._leader_savings[seller][buyer] = amounts.leader_saving(seller, point)
            for price, offer in self._offers[seller].items():
                payment = amounts.price(point, offer.step)
                if payment >= value:
                    break
                rank = (payment - value) * self._trucks + seller
                is_last = buyer > next(reversed(offer.ranks), -1)
                offer.ranks[buyer] = rank
                if not is_last:
                    offer.ranks = dict(sorted(offer.ranks.items()))
                offer.payments[buyer] = payment
                offer.ceiling = None
                if price == self.price[seller]:
                    insort(self._rankings[buyer], rank)

    def _withdraw(self, seller: int) -> None:
        """Takes the seller's present offer out of every buyer's ranking."""
        rankings = self._rankings
        for buyer, rank in self._present_offer(seller).ranks.items():
            rankings[buyer].remove(rank)

    def _followers_if_cheaper(self, seller: int, ranks: dict[int, int]) -> list[int]:
        """Returns the buyers who would follow the seller if it made this cheaper offer.

        They are the first who like it better than their present choice. Only if one of them leaves
        a full seller can a later one find a still better seat, and then all must choose again.
        """
        choice, rankings, seats = self._choice, self._rankings, self._seats
        followers: list[int] = []
        seat_freed = False
        for buyer, offer in ranks.items():
            chosen = choice[buyer]
            if offer > chosen:
                continue
            if seat_freed and rankings[buyer] and rankings[buyer][0] < offer:
                return self._followers_from(followers[0], seller, ranks)
            followers.append(buyer)
            if len(followers) == seats:
                break
            if chosen != ALONE:
                other = chosen % self._trucks
                if other != seller and len(self._followers[other]) == seats:
                    seat_freed = True
        return followers

    def _followers_from(self, first: int, seller: int, ranks: dict[int, int]) -> list[int]:
        """Returns the buyers who would follow the seller if it made the offer with these ranks.

        The buyers choose again in turn, from `first` on. Earlier buyers keep their seats.
        """
        rankings, seated, seats, trucks = self._rankings, self._followers, self._seats, self._trucks
        followers = []
        # The seats taken behind each other seller. The seller's present offer counts as full.
        taken = {seller: seats}
        for buyer in range(first, next(reversed(ranks), -1) + 1):
            offer = ranks.get(buyer, ALONE)
            for rank in rankings[buyer]:
                if offer < rank:
                    break
                other = rank % trucks
                count = taken[other] if other in taken else bisect_left(seated[other], first)
                if count < seats:
                    # The buyer takes this better seat, and so turns the offer down.
                    taken[other] = count + 1
                    offer = ALONE
                    break
            if offer != ALONE:
                followers.append(buyer)
                if len(followers) == seats:
                    break
        return followers

    def _reseat(self, buyers: Iterable[int]) -> int:
        """Lets these buyers choose again, and every later one who loses a seat or can get a better.

        Returns the last buyer who changed seller, or -1 if none did.
        """
        followers, choice, seats, trucks = self._followers, self._choice, self._seats, self._trucks
        # A heap of the buyers who have yet to choose. It may hold a buyer more than once.
        waiting = sorted(buyers)
        previous = last_moved = -1
        while waiting:
            buyer = heappop(waiting)
            if buyer == previous:
                continue
            previous = buyer
            old, new = choice[buyer], ALONE
            for rank in self._rankings[buyer]:
                ahead = followers[rank % trucks]
                # A seat is free at this buyer's turn unless earlier buyers fill them all.
                if len(ahead) < seats or ahead[seats - 1] >= buyer:
                    new = rank
                    break
            choice[buyer] = new
            left = None if old == ALONE else old % trucks
            joined = None if new == ALONE else new % trucks
            if left == joined:
                continue
            last_moved = buyer
            if left is not None:
                if len(followers[left]) >= seats and left in self.price:
                    for later, rank in self._present_offer(left).ranks.items():
                        if later > buyer and rank < choice[later]:
                            heappush(waiting, later)
                followers[left].remove(buyer)
                self._forget_best_prices(buyer, left)
            if joined is not None:
                insort(followers[joined], buyer)
                if len(followers[joined]) > seats:
                    heappush(waiting, followers[joined][seats])
                self._forget_best_prices(buyer, joined)
        return last_moved

    def _forget_best_prices(self, buyer: int, seller: int) -> None:
        """Notes that the seller's offer or its free seats have changed, from this buyer's turn on.

        That concerns no seller who leaves before the buyer is ready, and none whose buyers all
        come after this seller has left.
        """
        start, stop = self._reach[buyer].start, self._rivals_end[seller]
        self._known_best[start:stop] = [None] * (stop - start)

    def _around(self, first: int, last: int) -> range:
        """Returns these trucks, and all that are within two of the widest reaches of them."""
        margin = 2 * self._widest
        return range(max(0, first - margin), min(last + margin + 1, self._trucks))
