"""The ledger's rules, applied to each entry in turn.

The hashes catch a changed row. These rules catch wrong figures under freshly computed hashes.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from sqlalchemy import Connection, select

from core.bookings import BookedPlan, faults_of
from core.models import MODELS
from core.names import name_key, truck_key
from core.periods import Period, first_open_day
from core.times import local_date
from db.companies import Names
from db.rows import booked_plan, departure_of
from db.scores import points_from_plan
from db.tables import StoredBooking, StoredPlan, StoredSeat

# An entry's rows, by table.
Parts = Mapping[str, Sequence[Any]]


class Replay:
    """Remembers companies, trucks and closings, but nothing that grows with the trips."""

    def __init__(self) -> None:
        self._names = Names()
        self._scores: dict[str, int] = {}
        self._closed: list[Period] = []
        self._currency: str | None = None
        self._bookings = 0
        self._plan: BookedPlan | None = None
        self._points_from_plan: Counter[str] = Counter()
        self._rules: dict[str, tuple[Callable[[Connection, Parts], Iterator[str]], set[str]]] = {
            "names": (self._naming, {"company_names"}),
            "opening": (self._opening, {"trucks"}),
            "plan": (self._planning, {"plans"}),
            "booking": (self._booking, {"bookings", "seats", "postings"}),
            "reversal": (self._reversal, {"reversals", "postings"}),
            "closing": (self._closing, {"closings"}),
        }

    def faults(self, connection: Connection, kind: str, parts: Parts) -> list[str]:
        if kind not in self._rules or set(parts) != self._rules[kind][1]:
            return ["it lacks rows that its kind needs, or has others"]
        try:
            return list(self._rules[kind][0](connection, parts))
        except Exception as fault:  # Forged rows can break any assumption, and that is a finding.
            return [f"its values make no sense ({fault})"]

    def _naming(self, _: Connection, parts: Parts) -> Iterator[str]:
        for row in parts["company_names"]:
            if self._names.id_of.get(name_key(row.name), row.company_id) != row.company_id:
                yield f"{row.name} is the name of another company"
            self._names.add(row.company_id, row.name)

    def _opening(self, _: Connection, parts: Parts) -> Iterator[str]:
        for row in parts["trucks"]:
            if row.truck_key in self._scores or row.truck_key != truck_key(row.name):
                yield f"{row.name} gets a second opening score"
            self._scores[row.truck_key] = row.opening_score

    def _planning(self, _: Connection, parts: Parts) -> Iterator[str]:
        (row,) = parts["plans"]
        currency = booked_plan(row).terms.currency
        self._currency = self._currency or currency
        if currency != self._currency:
            yield f"it is in {currency}, and the ledger is in {self._currency}"

    def _booking(self, connection: Connection, parts: Parts) -> Iterator[str]:
        (row,), seats = parts["bookings"], parts["seats"]
        self._bookings += 1
        if row.id != self._bookings:
            yield f"it should be booking {self._bookings}"
        if self._plan is None or self._plan.id != row.plan_entry_id:
            earlier = StoredPlan.entry_id == row.plan_entry_id, StoredPlan.entry_id < row.entry_id
            self._plan = booked_plan(
                connection.execute(select(StoredPlan.table()).where(*earlier)).one()
            )
            self._points_from_plan = points_from_plan(connection, row.plan_entry_id, row.entry_id)
        yield from faults_of(departure_of(row, seats), self._plan.terms, self._plan.seed)
        if row.day != local_date(row.time_min, self._plan.terms.timezone).isoformat():
            yield "its day is not that of its departure"
        read_once = MODELS[row.model].uses_scores
        for seat in seats:
            key = truck_key(seat.truck)
            if seat.truck_key != key or self._names.name_of.get(seat.company_id) != seat.company:
                yield f"{seat.truck} is posted to another truck or company"
            score = self._scores[key]
            if seat.score != score and not (
                read_once and seat.score == score - self._points_from_plan[key]
            ):
                yield f"the score of {seat.truck} is not the one that it had"
            self._points_from_plan[key] += seat.score_change
        yield from self._post(parts["postings"], seats, row.day, row.counts_on, sign=1)

    def _reversal(self, connection: Connection, parts: Parts) -> Iterator[str]:
        (row,) = parts["reversals"]
        self._plan = None
        earlier = (
            StoredBooking.entry_id == row.booking_entry_id,
            StoredBooking.entry_id < row.entry_id,
        )
        day = connection.execute(select(StoredBooking.day).where(*earlier)).scalar_one()
        seats = select(StoredSeat.table()).where(StoredSeat.entry_id == row.booking_entry_id)
        ordered = connection.execute(seats.order_by(StoredSeat.position)).all()
        yield from self._post(parts["postings"], ordered, day, row.counts_on, sign=-1)

    def _closing(self, _: Connection, parts: Parts) -> Iterator[str]:
        (row,) = parts["closings"]
        period = Period(date.fromisoformat(row.first_day), date.fromisoformat(row.last_day))
        if any(period.overlaps(each) for each in self._closed):
            yield "it closes days that were closed already"
        self._closed.append(period)

    def _post(
        self, postings: Sequence[Any], seats: Sequence[Any], day: str, counts_on: str, sign: int
    ) -> Iterator[str]:
        due = first_open_day(date.fromisoformat(day), self._closed).isoformat()
        if counts_on != due:
            yield f"it should count on {due}"
        expected = [
            (due, s.company_id, s.truck_key, sign * s.payment, sign * s.score_change) for s in seats
        ]
        if [
            (p.counts_on, p.company_id, p.truck_key, p.money, p.points) for p in postings
        ] != expected:
            yield "its postings are not the booked amounts"
        for posting in postings:
            self._scores[posting.truck_key] += posting.points
