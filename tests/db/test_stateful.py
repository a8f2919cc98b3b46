"""Random sequences of every use case, beside a plain in-memory account of what should hold."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from core.bookings import StaleScores
from core.errors import Refusal
from core.models import MODELS
from core.periods import Period
from core.plans import seats_of
from core.watch import Watch
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from tests.ledger_tools import day, fleet_rows, planned

DAYS = 6
days = st.integers(0, DAYS - 1)


class Ledger(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = TemporaryDirectory()
        self.desk = Desk(Path(self.folder.name, "ledger.sqlite"))
        self.proposal = None
        self.names = [f"Company {number}" for number in range(3)]
        self.renamings = 0
        self.live = {}  # By id: the day and the departure.
        self.money = Counter()  # By counting day and company number.
        self.scores = {}
        self.closed_days = set()
        self.frozen = []

    def teardown(self):
        if self.desk.has_ledger:
            assert accounts.verify(self.desk, None, Watch()).problems == []
        self.folder.cleanup()

    def post(self, number, departure, sign):
        while number in self.closed_days:
            number += 1
        for seat in departure.seats:
            self.money[number, seat.trip.id % 3] += sign * seat.payment
            self.scores[seat.trip.truck] = (
                self.scores.get(seat.trip.truck, seat.trip.score) + sign * seat.score_change
            )

    @rule(
        number=days,
        model=st.sampled_from(list(MODELS)),
        seed=st.integers(0, 3),
        mixed=st.booleans(),
        book=st.booleans(),
    )
    def plan(self, number, model, seed, mixed, book):
        self.proposal = number, planned(self.desk, fleet_rows(number, seed, mixed=mixed), model)
        if book:
            self.book()

    @precondition(lambda self: self.proposal)
    @rule()
    def book(self):
        number, plan = self.proposal
        trips = [seat.trip for seat in seats_of(plan.departures)]
        booked = [trip for _, departure in self.live.values() for trip in departure.trips]
        if any(
            a.truck == b.truck and a.ready_min <= b.latest_min and b.ready_min <= a.latest_min
            for a in trips
            for b in booked
        ):
            with pytest.raises(Refusal, match="already in booking"):
                accounts.book_plan(self.desk, plan)
        elif plan.model == "score" and any(
            self.scores.get(t.truck, t.score) != t.score for t in trips
        ):
            with pytest.raises(StaleScores):
                accounts.book_plan(self.desk, plan)
        else:
            for booking_id, departure in zip(
                accounts.book_plan(self.desk, plan), plan.departures, strict=True
            ):
                self.live[booking_id] = number, departure
                self.post(number, departure, 1)

    @precondition(lambda self: self.live)
    @rule(pick=st.integers(0, 99))
    def reverse(self, pick):
        booking_id = list(self.live)[pick % len(self.live)]
        accounts.reverse(self.desk, booking_id, "a mistake")
        self.post(*self.live.pop(booking_id), -1)
        with pytest.raises(Refusal, match="reversed already"):
            accounts.reverse(self.desk, booking_id, "twice")

    @rule(company=st.integers(0, 2))
    def rename(self, company):
        self.renamings += 1
        new = f"Renamed {self.renamings}"
        self.desk.save_companies([], {self.names[company]: new})
        self.names[company] = new

    @rule(price=st.integers(500, 2500), limit=st.sampled_from([0, 2, 3]), leader=st.integers(0, 4))
    def change_terms(self, price, limit, leader):
        changes = {
            "fuel_price": Decimal(price) / 100,
            "max_platoon": limit,
            "leader_saving_percent": Decimal(leader),
        }
        self.desk.save_terms(replace(self.desk.terms(), **changes))

    @precondition(lambda self: self.scores)
    @rule(first=days, length=st.integers(0, 2))
    def close(self, first, length):
        numbers = set(range(first, min(first + length + 1, DAYS)))
        period = Period(day(first), day(max(numbers)))
        if numbers & self.closed_days:
            with pytest.raises(Refusal, match="closed"):
                accounts.settle(self.desk, period, close=True)
        else:
            self.frozen.append(accounts.settle(self.desk, period, close=True))
            self.closed_days |= numbers
            self.check_period(numbers)

    @rule()
    def reopen(self):
        self.desk = Desk(self.desk.path)

    def check_period(self, numbers):
        settlement = accounts.settle(self.desk, Period(day(min(numbers)), day(max(numbers))))
        expected = {
            name: sum(self.money[n, company] for n in numbers)
            for company, name in enumerate(self.names)
        }
        assert {name: settlement.balances.get(name, 0) for name in expected} == expected
        assert len(settlement.transfers) < 3
        for transfer in settlement.transfers:
            assert transfer.amount > 0
            expected[transfer.payer] += transfer.amount
            expected[transfer.payee] -= transfer.amount
        assert not any(expected.values())

    @invariant()
    def the_ledger_agrees(self):
        for number in set(range(DAYS + 1)) - self.closed_days:
            self.check_period({number})
        assert [accounts.settle(self.desk, each.period) for each in self.frozen] == self.frozen
        assert {each.name: each.score for each in accounts.truck_scores(self.desk)} == self.scores


TestLedger = Ledger.TestCase
TestLedger.settings = settings(
    max_examples=20,
    stateful_step_count=25,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
