"""The use cases of the ledger: book, look up, reverse, settle and verify."""

import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import partial
from uuid import uuid4

import db
from core.bookings import Audit, Booking, NumbersTaken
from core.errors import Refusal
from core.names import tidy, truck_key
from core.netting import Settlement
from core.periods import Period
from core.plans import Plan
from core.roster import KnownTruck
from core.statements.account import Statement
from core.watch import Watch
from operator_app.desk import keys
from operator_app.desk.desk import Desk, author
from operator_app.desk.stopwatch import usable_cores

# Each process takes as much memory as a whole audit does, so their number is limited.
MOST_AUDIT_PROCESSES = 4


def numbered_for_booking(desk: Desk, plan: Plan) -> Plan:
    with desk.database.reading() as connection:
        return db.numbering.numbered_after_booked(connection, plan)


def book_plan(desk: Desk, plan: Plan) -> list[int]:
    """Books every departure or none, and returns the bookings' ids.

    Raises `NumbersTaken` if a platoon's number is no longer the one that it would get.
    """
    if not plan.departures:
        return []
    with desk.database.writing() as connection:
        departures = db.numbering.numbered_after_booked(connection, plan).departures
        pairs = zip(plan.departures, departures, strict=True)
        if any(given.number not in (0, due.number) for given, due in pairs):
            raise NumbersTaken("The day's platoon numbers have changed. Nothing was booked.")
        return db.booking.book(connection, plan, departures, uuid4().hex, author())


def reverse(desk: Desk, booking_id: int, reason: str) -> date:
    """Reverses one booking, and returns the day on which the reversal counts."""
    return reverse_all(desk, [booking_id], reason)[booking_id]


def reverse_all(desk: Desk, which: Sequence[int] | date, reason: str) -> dict[int, date]:
    """Reverses the bookings with these ids, or a day's unreversed ones: all or none.

    Returns the day on which each reversal counts, by booking id.
    """
    desk.require_ledger()
    with desk.database.writing() as connection:
        ids = db.history.unreversed_ids(connection, which) if isinstance(which, date) else which
        if not ids:
            raise Refusal(f"No booking of {which} is left to reverse. The history lists the days.")
        by = author()
        return {
            booking_id: db.booking.reverse(connection, booking_id, tidy(reason), by)
            for booking_id in dict.fromkeys(ids)
        }


def correct(
    desk: Desk,
    booking_id: int,
    without: Collection[str],
    reason: str,
    parted: Sequence[tuple[str, Decimal]] = (),
) -> list[Booking]:
    """Books a platoon again without these trucks, and returns the bookings that replace it.

    `parted` has each truck that left the platoon on the road, with the km.
    """
    desk.require_ledger()
    with desk.database.writing() as connection:
        ids = db.correcting.correct(connection, booking_id, without, tidy(reason), author(), parted)
        return db.history.bookings(connection, db.history.with_ids(ids))


def merge(desk: Desk, company: str, into: str, unbooked: Iterable[str] = ()) -> tuple[str, str]:
    """Puts `company` on the account of `into`, and returns the present names of both.

    `unbooked` are the companies of a roster, which the ledger may not know yet.
    """
    desk.require_ledger()
    with desk.database.writing() as connection:
        return db.companies.merge(connection, tidy(company), tidy(into), unbooked, author())


def bookings(
    desk: Desk,
    period: Period | None,
    company: str = "",
    truck: str = "",
    watch: Watch | None = None,
) -> list[Booking]:
    """Returns the bookings that left in the period. `truck` may be part of a name."""
    with desk.database.reading_in_steps() as (connection, last_id):
        conditions = [db.history.leaving_in(period or Period(date.min, date.max))]
        if company:
            names = db.companies.company_names(connection, last_id)
            company_ids = names.on_account(names.account_called(company))
            conditions.append(db.history.of_companies(company_ids))
        if truck_key(truck):
            conditions.append(db.history.of_truck(truck_key(truck)))
        return db.history.bookings_in_steps(connection, last_id, watch or Watch(), *conditions)


def booked_with(desk: Desk, one: Booking) -> list[Booking]:
    """Returns every booking of the same plan as this one."""
    with desk.database.reading_in_steps() as (connection, last_id):
        return db.history.bookings_in_steps(
            connection, last_id, Watch(), db.history.of_plan(one.plan.id)
        )


def truck_scores(desk: Desk) -> Sequence[KnownTruck]:
    with desk.database.reading_in_steps() as (connection, last_id):
        keys = db.scores.truck_keys(connection, last_id)
        return list(db.scores.known_trucks(connection, keys, last_id).values())


def score_history(desk: Desk, trucks: Collection[str]) -> list[tuple[date, int]]:
    with desk.database.reading_in_steps() as (connection, last_id):
        return db.scores.score_history(connection, {truck_key(truck) for truck in trucks}, last_id)


def settle(desk: Desk, period: Period, *, close: bool = False) -> Settlement:
    """Returns the period's balances and transfers. With `close`, it closes the period first."""
    terms = desk.terms()
    if not close:
        with desk.database.reading_in_steps() as (connection, last_id):
            return db.settling.settle(connection, period, terms, last_id)
    desk.require_ledger()
    with desk.database.writing() as connection:
        _, was_closed = db.settling.last_entry_for(connection, period)
        if not was_closed:
            # The key is recorded first, so that the closing's seal covers it. A lost key stops
            # only the signing.
            with suppress(Refusal):
                keys.recorded_key(desk, connection)
        db.settling.close(connection, period, terms, author())
        return db.settling.settle(connection, period, terms)


def is_closed(desk: Desk, day: date) -> bool:
    with desk.database.reading() as connection:
        return db.settling.last_entry_for(connection, Period(day, day))[1]


def statements(desk: Desk, period: Period, company: str | None, watch: Watch) -> list[Statement]:
    """Returns one company's statement, or that of each company with a balance, under one seal."""
    desk.require_ledger()
    terms = desk.terms()
    with desk.database.reading_in_steps() as (connection, last_id):
        settlement = db.settling.settle(connection, period, terms, last_id)
        reader = db.statements.StatementReader(connection, settlement, last_id, terms)
        if company is None:
            return reader.of_all(watch)
        return [reader.of_company(company, watch)]


def verify(desk: Desk, earlier_seal: str | None, watch: Watch) -> Audit:
    desk.require_ledger()
    if earlier_seal is not None:
        earlier_seal = "".join(earlier_seal.split()).lower()
        if not re.fullmatch("[0-9a-f]{64}", earlier_seal):
            raise Refusal(
                "A seal has 64 digits and letters from a to f. Copy all of it from the statement."
            )
    from operator_app.desk.processes import results_of  # multiprocessing is slow to import.

    cores = min(usable_cores(), MOST_AUDIT_PROCESSES)
    spread = partial(results_of, cores=cores) if cores > 1 else None
    return db.audit.verify(desk.database, earlier_seal, watch, spread)
