"""The one shape that a truck's utility takes in every game of departure times."""

from typing import NamedTuple


class Stake(NamedTuple):
    """In a platoon of n a truck gets its role's amount, less `shared` / n, before waiting."""

    as_leader: float
    as_follower: float
    shared: float

    def worth(self, trucks: int, leads: bool) -> float:
        return (self.as_leader if leads else self.as_follower) - self.shared / trucks

    @property
    def ceiling(self) -> float:
        return max(self.as_leader, self.as_follower)
