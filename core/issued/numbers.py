"""The numbers that a day's platoons go by. None is given to a second platoon."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from core.names import truck_key
from core.plans import Departure
from core.times import local_date


@dataclass(frozen=True, slots=True)
class Lineup:
    """A platoon as it stood under its number. `members` are plate keys by row id."""

    number: int
    time_min: int
    members: Mapping[int, str]

    def staying_in(self, platoon: Departure) -> int:
        """A truck is known by its row after a renaming, and by its plate after a new import."""
        ids = {trip.id for trip in platoon.trips if trip.id > 0}
        plates = {truck_key(trip.truck) for trip in platoon.trips}
        return sum(row in ids or plate in plates for row, plate in self.members.items())


@dataclass(frozen=True, slots=True)
class Numbers:
    # Every lineup that a number has had, the latest last.
    lineups: tuple[Lineup, ...] = ()
    # Whether any has left the screen: on paper, in a file, or at the hatch.
    handed_out: bool = False

    @property
    def highest(self) -> int:
        return max((each.number for each in self.lineups), default=0)

    def including(self, departures: Iterable[Departure]) -> "Numbers":
        """With these numbered platoons as their numbers' latest lineups."""
        new = {
            each.number: Lineup(
                each.number, each.time_min, {t.id: truck_key(t.truck) for t in each.trips}
            )
            for each in departures
            if each.is_platoon and each.number
        }
        earlier = (each for each in self.lineups if each != new.get(each.number))
        return replace(self, lineups=(*earlier, *new.values()))

    def inherited(self, platoons: Sequence[Departure], taken: Iterable[int]) -> dict[str, int]:
        """By key, the number of each platoon that goes on from one with a number not `taken`.

        It has the time and most of the trucks of the number's latest lineup, or is an earlier
        lineup exactly. Of rival claims an exact one wins, then the most recent lineup.
        """
        at_minute = defaultdict(list)
        for each in platoons:
            at_minute[each.time_min].append(each)
        latest, claims = {each.number: each for each in self.lineups}, []
        for order, lineup in enumerate(self.lineups):
            is_latest, size = lineup is latest[lineup.number], len(lineup.members)
            for each in at_minute[lineup.time_min]:
                staying = lineup.staying_in(each)
                is_exact = staying == size == len(each.seats)
                if is_exact or (is_latest and 2 * staying > size):
                    rank = is_exact and is_latest, is_exact, order
                    claims.append((rank, each.key, lineup.number))
        found, used = dict[str, int](), set(taken)
        for _, key, number in sorted(claims, reverse=True):
            if key not in found and number not in used:
                found[key] = number
                used.add(number)
        return found


def continued(
    departures: Sequence[Departure],
    kept: Mapping[str, int],
    highest: int,
    last_elsewhere: Mapping[date, int],
    timezone: str,
) -> dict[str, int]:
    """By key, those `kept`, and for the other platoons in turn the next that is unused that day."""
    numbers, taken = dict(kept), set(kept.values())
    for each in departures:
        if each.is_platoon and each.key not in numbers:
            highest = max(highest, last_elsewhere.get(local_date(each.time_min, timezone), 0)) + 1
            while highest in taken:
                highest += 1
            numbers[each.key] = highest
    return numbers
