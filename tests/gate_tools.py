"""Working the gate through the desk, a minute at a time."""

from collections import defaultdict

from core.day import Roster
from core.gate.listing import with_plate
from core.standing import Choices
from core.times import local_date
from operator_app.desk import days
from operator_app.desk.gate import calling, checking_in
from operator_app.desk.gate.looking import look


def list_trucks(desk, terms, rows, model="even-out"):
    """Stores the rows as the list of the day on which the first is due."""
    desk.save_terms(terms)
    desk.remember("choices", Choices(model))
    day = local_date(min(row.ready_min for row in rows), terms.timezone)
    days.save_roster(desk, days.open_day(desk, day, Choices(model)), Roster(tuple(rows)))


def check_in(desk, truck, minute):
    listed = with_plate(look(desk, minute).snapshot.listed, truck, minute)[0]
    return checking_in.check_in(desk, listed, minute)


def gate_of(desk):
    return look(desk, 0).snapshot.gate


def book_all(desk):
    return calling.book_left(desk, [call.id for call in gate_of(desk).calls])


def work_the_gate(desks, rows, check_in_min, after_minute=lambda minute: None):
    """The desks take turns to check trucks in, and each of them calls. Returns every call."""
    coming_at, calls = defaultdict(list), []
    for row in rows:
        if row.id in check_in_min:
            coming_at[check_in_min[row.id]].append(row)
    minute = min(coming_at)
    while minute <= max(coming_at) or gate_of(desks[0]).waiting:
        for row in coming_at.get(minute, ()):
            check_in(desks[row.id % len(desks)], row.truck, minute)
        for desk in desks:
            calls += calling.call_due(desk, minute)
        after_minute(minute)
        minute += 1
    return calls
