"""The ledger's rules, applied to each entry in turn.

The hashes catch a changed row. These rules catch wrong figures under freshly computed hashes.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import Any

from sqlalchemy import Connection, select

from core.bookings import faults_of
from core.models import MODELS
from core.names import truck_key
from core.periods import Period, first_open_day
from core.plans import Departure
from core.times import local_date
from db import history
from db.audit_corrections import CorrectionCheck
from db.audit_roads import RoadCheck
from db.columns import StoredBooking, StoredPlan, StoredSeat
from db.companies import Names
from db.departures import Parts, PlanReader
from db.gate.audit import GATE_TABLES, call_faults, points_since_call
from db.payments.audit import CLOSING_TABLES, PaymentRules, reissue_faults
from db.rows import own_values
from db.scores import points_from_plan

# A booking of format 1 has no rows in these, and a later one has at least its route.
_LATER_TABLES = {"routes", "legs", "platoons", "hand_made", "corrections", "cut_trips"}
_OPTIONAL_TABLES = {
    "booking": _LATER_TABLES | GATE_TABLES,
    "closing": {
        "issues",
        "issued_details",
        "repeated_closings",
        "replaced_statements",
        *CLOSING_TABLES,
    },
    "reissue": {"issued_details", "through_terminal"},
}


class AuditRules:
    """Applies the ledger's rules to its entries, which must come in order.

    It remembers companies, trucks and closings, but nothing that grows with the trips.
    """

    def __init__(self) -> None:
        self._names = Names()
        self._scores: dict[str, int] = {}
        self._closed: list[Period] = []
        self._currency: str | None = None
        self._bookings = 0
        self._is_past_format_1 = False
        self._reader: PlanReader | None = None
        self._roads = RoadCheck()
        # Read only once a booking needs it, since that goes through the whole plan.
        self._points_from_plan: Counter[str] | None = None
        # The booking that a correction may replace at this point of the chain.
        self._just_reversed: int | None = None
        self._correction: CorrectionCheck | None = None
        self._payments = PaymentRules()
        # For each kind of entry: its rule, and the tables in which it must have rows.
        self._rules: dict[str, tuple[Callable[[Connection, Parts], Iterator[str]], set[str]]] = {
            "names": (self._names_faults, {"company_names"}),
            "opening": (self._opening_faults, {"trucks"}),
            "plan": (self._plan_faults, {"plans"}),
            "booking": (self._booking_faults, {"bookings", "seats", "postings"}),
            "reversal": (self._reversal_faults, {"reversals", "postings"}),
            "closing": (self._closing_faults, {"closings"}),
            "merger": (self._merger_faults, {"mergers"}),
            "key": (self._key_faults, {"public_keys"}),
            "payment": (self._payments.payment_faults, {"payments"}),
            "payment reversal": (self._payments.reversal_faults, {"payment_reversals"}),
            "reissue": (self._reissue_faults, {"reissues", "issues"}),
        }

    def faults(self, connection: Connection, kind: str, parts: Parts) -> list[str]:
        """Returns the faults of the next entry, and remembers what later entries depend on."""
        tables = parts.keys() - _OPTIONAL_TABLES.get(kind, set())
        if kind not in self._rules or tables != self._rules[kind][1]:
            return ["it lacks rows that its kind needs, or has others"]
        if "corrections" not in parts:
            self._just_reversed = self._correction = None
        rule, _ = self._rules[kind]
        try:
            return list(rule(connection, parts))
        except Exception as fault:  # Forged rows can break any assumption, and that is a finding.
            return [f"its values make no sense ({fault})"]

    def skip_bookings(self, connection: Connection, first_id: int, last_id: int) -> None:
        """Updates the count of bookings and the scores from these entries, unchecked."""
        span = f"entry_id BETWEEN {first_id} AND {last_id}"

        def count(table: str) -> int:
            query = f"SELECT count(*) FROM {table} WHERE {span}"
            return int(connection.exec_driver_sql(query).scalar_one())

        self._bookings += count("bookings")
        self._is_past_format_1 = self._is_past_format_1 or any(map(count, _LATER_TABLES))
        # The plus keeps SQLite off the index of points, which is yet to be checked.
        for key, points in connection.exec_driver_sql(
            f"SELECT truck_key, sum(points) FROM postings WHERE {span} AND +points != 0 "
            "GROUP BY +truck_key"
        ):
            self._scores[key] += points

    def _names_faults(self, _: Connection, parts: Parts) -> Iterator[str]:
        for row in parts["company_names"]:
            if self._names.account_called(row.name) not in (0, row.company_id):
                yield f"{row.name} is the name of another company"
            if row.company_id in self._names.merged_into:
                yield f"{row.name} is given to a company that was merged away"
            self._names.add(row.company_id, row.name)

    def _merger_faults(self, connection: Connection, parts: Parts) -> Iterator[str]:
        (row,) = parts["mergers"]
        names = self._names
        accounts = names.name_of.keys() - names.merged_into.keys()
        if len(accounts & {row.company_id, row.into_company_id}) != 2:
            yield "it does not join two separate accounts"
        names.merge(row.company_id, row.into_company_id)
        self._payments.merge(connection, parts)

    def _opening_faults(self, _: Connection, parts: Parts) -> Iterator[str]:
        for row in parts["trucks"]:
            if row.truck_key in self._scores or row.truck_key != truck_key(row.name):
                yield f"{row.name} gets a second opening score"
            self._scores[row.truck_key] = row.opening_score

    def _plan_faults(self, _: Connection, parts: Parts) -> Iterator[str]:
        (row,) = parts["plans"]
        reader = PlanReader(row)
        self._is_past_format_1 |= not reader.is_format_1
        currency = reader.plan.terms.currency
        self._currency = self._currency or currency
        if currency != self._currency:
            yield f"it is in {currency}, and the ledger is in {self._currency}"

    def _booking_faults(self, connection: Connection, parts: Parts) -> Iterator[str]:
        (row,) = parts["bookings"]
        seats = parts["seats"]
        self._bookings += 1
        if row.id != self._bookings:
            yield f"it should be booking {self._bookings}"
        if self._reader is None or self._reader.plan.id != row.plan_entry_id:
            earlier = StoredPlan.entry_id == row.plan_entry_id, StoredPlan.entry_id < row.entry_id
            self._reader = PlanReader(
                connection.execute(select(StoredPlan.table()).where(*earlier)).one()
            )
            self._roads, self._points_from_plan = RoadCheck(), None
        self._is_past_format_1 |= not _LATER_TABLES.isdisjoint(parts)
        plan = self._reader.plan
        departure = self._reader.departure(row, parts, with_utilities=False)
        if self._is_past_format_1:
            yield from self._roads.faults(departure, parts)
        yield from faults_of(departure, plan.terms, plan.seed, self._reader.standard_route)
        if not GATE_TABLES.isdisjoint(parts):
            yield from call_faults(departure, parts)
        if row.day != local_date(row.time_min, plan.terms.timezone).isoformat():
            yield "its day is not that of its departure"
        marks_allowed = 1 if departure.is_platoon and departure.made == "by hand" else 0
        if len(parts.get("hand_made", ())) > marks_allowed:
            yield "it is wrongly marked as made by hand"
        for seat in seats:
            if (
                seat.truck_key != truck_key(seat.truck)
                or self._names.name_of.get(seat.company_id) != seat.company
                or seat.company_id in self._names.merged_into
            ):
                yield f"{seat.truck} is posted to another truck or company"
        if "corrections" in parts:
            yield from self._correction_faults(connection, parts, departure)
        else:
            yield from self._score_faults(connection, parts)
        if self._points_from_plan is not None:
            for seat in seats:
                self._points_from_plan[seat.truck_key] += seat.score_change
        yield from self._posting_faults(parts["postings"], seats, row.day, row.counts_on, sign=1)

    def _score_faults(self, connection: Connection, parts: Parts) -> Iterator[str]:
        """Yields each seat whose stored score is not the one that its truck had.

        A Score plan reads scores once, so it may lack the points from its own earlier bookings.
        A call of the gate has the scores of the moment when it was made.
        """
        (row,) = parts["bookings"]
        for seat in parts["seats"]:
            key = truck_key(seat.truck)
            score = self._scores[key]
            may_be_older = seat.score != score and MODELS[row.model].uses_scores
            if may_be_older and "calls" in parts:
                score -= points_since_call(connection, parts["calls"][0], key)
            elif may_be_older:
                if self._points_from_plan is None:
                    self._points_from_plan = points_from_plan(
                        connection, row.plan_entry_id, row.entry_id
                    )
                score -= self._points_from_plan[key]
            if seat.score != score:
                yield f"the score of {seat.truck} is not the one that it had"

    def _correction_faults(
        self, connection: Connection, parts: Parts, departure: Departure
    ) -> Iterator[str]:
        (correction,) = parts["corrections"]
        (row,) = parts["bookings"]
        replaced_id = correction.replaced_booking_id
        if replaced_id != self._just_reversed:
            yield f"it does not follow the reversal of booking {replaced_id}, which it replaces"
            return
        if self._correction is None:
            (replaced,) = history.bookings(connection, history.with_ids([replaced_id]))
            self._correction = CorrectionCheck(replaced)
        yield from self._correction.faults(row, parts["seats"], departure, self._names)

    def _reversal_faults(self, connection: Connection, parts: Parts) -> Iterator[str]:
        (row,) = parts["reversals"]
        self._points_from_plan = None
        earlier = (
            StoredBooking.entry_id == row.booking_entry_id,
            StoredBooking.entry_id < row.entry_id,
        )
        reversed_booking = select(StoredBooking.id, StoredBooking.day).where(*earlier)
        self._just_reversed, day = connection.execute(reversed_booking).one()
        seats = select(StoredSeat.table()).where(StoredSeat.entry_id == row.booking_entry_id)
        ordered = connection.execute(seats.order_by(StoredSeat.position)).all()
        yield from self._posting_faults(parts["postings"], ordered, day, row.counts_on, sign=-1)

    def _closing_faults(self, connection: Connection, parts: Parts) -> Iterator[str]:
        (row,) = parts["closings"]
        period = Period(date.fromisoformat(row.first_day), date.fromisoformat(row.last_day))
        if any(period.overlaps(each) for each in self._closed):
            yield "it closes days that were closed already"
        self._closed.append(period)
        self._is_past_format_1 |= parts.keys() != {"closings"}
        if self._is_past_format_1:
            yield from _issue_faults(parts, self._names)
        if not CLOSING_TABLES.isdisjoint(parts):
            yield from self._payments.closing_faults(connection, parts, period, self._names)

    def _reissue_faults(self, connection: Connection, parts: Parts) -> Iterator[str]:
        yield from _issue_faults(parts, self._names)
        yield from reissue_faults(connection, parts, self._names)

    def _key_faults(self, _: Connection, parts: Parts) -> Iterator[str]:
        (row,) = parts["public_keys"]
        self._is_past_format_1 = True
        if not re.fullmatch("[0-9a-f]{64}", row.public_key):
            yield "it holds no public key"

    def _posting_faults(
        self, postings: Sequence[Any], seats: Sequence[Any], day: str, counts_on: str, sign: int
    ) -> Iterator[str]:
        """Checks the postings against the seats, and adds their points to the scores."""
        due = first_open_day(date.fromisoformat(day), self._closed).isoformat()
        if counts_on != due:
            yield f"it should count on {due}"
        expected = [
            (due, seat.company_id, seat.truck_key, sign * seat.payment, sign * seat.score_change)
            for seat in seats
        ]
        if own_values(postings) != expected:
            yield "its postings are not the booked amounts"
        for posting in postings:
            self._scores[posting.truck_key] += posting.points


def _issue_faults(parts: Parts, names: Names) -> Iterator[str]:
    if "issues" not in parts:
        yield "the dates of its statements are missing"
        return
    (row,) = parts["issues"]
    if date.fromisoformat(row.due_on) < date.fromisoformat(row.issued_on):
        yield "its statements are due before they are issued"
    if "replaced_statements" in parts and "repeated_closings" not in parts:
        yield "it replaces statements, but keeps their numbers"
    ids = [each.company_id for each in parts.get("issued_details", ())]
    if len(names.name_of.keys() & ids) < len(ids):
        yield "it has details of an unknown company, or of one company twice"
