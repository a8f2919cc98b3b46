"""What following a seller is worth to a buyer on shared roads."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache

from core.roads.parting_table import PartingTable
from core.trips import Trip, price_until


class Offers:
    """Works out the market's amounts. A truck is given by its index in `trips`."""

    def __init__(self, trips: Sequence[Trip]) -> None:
        self._partings = partings = PartingTable(trips)
        # What a buyer pays up to a point, at a price step.
        self.price = cache(lambda point, step: price_until(partings.places[point], step))

    def point(self, buyer: int, seller: int) -> int:
        """Returns the point at which the two trucks part."""
        return self._partings.points(seller, (buyer,))[0]

    def value(self, buyer: int, seller: int) -> int:
        """Returns the buyer's saving behind the seller, minus its wait cost, before the price.

        The buyer counts on the lower of the last and the middle position's savings.
        """
        partings = self._partings
        point = self.point(buyer, seller)
        saving = partings.savings[buyer][point][1] - max(0, partings.places[point].middle_bonus)
        return saving - partings.trips[buyer].wait_cost(partings.trips[seller].ready_min)

    def leader_saving(self, seller: int, point: int) -> int:
        """Returns what the seller saves by leading from the terminal to the point."""
        partings = self._partings
        return partings.savings[seller][point][0] + partings.places[point].middle_bonus

    def earning(self, seller: int, step: Decimal, buyers: Sequence[int]) -> int:
        """Returns the seller's saving as leader of these buyers, plus what they pay."""
        points = self._partings.points(seller, buyers)
        saving = self.leader_saving(seller, max(points, default=0))
        return saving + sum(self.price(point, step) for point in points)
