"""Where a platoon gets its number, such as the 7 of "P7".

There is one rule, `Series.take`: a new platoon takes the next number that is not in use. The
functions here differ only in what they count as in use. `db/numbering.py` reads that from storage.

A number is stored with its booking (`Departure.number`), with the day's plan (`Plan.numbers`), and
in the day's record of all that it has given out (`Numbers`).
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Protocol

from core.names import truck_key
from core.times import local_date
from core.trips import Trip


class Leaving(Protocol):
    """The part of a `Departure` that is read here. `core.plans` imports this module."""

    @property
    def key(self) -> str: ...
    @property
    def time_min(self) -> int: ...
    @property
    def trips(self) -> tuple[Trip, ...]: ...
    @property
    def is_platoon(self) -> bool: ...
    @property
    def number(self) -> int: ...


class Series:
    """Hands out rising numbers. It starts after `last`, and skips those that are `taken`."""

    def __init__(self, last: int = 0, taken: Iterable[int] = ()) -> None:
        self._last = last
        self._taken = set(taken)

    def take(self, above: int = 0) -> int:
        """Returns the next unused number that is also higher than `above`."""
        number = max(self._last, above) + 1
        while number in self._taken:
            number += 1
        self._last = number
        return number


def numbers_by_day(
    departures: Iterable[Leaving], last_numbers: Mapping[date, int], timezone: str
) -> list[int]:
    """Returns a new number for each departure, or 0 for a truck alone. Commands number this way.

    Each local day has a series of its own, which starts after the day's entry in `last_numbers`.
    """
    series_of: dict[date, Series] = defaultdict(Series)
    numbers = []
    for departure in departures:
        if departure.is_platoon:
            day = local_date(departure.time_min, timezone)
            numbers.append(series_of[day].take(above=last_numbers.get(day, 0)))
        else:
            numbers.append(0)
    return numbers


def numbers_for_shift(
    departures: Iterable[Leaving],
    kept: Mapping[str, int],
    highest: int,
    last_elsewhere: Mapping[date, int],
    timezone: str,
) -> dict[str, int]:
    """Returns the `kept` numbers and a new one for each other platoon, by departure key.

    The Plan view numbers this way. A shift has one series, even past midnight. It starts after
    `highest`, and stays above what bookings and other shifts have used on the platoon's local day.
    """
    series = Series(last=highest, taken=kept.values())
    numbers = dict(kept)
    for departure in departures:
        if departure.is_platoon and departure.key not in numbers:
            day = local_date(departure.time_min, timezone)
            numbers[departure.key] = series.take(above=last_elsewhere.get(day, 0))
    return numbers


def numbers_for_display(departures: Sequence[Leaving], known: Sequence[int]) -> list[int]:
    """Returns a number for each departure, or 0 for a truck alone.

    `known` has each departure's number, or 0 if it has none, as in a booking of format 1. Such a
    platoon takes the lowest that is free: three platoons known as 0, 1, 0 become 2, 1, 3.
    """
    series = Series(taken=known)
    numbers = []
    for departure, number in zip(departures, known, strict=True):
        if departure.is_platoon:
            numbers.append(number or series.take())
        else:
            numbers.append(0)
    return numbers


@dataclass(frozen=True, slots=True)
class Lineup:
    """A platoon as it stood under its number. `members` are plate keys by row id."""

    number: int
    time_min: int
    members: Mapping[int, str]

    def count_staying_in(self, platoon: Leaving) -> int:
        """Returns how many of the members are in this platoon.

        A truck is known by its row after a renaming, and by its plate after a new import.
        """
        row_ids = {trip.id for trip in platoon.trips if trip.id > 0}
        plates = {truck_key(trip.truck) for trip in platoon.trips}
        return sum(1 for row, plate in self.members.items() if row in row_ids or plate in plates)


@dataclass(frozen=True, slots=True)
class Numbers:
    """The numbers that the window has given out on one day. None goes to a second platoon."""

    # Every lineup that a number has had, the latest last.
    lineups: tuple[Lineup, ...] = ()
    # Whether any number has left the screen: on paper, in a file, or at the hatch.
    handed_out: bool = False

    @property
    def highest(self) -> int:
        return max((lineup.number for lineup in self.lineups), default=0)

    def including(self, departures: Iterable[Leaving]) -> "Numbers":
        """Returns a copy in which each of these platoons is the latest lineup of its number."""
        new = {}
        for departure in departures:
            if departure.is_platoon and departure.number:
                members = {trip.id: truck_key(trip.truck) for trip in departure.trips}
                new[departure.number] = Lineup(departure.number, departure.time_min, members)
        earlier = [lineup for lineup in self.lineups if lineup != new.get(lineup.number)]
        return replace(self, lineups=(*earlier, *new.values()))

    def inherited(self, platoons: Sequence[Leaving], taken: Iterable[int]) -> dict[str, int]:
        """Returns the old numbers that platoons of a new plan keep, by departure key.

        A platoon can claim a number that is not `taken` if it leaves at the same minute as the
        number's latest lineup with more than half of its trucks, or equals an earlier lineup.
        Among rival claims an exact match wins, and then the more recent lineup.
        """
        platoons_at = defaultdict(list)
        for platoon in platoons:
            platoons_at[platoon.time_min].append(platoon)
        latest = {lineup.number: lineup for lineup in self.lineups}
        claims = []
        for recency, lineup in enumerate(self.lineups):
            is_latest = lineup is latest[lineup.number]
            size = len(lineup.members)
            for platoon in platoons_at[lineup.time_min]:
                staying = lineup.count_staying_in(platoon)
                is_exact = staying == size == len(platoon.trips)
                if is_exact or (is_latest and 2 * staying > size):
                    strength = (is_exact and is_latest, is_exact, recency)
                    claims.append((strength, platoon.key, lineup.number))
        numbers: dict[str, int] = {}
        used = set(taken)
        for _, key, number in sorted(claims, reverse=True):
            if key not in numbers and number not in used:
                numbers[key] = number
                used.add(number)
        return numbers
