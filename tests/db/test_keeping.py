"""Platoons whose drivers have been told stay through a new plan."""

import random
from dataclasses import replace
from decimal import Decimal

import pytest

from core.day import Roster
from core.issued.afresh import weigh_afresh
from core.issued.instructions import instructions_in
from core.issued.telling import callers, to_tell
from core.models import MODELS
from core.roster import Row
from core.standing import Choices
from core.watch import Watch
from operator_app.desk import accounts, days
from operator_app.desk.gate import checking_in
from tests.fleets import EIGHT
from tests.gate_tools import book_all, check_in, work_the_gate
from tests.ledger_tools import FIRST_DAY, planned


def trucks(names, minute, first_id):
    return [Row(n, name, f"Firm {name}", EIGHT + minute) for n, name in enumerate(names, first_id)]


PAIR, WALK_IN = trucks("AB", 0, 1), trucks("W", 0, 9)


def opened(desk):
    return days.open_day(desk, FIRST_DAY, Choices("even-out"))


def replanned(desk, rows=None, model=None, now_min=None):
    """Every step opens the day anew, as a restart or a second window does."""
    standing = opened(desk)
    if rows is not None:
        standing = days.save_roster(desk, standing, standing.day.roster.with_rows(rows))
    if model:
        standing = replace(standing, choices=Choices(model))
    days.keep_plan(desk, standing, standing.plan_again(now_min, Watch()))
    return opened(desk)


def printed(desk, rows=None, model=None):
    standing = replanned(desk, rows, model)
    day = standing.day.having_given(instructions_in(standing.departures, standing.waiting))
    return days.store(desk, standing.day, replace(standing, day=day))


def named(standing):
    platoons = (each for each in standing.departures if each.is_platoon)
    return {"".join(sorted(t.truck for t in each.trips)): each.number for each in platoons}


def weighed(standing, now_min=None):
    return weigh_afresh(standing, now_min, Watch(), lambda watch: watch)


@pytest.mark.parametrize("model", MODELS)
def test_a_walk_in_voids_no_platoons_slip_and_the_plan_can_be_booked(desk, model):
    draw = random.Random(1)
    rows = [Row(n, f"T{n}", f"Firm {n % 3}", EIGHT + draw.randrange(5)) for n in range(10, 22)]
    before = printed(desk, rows, model)
    after = replanned(desk, rows + WALK_IN)
    assert named(before) and named(before).items() <= named(after).items()
    assert len(after.kept) == len(named(before))
    assert all(each.before.size == 1 for each in to_tell(after))
    assert not after.kept_ids & set(after.plan.verdict.movers)
    assert len(days.book(desk, after, after.unbooked)) == len(after.departures)


def test_afresh_says_its_gain_and_its_slips_and_then_lasts(desk):
    printed(desk, PAIR + trucks("CD", 60, 3))
    standing = replanned(desk, PAIR + trucks("CD", 60, 3) + WALK_IN)
    assert named(standing) == {"AB": 1, "CD": 2}
    afresh = weighed(standing)
    assert (afresh.gain, afresh.voided_slips) == (standing.waiting[9].follower_saving, 2)
    days.keep_plan(desk, standing, afresh.plan)
    assert named(replanned(desk)) == {"ABW": 1, "CD": 2}


def test_an_undone_no_show_brings_the_printed_platoon_back(desk):
    printed(desk, PAIR)
    assert list(named(replanned(desk, [replace(PAIR[0], no_show=True), PAIR[1], *WALK_IN]))) == [
        "BW"
    ]
    standing = replanned(desk, PAIR + WALK_IN)
    assert (named(standing), to_tell(standing)) == ({"AB": 1}, [])


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("delay_min", [30, 17 * 60])
def test_a_platoon_delayed_whole_keeps_its_number(desk, model, delay_min):
    printed(desk, PAIR, model)
    standing = replanned(desk, trucks("AB", delay_min, 1))
    assert named(standing) == {"AB": 1}
    assert [each.after.time_min for each in to_tell(standing)] == [EIGHT + delay_min] * 2
    assert days.book(desk, standing, standing.unbooked)


