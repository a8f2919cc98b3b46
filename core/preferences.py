"""What trucks want in a game of departure times, as solvers and checkers are told it."""

from typing import Any, NamedTuple, Protocol

from core.roads.legs import Leg
from core.roads.parting_table import PartingTable, Worth
from core.trips import Trip


class Stake(NamedTuple):
    """What a platoon on one road is worth to a truck, in hundredths, before its wait cost.

    In a platoon of n it gets its role's amount, minus `shared` / n.
    """

    as_leader: float
    as_follower: float
    shared: float

    def worth(self, trucks: int, leads: bool) -> float:
        return (self.as_leader if leads else self.as_follower) - self.shared / trucks

    @property
    def ceiling(self) -> float:
        """Returns the better role's amount, which the solvers take as the most it can get."""
        return max(self.as_leader, self.as_follower)


class Preferences(Protocol):
    """The part of a model that solvers and checkers need.

    `Model` explains each method. If `common` is true, every truck wants the highest total rather
    than its own highest utility.
    """

    @property
    def common(self) -> bool: ...

    def leader_rank(self, trip: Trip) -> Any: ...

    def stake(self, trip: Trip) -> Stake: ...

    def utilities_on(self, leg: Leg) -> list[float]: ...

    def worth_on_roads(self, partings: PartingTable) -> Worth: ...
