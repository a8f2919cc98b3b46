"""What trucks want in a game of departure times, as solvers and checkers are told it."""

from typing import Any, NamedTuple, Protocol

from core.roads.legs import Leg
from core.roads.parting_table import PartingTable, Worth
from core.trips import Trip


class Stake(NamedTuple):
    """In a platoon of n on one road, a truck gets its role's amount less `shared` / n."""

    as_leader: float
    as_follower: float
    shared: float

    def worth(self, trucks: int, leads: bool) -> float:
        return (self.as_leader if leads else self.as_follower) - self.shared / trucks

    @property
    def ceiling(self) -> float:
        return max(self.as_leader, self.as_follower)


class Preferences(Protocol):
    """A model's. With `common`, every truck wants the highest total."""

    @property
    def common(self) -> bool: ...

    def leader_rank(self, trip: Trip) -> Any: ...

    def stake(self, trip: Trip) -> Stake: ...

    def utilities_on(self, leg: Leg) -> list[float]: ...

    def worth_on_roads(self, partings: PartingTable) -> Worth: ...