def test_a_delay_past_midnight_gives_up_a_number_that_the_next_day_has_used(desk):
    printed(desk, PAIR)
    accounts.book_plan(desk, planned(desk, trucks("YZ", 24 * 60, 1)))
    assert named(replanned(desk, trucks("AB", 17 * 60, 1))) == {"AB": 2}


def test_from_now_keeps_only_what_is_still_to_leave(desk):
    rows = PAIR + trucks("CD", 60, 3)
    printed(desk, rows)
    standing = replanned(desk, now_min=EIGHT + 5)
    assert (standing.kept_ids, named(standing)) == ({3, 4}, {"AB": 1, "CD": 2})
    assert standing.departures[0].time_min == EIGHT + 5
    assert to_tell(replanned(desk)) == []


def test_minutes_already_waited_are_no_gain(desk):
    printed(desk, trucks("A", 0, 1) + trucks("B", 3, 2))
    standing = replanned(desk, now_min=EIGHT + 2)
    assert standing.kept[0].net < weighed(standing, EIGHT + 2).plan.departures[0].net
    assert weighed(standing, EIGHT + 2).gain == 0


def test_only_terms_that_change_a_platoon_free_it(desk):
    printed(desk, PAIR)
    desk.save_terms(replace(desk.terms(), terminal_name="North Quay"))
    assert replanned(desk, PAIR + WALK_IN, "cooperative").kept[0].model == "even-out"
    desk.save_terms(replace(desk.terms(), fuel_price=Decimal(30)))
    assert list(named(replanned(desk))) == ["ABW"]


def test_a_lower_size_limit_frees_a_platoon(desk):
    printed(desk, PAIR + WALK_IN)
    desk.save_terms(replace(desk.terms(), max_platoon=2))
    assert [len(each) for each in named(replanned(desk))] == [2]


def test_changed_scores_never_leave_a_plan_that_cannot_be_booked(desk):
    printed(desk, PAIR + trucks("CD", 60, 3), "score")
    accounts.book_plan(desk, planned(desk, trucks("AB", -120, 1) + trucks("CZ", -180, 3), "score"))
    standing = replanned(desk)
    assert len(days.book(desk, standing, standing.unbooked)) == 2


def test_a_pin_is_not_counted_as_kept_and_outlasts_afresh(desk):
    standing = printed(desk, PAIR)
    roster = Roster(tuple(PAIR + WALK_IN)).pinned(standing.unbooked, standing.terms)
    days.save_roster(desk, standing, roster)
    standing = replanned(desk)
    assert (standing.kept, named(standing), weighed(standing).gain) == ([], {"AB": 1}, 0)


def test_a_truck_at_the_gate_is_left_out_until_its_check_in_is_undone(desk):
    printed(desk, PAIR + trucks("CD", 60, 3))
    came = check_in(desk, "A", EIGHT)
    assert opened(desk).why_out_of_date == "part of a platoon has checked in at the gate"
    standing = replanned(desk)
    assert (set(standing.seating_of), callers(standing, "A")[0].state) == ({2, 3, 4}, "at the gate")
    assert [each.truck for each in to_tell(standing)] == ["B"]
    assert days.book(desk, standing, standing.kept)
    checking_in.undo_check_in(desk, came.id)
    assert named(replanned(desk)) == {"AB": 1, "CD": 2}


def test_trucks_that_the_gate_booked_match_their_rows_even_past_midnight(desk):
    rows = trucks("AB", 15 * 60 + 30, 1)
    printed(desk, rows)
    work_the_gate([desk], rows, {1: EIGHT + 16 * 60 + 20, 2: EIGHT + 16 * 60 + 20})
    book_all(desk)
    standing = opened(desk)
    assert (set(standing.booking_of), standing.waiting, to_tell(standing)) == ({1, 2}, {}, [])
