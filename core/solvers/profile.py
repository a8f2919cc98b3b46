"""A strategy profile: each player's departure during best response, and its best move."""

from bisect import bisect_left, insort
from collections.abc import Iterable, Sequence
from itertools import count

from core.money import NO_GAIN
from core.solvers.game import Coalition, Game

# A departure's minute, a serial number that orders those of one minute, and its sorted players.
Slot = tuple[int, int, list[int]]


class Profile:
    def __init__(self, game: Game, coalitions: Iterable[Coalition]) -> None:
        self.game = game
        self._serials = count()
        self._slots: dict[int, Slot] = {}
        self._with_room: list[Slot] = []
        self.slot_of: dict[int, Slot] = {}
        for time_min, players in coalitions:
            self._open(time_min, list(players))

    def coalitions(self) -> list[Coalition]:
        return sorted((time_min, tuple(players)) for time_min, _, players in self._slots.values())

    def coalition_of(self, player: int) -> Coalition:
        time_min, _, players = self.slot_of[player]
        return time_min, tuple(players)

    def regroup(self, coalitions: Sequence[Coalition]) -> None:
        """These coalitions take the place of those that their players are in now."""
        for serial in {self.slot_of[player][1] for _, players in coalitions for player in players}:
            if len((slot := self._slots.pop(serial))[2]) < self.game.limit:
                self._unlist(slot)
        for time_min, players in coalitions:
            self._open(time_min, list(players))

    def payoff(self, player: int) -> float:
        """What the player has now, over leaving alone when ready."""
        time_min, _, players = self.slot_of[player]
        worth = self.game.worth_staying(player, players) if len(players) > 1 else 0.0
        return worth - self.game.trips[player].wait_cost(time_min)

    def best_move(self, player: int) -> tuple[float, Slot | None]:
        """The gain and the slot to join, None for alone. Ties go to the earliest."""
        game, with_room, worth = self.game, self._with_room, self.game.worth_joining
        here = self.slot_of[player]
        wait_cost = game.trips[player].wait_cost
        until_min = game.useful_until[player]
        ceiling = game.ceilings[player]
        best, target = 0.0, None
        priced_min, cost = None, 0
        for index in range(bisect_left(with_room, (game.ready_min[player],)), len(with_room)):
            slot = with_room[index]
            time_min, _, players = slot
            if time_min != priced_min:
                if time_min > until_min:
                    break
                priced_min, cost = time_min, wait_cost(time_min)
            if ceiling - cost <= best:
                break
            if slot is not here:
                value = worth(player, players) - cost
                if value > best + NO_GAIN:
                    best, target = value, slot
        return best - self.payoff(player), target

    def stranded(self, player: int) -> bool:
        """Whether the player is alone, still waiting for others who have left."""
        time_min, _, players = self.slot_of[player]
        return len(players) == 1 and time_min > self.game.ready_min[player]

    def move(self, player: int, target: Slot | None) -> None:
        source = self.slot_of[player]
        players = source[2]
        was_full = len(players) == self.game.limit
        players.remove(player)
        if not players:
            del self._slots[source[1]]
            if not was_full:
                self._unlist(source)
        elif was_full:
            insort(self._with_room, source)
        if target is None:
            self._open(self.game.ready_min[player], [player])
            return
        insort(target[2], player)
        self.slot_of[player] = target
        if len(target[2]) == self.game.limit:
            self._unlist(target)

    def leave_sooner(self) -> set[int]:
        """Move each platoon up to its last player's ready time. Returns the minutes touched."""
        touched = set()
        for time_min, _, players in list(self._slots.values()):
            soonest_min = max(map(self.game.ready_min.__getitem__, players))
            if soonest_min < time_min:
                self.regroup([(soonest_min, tuple(players))])
                touched |= {time_min, soonest_min}
        return touched

    def _open(self, time_min: int, players: list[int]) -> None:
        slot = (time_min, next(self._serials), players)
        self._slots[slot[1]] = slot
        if len(players) < self.game.limit:
            insort(self._with_room, slot)
        for player in players:
            self.slot_of[player] = slot

    def _unlist(self, slot: Slot) -> None:
        del self._with_room[bisect_left(self._with_room, slot[:2])]
