"""Summing a period's trips in SQL, a few bookings at a time, so that no lock is held for long."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from typing import Any

from sqlalchemy import ColumnElement, Connection, case, func, select

from core.money import money
from core.names import name_key
from core.periods import Period
from core.plans import seats_of
from core.scheme.figures import Figures, Outcome, days_in_both, monday_of, weeks_within
from core.scheme.journal import journal_of
from core.terms import Terms
from core.watch import Watch
from db.closings import closed_periods
from db.columns import StoredBooking, StoredPlan, StoredReversal, StoredSeat
from db.companies import company_names
from db.departures import PlanReader
from db.history import bookings
from db.rows import in_steps, listed
from db.scheme.journal import journal_lines
from db.settling import ledger_currency


def read_outcome(
    connection: Connection,
    last_id: int,
    period: Period,
    terms: Terms,
    watch: Watch,
    *,
    with_utility: bool,
) -> Outcome:
    """Returns it as it stood after that entry."""
    names = company_names(connection, last_id).account_names()
    steps = list(in_steps(_standing_bookings(connection, period, last_id)))
    totals = Figures()
    by_monday: dict[date, Figures] = defaultdict(Figures)
    by_company: dict[str, Figures] = defaultdict(Figures)
    for day, company_id, figures in _sums(connection, steps, watch):
        by_monday[monday_of(day)].add(figures)
        by_company[names[company_id]].add(figures)
    for figures in by_monday.values():
        totals.add(figures)
    closed = [each for each, entry_id in closed_periods(connection).items() if entry_id <= last_id]
    return Outcome(
        period=period,
        terminal_name=terms.terminal_name,
        currency=ledger_currency(connection) or terms.currency,
        totals=totals,
        weeks=weeks_within(period, by_monday),
        companies={name: by_company[name] for name in sorted(by_company, key=name_key)},
        closed_days=sum(days_in_both(period, each) for each in closed),
        journal=journal_of(period, journal_lines(connection, last_id)),
        utility=_utility(connection, steps) if with_utility else None,
    )


def _standing_bookings(connection: Connection, period: Period, last_id: int) -> list[int]:
    """Returns the entries of the bookings that left in the period and are not reversed."""
    is_reversed = select(StoredReversal.entry_id).where(
        StoredReversal.booking_entry_id == StoredBooking.entry_id,
        StoredReversal.entry_id <= last_id,
    )
    # The ids come as one JSON value, since the file stays locked while Python fetches rows.
    ids = select(func.json_group_array(StoredBooking.entry_id)).where(
        StoredBooking.day.between(period.first.isoformat(), period.last.isoformat()),
        ~is_reversed.exists(),
    )
    return sorted(n for n in json.loads(connection.execute(ids).scalar_one()) if n <= last_id)


def _sums(
    connection: Connection, steps: Sequence[Sequence[int]], watch: Watch
) -> Iterator[tuple[date, int, Figures]]:
    """Yields sums with their day and their company's id. The same pair may come several times."""

    @cache
    def terms_of(plan_id: int) -> Terms:
        query = select(StoredPlan.table()).where(StoredPlan.entry_id == plan_id)
        return PlanReader(connection.execute(query).one()).plan.terms

    query = _sums_query()
    for step in watch.through(steps):
        rows = connection.execute(query.where(StoredBooking.entry_id.in_(listed(step)))).all()
        for row in rows:
            sums = row._asdict()
            terms = terms_of(sums.pop("plan_entry_id"))
            day, company_id = date.fromisoformat(sums.pop("day")), sums.pop("company_id")
            figures = Figures(**sums)
            figures.fuel_saved_l = money(figures.saving) / terms.fuel_price
            figures.co2_saved_kg = figures.fuel_saved_l * terms.co2_kg_per_litre
            yield day, company_id, figures


def _sums_query() -> Any:
    """Returns a query whose sums are named as the fields of `Figures`."""
    second = StoredSeat.table().alias().c
    is_platoon = (
        select(second.position)
        .where(second.entry_id == StoredSeat.entry_id, second.position == 1)
        .exists()
    )
    wait_min = StoredBooking.time_min - StoredSeat.ready_min
    in_vain = (wait_min > 0) & ~is_platoon

    def sum_where(condition: ColumnElement[bool], value: Any = 1) -> ColumnElement[int]:
        return func.sum(case((condition, value), else_=0))

    groups = StoredBooking.plan_entry_id, StoredBooking.day, StoredSeat.company_id
    return (
        select(
            *groups,
            func.count().label("trips"),
            sum_where((StoredSeat.position == 0) & is_platoon).label("platoons"),
            sum_where(StoredSeat.position > 0).label("followers"),
            func.sum(wait_min).label("wait_min"),
            sum_where(in_vain).label("in_vain_trips"),
            sum_where(in_vain, wait_min).label("in_vain_wait_min"),
            sum_where(in_vain, StoredSeat.wait_cost).label("in_vain_wait_cost"),
            func.sum(StoredSeat.saving).label("saving"),
            func.sum(StoredSeat.wait_cost).label("wait_cost"),
            func.sum(StoredSeat.payment).label("payment"),
        )
        .join_from(
            StoredBooking.table(), StoredSeat.table(), StoredSeat.entry_id == StoredBooking.entry_id
        )
        .group_by(*groups)
    )


def _utility(connection: Connection, steps: Sequence[Sequence[int]]) -> float:
    """Utilities are not stored, so this builds every departure again."""
    utility = 0.0
    for step in steps:
        booked = bookings(connection, StoredBooking.entry_id.in_(listed(step)))
        utility += sum(seat.utility for seat in seats_of(each.departure for each in booked))
    return utility
