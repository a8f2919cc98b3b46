"""What is still undone in a period, for the operator to see before closing it."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

import db
from core.payments.orders import Ordered
from core.periods import ONE_DAY, Period
from core.standing import Standing
from core.terms import Terms
from core.times import local_date
from core.watch import Watch
from db.gate.state import load_gate
from operator_app.desk import accounts, days, details, keys
from operator_app.desk.desk import Desk, today
from operator_app.desk.payments import bank_out


@dataclass(frozen=True, slots=True)
class UnbookedDay:
    """How many of a day's trucks are neither booked nor no-shows, in its plan and outside it."""

    day: date
    planned_trucks: int
    unplanned_trucks: int


@dataclass(frozen=True, slots=True)
class Readiness:
    """What the operator should know before closing a period.

    Only `terminal_lacks` prevents the closing.
    """

    period: Period
    currency: str
    has_ended: bool
    unbooked_days: list[UnbookedDay]
    gaps: details.Gaps
    # By day, how many departures the gate has called and not booked.
    unbooked_calls: dict[date, int]
    # What settling through the terminal needs and the terms do not have, such as "IBAN".
    terminal_lacks: list[str]
    # Payouts that were in a bank file. A closing would bring them forward, to be paid again.
    ordered_but_unpaid: list[Ordered]


def readiness(desk: Desk, period: Period, watch: Watch) -> Readiness:
    terms = desk.terms()
    return Readiness(
        period,
        terms.currency,
        has_ended=period.last < today(terms),
        unbooked_days=unbooked_days(desk, period, watch),
        gaps=details.gaps_in(desk, period, if_reissued=True),
        unbooked_calls=_unbooked_calls(desk, period, terms),
        terminal_lacks=_terminal_lacks(terms),
        ordered_but_unpaid=bank_out.ordered_but_unpaid(desk),
    )


def close(desk: Desk, period: Period) -> str | None:
    """Closes the period. If that made the terminal's key, returns its fingerprint."""
    had_key = keys.fingerprint(desk) is not None
    accounts.settle(desk, period, close=True)
    return None if had_key else keys.fingerprint(desk)


def _terminal_lacks(terms: Terms) -> list[str]:
    if not terms.settle_through_terminal:
        return []
    needed = {"name": terms.terminal_name, "IBAN": terms.terminal_iban, "BIC": terms.terminal_bic}
    return [title for title, value in needed.items() if not value]


def _unbooked_calls(desk: Desk, period: Period, terms: Terms) -> dict[date, int]:
    if not desk.has_ledger:
        return {}
    with desk.database.reading() as connection:
        calls = load_gate(connection).calls
    called_on = sorted(local_date(call.departure.time_min, terms.timezone) for call in calls)
    return dict(Counter(day for day in called_on if period.first <= day <= period.last))


def unbooked_days(desk: Desk, period: Period, watch: Watch) -> list[UnbookedDay]:
    """Returns each day with unbooked trucks that would leave in the period, in order."""
    if not desk.has_ledger:
        return []
    # A night shift's list runs past midnight, so the day before can have such trucks too.
    first = period.first - ONE_DAY if period.first > date.min else period.first
    with desk.database.reading() as connection:
        stored = db.open_work.stored_days(connection, Period(first, period.last))
    choices = desk.choices()
    found = []
    for done, day in enumerate(stored):
        watch.report(done / len(stored))
        unbooked = _unbooked_in(days.open_day(desk, day, choices), period)
        if unbooked.planned_trucks or unbooked.unplanned_trucks:
            found.append(unbooked)
    return found


def _unbooked_in(standing: Standing, period: Period) -> UnbookedDay:
    planned = unplanned = 0
    for row in standing.day.roster.rows:
        if row.no_show or row.id in standing.booking_of:
            continue
        seating = standing.seating_of.get(row.id)
        leaves_min = seating[0].time_min if seating else row.ready_min
        if period.first <= local_date(leaves_min, standing.terms.timezone) <= period.last:
            if seating:
                planned += 1
            else:
                unplanned += 1
    return UnbookedDay(standing.day.date, planned, unplanned)
