"""Who stands where during best response, and each player's best move."""

from bisect import bisect_left, insort
from collections.abc import Iterable, Sequence
from itertools import count

from core.money import NO_GAIN
from core.solvers.game import Game, Party

# A departure's minute, a serial number that orders those of one minute, and its sorted players.
Place = tuple[int, int, list[int]]


class Board:
    def __init__(self, game: Game, parties: Iterable[Party]) -> None:
        self.game = game
        self._serials = count()
        self._places: dict[int, Place] = {}
        self._with_room: list[Place] = []
        self.place_of: dict[int, Place] = {}
        for time_min, players in parties:
            self._open(time_min, list(players))

    def parties(self) -> list[Party]:
        return sorted((time_min, tuple(players)) for time_min, _, players in self._places.values())

    def party_of(self, player: int) -> Party:
        time_min, _, players = self.place_of[player]
        return time_min, tuple(players)

    def regroup(self, parties: Sequence[Party]) -> None:
        """These parties take the place of those that their players are in now."""
        for serial in {self.place_of[player][1] for _, players in parties for player in players}:
            if len((place := self._places.pop(serial))[2]) < self.game.limit:
                self._unlist(place)
        for time_min, players in parties:
            self._open(time_min, list(players))

    def payoff(self, player: int) -> float:
        """What the player has now, over leaving alone when ready."""
        time_min, _, players = self.place_of[player]
        worth = self.game.worth_staying(player, players) if len(players) > 1 else 0.0
        return worth - self.game.trips[player].wait_cost(time_min)

    def best_move(self, player: int) -> tuple[float, Place | None]:
        """The gain and the place to join, None for alone. Ties go to the earliest."""
        game, with_room, worth = self.game, self._with_room, self.game.worth_joining
        here = self.place_of[player]
        wait_cost = game.trips[player].wait_cost
        until_min = game.useful_until[player]
        ceiling = game.ceilings[player]
        best, target = 0.0, None
        priced_min, cost = None, 0
        for index in range(bisect_left(with_room, (game.ready_min[player],)), len(with_room)):
            place = with_room[index]
            time_min, _, players = place
            if time_min != priced_min:
                if time_min > until_min:
                    break
                priced_min, cost = time_min, wait_cost(time_min)
            if ceiling - cost <= best:
                break
            if place is not here:
                value = worth(player, players) - cost
                if value > best + NO_GAIN:
                    best, target = value, place
        return best - self.payoff(player), target

    def stranded(self, player: int) -> bool:
        """Whether the player is alone, still waiting for others who have left."""
        time_min, _, players = self.place_of[player]
        return len(players) == 1 and time_min > self.game.ready_min[player]

    def move(self, player: int, target: Place | None) -> None:
        source = self.place_of[player]
        players = source[2]
        was_full = len(players) == self.game.limit
        players.remove(player)
        if not players:
            del self._places[source[1]]
            if not was_full:
                self._unlist(source)
        elif was_full:
            insort(self._with_room, source)
        if target is None:
            self._open(self.game.ready_min[player], [player])
            return
        insort(target[2], player)
        self.place_of[player] = target
        if len(target[2]) == self.game.limit:
            self._unlist(target)

    def leave_sooner(self) -> set[int]:
        """Move each platoon up to its last player's ready time. Returns the minutes touched."""
        touched = set()
        for time_min, _, players in list(self._places.values()):
            soonest_min = max(map(self.game.ready_min.__getitem__, players))
            if soonest_min < time_min:
                self.regroup([(soonest_min, tuple(players))])
                touched |= {time_min, soonest_min}
        return touched

    def _open(self, time_min: int, players: list[int]) -> None:
        place = (time_min, next(self._serials), players)
        self._places[place[1]] = place
        if len(players) < self.game.limit:
            insort(self._with_room, place)
        for player in players:
            self.place_of[player] = place

    def _unlist(self, place: Place) -> None:
        del self._with_room[bisect_left(self._with_room, place[:2])]
