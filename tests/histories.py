"""Seeded histories of a terminal: bookings, reversals, corrections, mergers and closings."""

import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal

from core.by_hand import made_by_hand
from core.gate.departures import called_alone
from core.models import MODELS
from core.periods import Period
from core.planner import make_plan
from core.plans import Plan, Verdict
from core.roster import Row, resolve
from core.terms import amend
from core.times import MINUTES_PER_DAY
from core.watch import Watch
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from tests.fleets import EIGHT, mixed_terms
from tests.ledger_tools import day
from tests.road_bookings import GOING, TREE

DAYS_A_PERIOD, PERIOD_COUNT = 6, 3
PERIODS = [
    Period(day(first), day(first + DAYS_A_PERIOD - 1))
    for first in range(0, DAYS_A_PERIOD * PERIOD_COUNT, DAYS_A_PERIOD)
]
# It takes what is booked or reversed once the others are closed.
LAST_PERIOD = Period(day(DAYS_A_PERIOD * PERIOD_COUNT), day(60))
COMPANIES = ["Alfa", "Beta", "Gamma", "Delta", "Epsilon"]
TRUCKS = [f"TRK {number}" for number in range(7)]
TERMS = [TREE, amend(TREE, {"fuel_price": Decimal("17.395"), "middle_saving_percent": ""})]
# From eight in the morning to three minutes before midnight.
UNTIL_NIGHT_MIN = 16 * 60 - 3


class History:
    """`seen` counts the kinds of step, so that a test can tell that it met them all."""

    def __init__(self, path, seed):
        self.desk, self.seen = Desk(path), Counter()
        self._chance = chance = random.Random(seed)
        self._free_days = chance.sample(range(DAYS_A_PERIOD * PERIOD_COUNT), len(MODELS) * 2)
        self._open_periods = chance.sample(PERIODS, len(PERIODS))
        self._models = chance.sample([*MODELS, *MODELS], len(MODELS) * 2)
        self._book()
        steps = [self._book] * len(self._models) + [self._correct] * 8 + [self._close] * 3
        steps += [self._reverse] * 3 + [self._merge, self._merge, self._rename]
        for step in chance.sample(steps, len(steps)):
            step()
        accounts.settle(self.desk, LAST_PERIOD, close=True)

    def statements(self):
        return [
            each
            for period in [*PERIODS, LAST_PERIOD]
            for each in accounts.statements(self.desk, period, None, Watch())
        ]

    def _book(self):
        chance, model = self._chance, self._models.pop()
        start_min = EIGHT + self._free_days.pop() * MINUTES_PER_DAY
        start_min += chance.choice([0, 0, UNTIL_NIGHT_MIN])
        rows = [
            self._row(number, truck, start_min)
            for number, truck in enumerate(chance.sample(TRUCKS, 5))
        ]
        self._book_rows(rows, model, start_min)

    def _row(self, number, truck, start_min):
        destination, km = self._chance.choice(GOING[:-1])
        return Row(
            id=number,
            truck=truck,
            company=self._chance.choice(COMPANIES),
            ready_min=start_min + self._chance.randint(0, 5),
            destination=destination,
            distance_km=km and Decimal(km),
            own=replace(mixed_terms(self._chance), max_wait_min=10),
        )

    def _book_rows(self, rows, model, start_min):
        chance = self._chance
        terms, seed = chance.choice(TERMS), chance.randrange(2)
        trips = resolve(rows, terms, self.desk.register(rows), seed).trips
        if chance.random() < 0.3:
            trips = [trip.from_now(start_min + 4) for trip in trips]
        if chance.random() < 0.4:
            platoon = made_by_hand(trips, model, terms, chance.choice(terms.price_steps))
            plan = Plan(model, "best", seed, terms, (platoon,), Verdict())
        else:
            plan = make_plan(trips, terms, model, seed=seed)
        accounts.book_plan(self.desk, plan)

    def _standing(self):
        return [each for each in accounts.bookings(self.desk, None) if not each.reversal]

    def _reverse(self):
        if standing := self._standing():
            booking = self._chance.choice(standing)
            accounts.reverse(self.desk, booking.id, "Never left")
            self._count("reversal", booking)
            if booking.departure.is_platoon:
                self._book_again(booking.departure)

    def _book_again(self, departure):
        """The same trucks in the same minute, under a new booking number."""
        rows = [
            replace(self._row(number, trip.truck, 0), ready_min=departure.time_min)
            for number, trip in enumerate(departure.trips)
        ]
        self._book_rows(rows, departure.model, departure.time_min - 4)
        self.seen["booked again"] += 1

    def _correct(self):
        platoons = [each for each in self._standing() if each.departure.is_platoon]
        corrected = [each for each in platoons if each.replaces]
        if platoons:
            booking = self._chance.choice(self._chance.choice([platoons, corrected or platoons]))
            trucks = [trip.truck for trip in booking.departure.trips]
            without = self._chance.sample(trucks, self._chance.choice([1, 1, len(trucks) - 1]))
            accounts.correct(self.desk, booking.id, without, "Flat tyre")
            self._count("chained correction" if booking.replaces else "correction", booking)

    def _count(self, kind, booking):
        is_closed = accounts.is_closed(self.desk, booking.counts_on)
        self.seen[f"{kind} after a closing" if is_closed else kind] += 1

    def _close(self):
        accounts.settle(self.desk, self._open_periods.pop(), close=True)

    def _account_names(self):
        companies = self.desk.register().companies.values()
        return sorted({company.name for company in companies})

    def _merge(self):
        if len(names := self._account_names()) > 2:
            accounts.merge(self.desk, *self._chance.sample(names, 2))
            self.seen["merger"] += 1

    def _rename(self):
        self.desk.save_companies([], {self._chance.choice(self._account_names()): "Łódź Cargo"})


