"""A strategy profile: each player's departure during best response, and its best move."""

from bisect import bisect_left, insort
from collections.abc import Iterable, Sequence
from itertools import count

from core.money import NO_GAIN
from core.solvers.game import Coalition, Game

# A departure's minute, a serial number that orders those of one minute, and its sorted players.
Slot = tuple[int, int, list[int]]


class Profile:
    """A plan that players can change.

    Each departure is a `Slot`. `_with_room` lists the departures that are not full, in time order.
    """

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
        """Replaces the coalitions that these players are in now with the given ones."""
        for serial in {self.slot_of[player][1] for _, players in coalitions for player in players}:
            slot = self._slots.pop(serial)
            if len(slot[2]) < self.game.limit:
                self._unlist(slot)
        for time_min, players in coalitions:
            self._open(time_min, list(players))

    def payoff(self, player: int) -> float:
        """Returns how much better off the player is now than if it left alone when ready."""
        time_min, _, players = self.slot_of[player]
        worth = self.game.worth_staying(player, players) if len(players) > 1 else 0.0
        return worth - self.game.trips[player].wait_cost(time_min)

    def best_move(self, player: int) -> tuple[float, Slot | None]:
        """Returns what the player gains by its best move, and the slot that it would join.

        The slot is None for leaving alone. Ties go to the earliest departure. Where no move gains,
        the move returned need not be the one that loses least.
        """
        game = self.game
        with_room = self._with_room
        worth = game.worth_joining
        own_slot = self.slot_of[player]
        wait_cost = game.trips[player].wait_cost
        until_min = game.useful_until[player]
        ceiling = game.ceilings[player]
        payoff = self.payoff(player)
        best, target = 0.0, None
        cost_at_min, cost = None, 0
        for index in range(bisect_left(with_room, (game.ready_min[player],)), len(with_room)):
            slot = with_room[index]
            time_min, _, players = slot
            if time_min != cost_at_min:
                if time_min > until_min:
                    break
                cost_at_min, cost = time_min, wait_cost(time_min)
            # Later departures cost even more waiting, so none of them can be better.
            if ceiling - cost <= best or ceiling - cost <= payoff:
                break
            if slot is not own_slot:
                value = worth(player, players) - cost
                if value > best + NO_GAIN:
                    best, target = value, slot
        return best - payoff, target

    def stranded(self, player: int) -> bool:
        """Returns whether the player is alone, still waiting for others who have left."""
        time_min, _, players = self.slot_of[player]
        return len(players) == 1 and time_min > self.game.ready_min[player]

    def move(self, player: int, target: Slot | None) -> None:
        """Moves the player to the target slot, or with None lets it leave alone when ready."""
        source = self.slot_of[player]
        _, serial, players = source
        was_full = len(players) == self.game.limit
        players.remove(player)
        if not players:
            del self._slots[serial]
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
        """Lets each platoon leave once its last player is ready. Returns the minutes affected."""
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
        """Takes the slot off the list of those with room."""
        del self._with_room[bisect_left(self._with_room, slot[:2])]
