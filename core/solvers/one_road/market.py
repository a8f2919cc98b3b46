"""The market's state: sellers with prices, and the seat that each buyer takes."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Sequence

from core.terms import Terms
from core.trips import Trip, price_grid

ALONE = -1


class OneRoadMarket:
    """A market in which all trucks drive the same way.

    Trucks are numbered in order of ready time, then ticket. A slot is one of the distinct ready
    minutes, and `seats` is the most followers that a seller can take. All buyers rank the sellers
    of one slot alike, by price and then ticket, so those fill in that order. The number of seats
    taken in each slot is therefore the whole state of play.
    """

    def __init__(
        self, cluster: Sequence[Trip], sellers: Iterable[int], terms: Terms, seats: int
    ) -> None:
        self._cluster = cluster
        self._seats = seats
        self._prices = price_grid(cluster[0].route, terms)
        self._lowest_price = lowest_price = self._prices[0]
        times = sorted({trip.ready_min for trip in cluster})
        self.slot_of = [bisect_left(times, trip.ready_min) for trip in cluster]
        # For each truck, what following is worth in each slot that could pay, before the price.
        self._values: list[list[tuple[int, int]]] = []
        # For each slot, the first truck that could follow there.
        self._first_buyer = [len(cluster)] * len(times)
        for truck, trip in enumerate(cluster):
            slots = slots_in_reach(trip, times, lowest_price)
            self._values.append(
                [(slot, trip.follower_saving - trip.wait_cost(times[slot])) for slot in slots]
            )
            for slot in slots:
                self._first_buyer[slot] = min(self._first_buyer[slot], truck)
        # The most slots that any one truck can reach.
        self._widest = max(map(len, self._values))
        self.price = dict.fromkeys(sellers, lowest_price)
        # For each slot, its (price, seller) pairs in the order in which they fill.
        self._offers: list[list[tuple[int, int]]] = [[] for _ in times]
        for seller in sorted(self.price):
            self._offers[self.slot_of[seller]].append((lowest_price, seller))
        self._buyers = [truck for truck in range(len(cluster)) if truck not in self.price]
        # For each truck, the slot in which it follows.
        self._choice = [ALONE] * len(cluster)
        self._taken = [0] * len(times)
        self._reseat(0, len(times) - 1)

    def followers(self, seller: int) -> int:
        """Returns how many buyers follow the seller."""
        slot = self.slot_of[seller]
        ahead = bisect_left(self._offers[slot], (self.price[seller], seller))
        return max(0, min(self._seats, self._taken[slot] - ahead * self._seats))

    def earning(self, seller: int) -> int:
        """Returns the seller's saving as leader plus what it is paid, or 0 without followers."""
        count = self.followers(seller)
        if not count:
            return 0
        return self._cluster[seller].leader_saving + count * self.price[seller]

    def best_price(self, seller: int) -> int:
        """Returns the price that earns most. Ties go to the present price, then the lowest."""
        leader_saving = self._cluster[seller].leader_saving
        best_price, best = self.price[seller], self.earning(seller)
        # A dearer seat never draws more buyers, so an idle seller need only look lower.
        hopeful = [
            price
            for price in self._prices
            if price != best_price
            and leader_saving + self._seats * price > best
            and (best or price < best_price or best_price == 0)
        ]
        if not hopeful:
            return best_price
        for price, count in zip(hopeful, self._followers_at(seller, hopeful), strict=True):
            if count and leader_saving + count * price > best:
                best_price, best = price, leader_saving + count * price
        return best_price

    def _followers_at(self, seller: int, prices: Sequence[int]) -> list[int]:
        """Returns how many buyers would follow the seller at each of these prices."""
        slot = self.slot_of[seller]
        first = bisect_left(self._buyers, self._first_buyer[slot])
        end = bisect_left(self._buyers, bisect_right(self.slot_of, slot))
        before = self._taken_before(first)
        offers = self._offers[slot]
        others = [offer for offer in offers if offer[1] != seller]
        counts = []
        for price in prices:
            ahead = bisect_left(others, (price, seller))
            self._offers[slot] = [*others[:ahead], (price, seller), *others[ahead:]]
            taken = before.copy()
            full = (ahead + 1) * self._seats
            for buyer in self._buyers[first:end]:
                if self._choose(buyer, taken) == slot and taken[slot] == full:
                    break
            counts.append(max(0, taken[slot] - ahead * self._seats))
        self._offers[slot] = offers
        return counts

    def set_price(self, seller: int, price: int) -> range:
        """Lets the buyers choose again, and returns the trucks whose best price may change."""
        slot = self.slot_of[seller]
        self._offers[slot].remove((self.price[seller], seller))
        insort(self._offers[slot], (price, seller))
        self.price[seller] = price
        return self._reseat(self._first_buyer[slot], slot)

    def demote(self, sellers: Sequence[int]) -> range:
        """Turns these sellers, in ascending order, into buyers. Returns as `set_price` does."""
        for seller in sellers:
            self._offers[self.slot_of[seller]].remove((self.price.pop(seller), seller))
            insort(self._buyers, seller)
        first = min(self._first_buyer[self.slot_of[each]] for each in sellers)
        return self._reseat(first, self.slot_of[sellers[-1]])

    def seller_of(self) -> dict[int, int]:
        """Returns the seller of each buyer who follows one."""
        taken = [0] * len(self._offers)
        chosen = {}
        for buyer in self._buyers:
            if (slot := self._choice[buyer]) != ALONE:
                chosen[buyer] = self._offers[slot][taken[slot] // self._seats][1]
                taken[slot] += 1
        return chosen

    def _choose(self, buyer: int, taken: list[int]) -> int:
        """Returns the slot of the buyer's best free seat, and counts that seat in `taken`.

        Returns `ALONE` if no seat leaves the buyer above zero.
        """
        best, chosen = 0, ALONE
        all_offers, seats, lowest_price = self._offers, self._seats, self._lowest_price
        for slot, value in self._values[buyer]:
            if value - lowest_price <= best:
                break
            if offers := all_offers[slot]:
                rank = taken[slot] // seats
                if rank < len(offers) and value - offers[rank][0] > best:
                    best, chosen = value - offers[rank][0], slot
        if chosen != ALONE:
            taken[chosen] += 1
        return chosen

    def _taken_before(self, turn: int) -> list[int]:
        """Returns the seats taken in each slot when `_buyers[turn]` is about to choose.

        The counts are right only from that buyer's own slot on, which is all that it can reach.
        """
        taken = [0] * len(self._offers)
        if turn < len(self._buyers):
            first_slot = max(0, self.slot_of[self._buyers[turn]] - self._widest)
            start = bisect_left(self._buyers, bisect_left(self.slot_of, first_slot))
            for buyer in self._buyers[start:turn]:
                if self._choice[buyer] != ALONE:
                    taken[self._choice[buyer]] += 1
        return taken

    def _reseat(self, first_truck: int, changed_slot: int) -> range:
        """Lets buyers choose again from `first_truck`, until the change can reach no further.

        Returns the trucks whose best price may have changed.
        """
        turn = bisect_left(self._buyers, first_truck)
        taken = self._taken_before(turn)
        last_slot = changed_slot
        for index in range(turn, len(self._buyers)):
            buyer = self._buyers[index]
            if self.slot_of[buyer] > last_slot:
                break
            old = self._choice[buyer]
            new = self._choose(buyer, taken)
            if old != new:
                self._choice[buyer] = new
                for slot, step in ((old, -1), (new, 1)):
                    if slot != ALONE:
                        self._taken[slot] += step
                        last_slot = max(last_slot, slot)
        end = bisect_right(self.slot_of, last_slot + self._widest)
        return range(bisect_left(self.slot_of, self.slot_of[first_truck]), end)


def slots_in_reach(trip: Trip, times: Sequence[int], lowest_price: int) -> range:
    """Returns the indexes of the `times` at which following could leave the trip above zero."""
    until_min = trip.latest_within(trip.follower_saving - lowest_price)
    return range(bisect_left(times, trip.ready_min), bisect_right(times, until_min))
