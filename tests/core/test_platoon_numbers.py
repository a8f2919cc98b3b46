"""The one rule by which a platoon gets its number."""

from datetime import date
from types import SimpleNamespace

from core.platoon_numbers import Series, numbers_by_day, numbers_for_display, numbers_for_shift

FIRST, SECOND = date(1970, 1, 1), date(1970, 1, 2)


def leaving(time_min, is_platoon=True):
    return SimpleNamespace(key=str(time_min), time_min=time_min, is_platoon=is_platoon)


NIGHT = [leaving(1430), leaving(1435, is_platoon=False), leaving(1439), leaving(1440)]


def test_a_series_rises_and_skips_what_is_taken():
    series = Series(last=2, taken=[4, 10])
    assert [series.take(), series.take(), series.take(above=9), series.take()] == [3, 5, 11, 12]


def test_a_command_starts_a_new_series_at_midnight():
    assert numbers_by_day(NIGHT, {FIRST: 6}, "UTC") == [7, 0, 8, 1]


def test_a_shift_keeps_one_series_and_stays_above_the_next_days_numbers():
    kept = {"1430": 2}
    assert numbers_for_shift(NIGHT, kept, 3, {}, "UTC") == {"1430": 2, "1439": 4, "1440": 5}
    assert numbers_for_shift(NIGHT, kept, 3, {SECOND: 8}, "UTC")["1440"] == 9


def test_a_platoon_without_a_number_is_never_shown_under_that_of_another():
    assert numbers_for_display(NIGHT, [0, 0, 1, 0]) == [2, 0, 1, 3]
