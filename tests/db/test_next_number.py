"""A day's next platoon number is shared by the window and the commands."""

import db
from core.periods import ONE_DAY
from operator_app.desk import accounts
from tests.db.test_numbers import replanned, trucks
from tests.ledger_tools import FIRST_DAY, planned


def next_number(desk, day=FIRST_DAY):
    timezone = desk.terms().timezone
    with desk.database.reading() as connection:
        return db.numbering.last_numbers(connection, [day], timezone).get(day, 0) + 1


def test_the_next_number_follows_plans_and_bookings_even_reversed(desk):
    replanned(desk, trucks("AB", 0, 1) + trucks("CD", 90, 3))
    assert next_number(desk) == 3
    (booking_id,) = accounts.book_plan(desk, planned(desk, trucks("YZ", 200, 1)))
    accounts.reverse(desk, booking_id, "never left")
    assert next_number(desk) == 4
    assert next_number(desk, FIRST_DAY + ONE_DAY) == 1