class GateHistory(History):
    """A history in which the gate also calls, drivers take breaks, and trucks part on the road.

    Its calls are lined up by hand, so that they do not depend on how the gate's rule is tuned.
    """

    def _row(self, number, truck, start_min):
        drive_left_min = self._chance.choice([None, None, 25, 140, 270])
        return replace(super()._row(number, truck, start_min), drive_left_min=drive_left_min)

    def _book_rows(self, rows, model, start_min):
        chance = self._chance
        if chance.random() < 0.4:
            super()._book_rows(rows, model, start_min)
            return
        terms, rules = chance.choice(TERMS), MODELS[model]
        trips = resolve(rows, terms, self.desk.register(rows), 0).trips
        trips = [replace(trip, listed_min=start_min) for trip in trips]
        called_min = max(trip.ready_min for trip in trips) + chance.randint(0, 5)
        departures = [called_alone(trips.pop(), called_min, rules)] if len(trips) > 2 else []
        step = chance.choice(terms.price_steps) if rules.uses_prices else None
        group = replace(rules.group_by_hand(trips, called_min, step), called=True)
        departures.append(rules.departure(group))
        plan = Plan(model, "best", 0, terms, tuple(departures), Verdict(is_checked=False))
        accounts.book_plan(self.desk, plan)

    def _correct(self):
        chance = self._chance
        platoons = [each for each in self._standing() if each.departure.is_platoon]
        if not platoons or chance.random() < 0.3:
            super()._correct()
            return
        corrected = [each for each in platoons if each.replaces]
        booking = chance.choice(chance.choice([platoons, corrected or platoons]))
        trip = chance.choice(booking.departure.trips)
        km = round(booking.departure.platooned_km()[trip.id] * chance.randint(30, 99) / 100, 2)
        accounts.correct(self.desk, booking.id, [], "Road works", [(trip.truck, km)])
        self._count("chained parting" if booking.replaces else "parting", booking)
