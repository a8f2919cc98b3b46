"""Choosing the departures of one minute, among trucks that may platoon with each other."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from core.gate.departures import agreed_departure, called_alone
from core.gate.outlook import PRESENT, Outlook
from core.gate.staying import worths_in_staying
from core.gate.weighing import Weighing
from core.models.base import Model
from core.plans import Departure
from core.terms import Terms
from core.trips import Trip

# Larger platoons come about by joining the called ones.
LARGEST_WEIGHED = 10
# A crowd takes longer to weigh, and has enough trucks to join without waiting.
CROWD, LARGEST_WEIGHED_IN_A_CROWD = 30, 5
# Each pass calls the candidates with at least this weight, and then weighs the rest again.
LEAST_WEIGHTS = (0.5, 0.4, 0.3, 0.2, 0.1, 0.0)
# A candidate is called only if this share of its trucks' weights is on leaving now.
LEAVING_SHARE = 0.3
# Where platoons may be larger than any that is weighed, staying is worth more than it seems.
LEAVING_SHARE_FOR_LARGE_PLATOONS = 0.7


class Calling:
    """Weighs the trucks that are here, and calls those for which leaving now is best."""

    def __init__(
        self,
        here: Sequence[Trip],
        expected: Sequence[Trip],
        now_min: int,
        model: Model,
        terms: Terms,
        chance: np.random.Generator,
    ) -> None:
        self._here, self._now_min, self._model, self._terms = here, now_min, model, terms
        self._outlook = Outlook(here, expected, now_min, model, terms, chance)
        largest = LARGEST_WEIGHED_IN_A_CROWD if len(here) > CROWD else LARGEST_WEIGHED
        size = min(terms.max_platoon or largest, largest)
        self._weighing = Weighing(self._outlook, size, chance)
        is_size_cut = size != terms.max_platoon
        self._leaving_share = LEAVING_SHARE_FOR_LARGE_PLATOONS if is_size_cut else LEAVING_SHARE
        self._must_leave = {slot for slot, trip in enumerate(here) if trip.latest_min <= now_min}
        self._waiting = set(range(len(here)))
        self._called: list[Departure] = []

    def departures(self) -> list[Departure]:
        """Returns the calls. A truck at its limit that finds no platoon leaves alone."""
        for number, least_weight in enumerate(LEAST_WEIGHTS):
            is_first_pass = number == 0
            slots = self._call_candidates(least_weight, is_first_pass=is_first_pass)
            if not self._waiting or least_weight == LEAST_WEIGHTS[-1]:
                break
            if not (is_first_pass or slots or self._must_leave & self._waiting):
                break
            self._weighing.weigh_again_without(slots)
        for slot in sorted(self._must_leave & self._waiting):
            self._called.append(called_alone(self._here[slot], self._now_min, self._model))
        return self._called

    def _call_candidates(self, least_weight: float, *, is_first_pass: bool) -> list[int]:
        """Calls those that are ready to leave, the best first. Returns their trucks' slots."""
        weighing = self._weighing
        # Working this out takes time, and most passes call nobody.
        wanted = cache(self._wanted)
        called_slots: list[int] = []
        for row in weighing.best_first(weighing.candidates.scene == PRESENT):
            slots = weighing.candidates.slots_of(row)
            if not self._waiting.issuperset(slots):
                continue
            is_last_chance = not least_weight and not self._must_leave.isdisjoint(slots)
            # Equal trucks share their weight among many candidates, so that none has much.
            # A later pass breaks such a tie by calling the best one anyway.
            is_tie_break = not is_first_pass and not called_slots
            is_chosen = is_tie_break or weighing.weight[row] >= least_weight
            is_ready = weighing.leaves_now[slots].mean() >= self._leaving_share
            if not is_last_chance and not (is_chosen and is_ready):
                continue
            trips = [self._here[slot] for slot in slots]
            departure = agreed_departure(trips, self._now_min, self._model, self._terms, wanted())
            if departure:
                self._called.append(departure)
                self._waiting.difference_update(slots)
                called_slots += slots
        return called_slots

    def _wanted(self) -> dict[int, float]:
        """Returns by trip id the least that each truck must gain. The total is weighed already."""
        if self._model.common:
            return {trip.id: 0.0 for trip in self._here}
        worths = worths_in_staying(self._outlook, self._weighing, self._model)
        return {trip.id: worth for trip, worth in zip(self._here, worths, strict=True)}
