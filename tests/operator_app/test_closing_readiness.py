"""What the desk knows to be undone in a period."""

from dataclasses import replace
from datetime import date

from core.day import Roster
from core.periods import Period
from core.roster import Company
from core.statements.issuing import Details
from core.watch import Watch
from operator_app.desk import accounts, closing, days, details
from operator_app.desk.closing import UnbookedDay
from tests.amending_tools import book, rows_of

FIRST, SECOND = date(2026, 3, 2), date(2026, 3, 3)
MARCH = Period(date(2026, 3, 1), date(2026, 3, 31))


def planned_day(desk, day, rows):
    standing = days.save_roster(desk, days.open_day(desk, day, desk.choices()), Roster(tuple(rows)))
    return days.keep_plan(desk, standing, standing.plan_again(None, Watch()))


def unbooked(desk, period=MARCH):
    return closing.readiness(desk, period, Watch()).unbooked_days


def test_a_day_is_unbooked_until_its_trucks_are_booked_or_no_shows(desk):
    assert unbooked(desk) == []
    assert not desk.path.exists()
    *pair, late = rows_of("ABD")
    late = replace(late, ready_min=late.ready_min + 60)
    standing = planned_day(desk, FIRST, pair)
    standing = days.save_roster(desk, standing, Roster((*pair, late)))
    assert unbooked(desk) == [UnbookedDay(FIRST, planned_trucks=2, unplanned_trucks=1)]
    standing = days.save_roster(desk, standing, Roster((*pair, replace(late, no_show=True))))
    (booking_id,) = days.book(desk, standing, standing.unbooked)
    assert unbooked(desk) == []
    accounts.reverse(desk, booking_id, "wrong platoon")
    assert unbooked(desk) == [UnbookedDay(FIRST, planned_trucks=2, unplanned_trucks=0)]


def test_a_night_shifts_trucks_count_in_the_period_in_which_they_leave(desk):
    planned_day(desk, FIRST, [*rows_of("AB"), replace(rows_of("D", day_number=1)[0], id=3)])
    assert unbooked(desk, Period(FIRST, FIRST)) == [UnbookedDay(FIRST, 2, 0)]
    assert unbooked(desk, Period(SECOND, SECOND)) == [UnbookedDay(FIRST, 1, 0)]


def test_a_payee_without_an_iban_is_named_before_the_other_companies(desk):
    rows = rows_of("ABD")
    book(desk, "ABD")
    (payee,) = {each.payee for each in accounts.settle(desk, MARCH).transfers}
    desk.save_companies([], {payee: "Zeta"})
    gaps = details.gaps_in(desk, MARCH)
    assert gaps.owed_without_iban == {"Zeta": 70_00}
    assert len(gaps.sentences) == 1 + len(rows)
    assert gaps.sentences[1].startswith("Zeta has no")
    desk.save_companies([Company("Zeta", details=Details(iban="DE89370400440532013000"))], {})
    assert details.gaps_in(desk, MARCH).owed_without_iban == {}
