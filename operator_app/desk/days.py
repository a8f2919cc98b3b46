"""The use cases of a day in the window: open it, edit it, keep a plan, book departures."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from uuid import uuid4

import db
from core.day import Day, Roster
from core.errors import Refusal
from core.gate.state import Gate
from core.names import truck_key
from core.periods import ONE_DAY
from core.plans import Departure, Plan
from core.standing import Choices, Standing, standing_of
from operator_app.desk.desk import Desk, author, today


def open_last_day(desk: Desk) -> Standing:
    """Opens the day last worked on, if that was today or it has trucks to book, else today."""
    choices = desk.choices()
    current = today(desk.terms())
    day, worked_on = desk.recall("last day", tuple[date, date]) or (current, current)
    standing = open_day(desk, day, choices)
    if worked_on == current or standing.waiting or standing.at_gate:
        return standing
    return open_day(desk, current, choices)


def open_day(desk: Desk, day: date, choices: Choices) -> Standing:
    with desk.database.reading() as connection:
        stored = db.unbooked.load_day(connection, day)
        set_aside = db.unbooked.load_setting(connection, f"set aside {day}", tuple[Departure, ...])
    stored = replace(stored, set_aside=set_aside or ())
    if stored.plan:
        choices = replace(choices, model=stored.plan.model, seed=stored.plan.seed)
    return survey(desk, stored, choices)


def changed_elsewhere(desk: Desk, day: Day) -> bool:
    with desk.database.reading() as connection:
        return db.unbooked.has_changed(connection, day)


def choose(desk: Desk, standing: Standing, choices: Choices) -> Standing:
    desk.remember("choices", choices)
    return survey(desk, standing.day, choices)


def survey(desk: Desk, day: Day, choices: Choices) -> Standing:
    """Returns how the day stands beside the ledger as it is now."""
    rows = day.roster.rows
    terms = desk.terms()
    register = desk.register(rows)
    layers = [*(row.own for row in rows), *(each.defaults for each in register.companies.values())]
    longest_wait_min = max([terms.max_wait_min, *(each.max_wait_min or 0 for each in layers)])
    ready = [row.ready_min for row in rows] or [0]
    keys = (truck_key(row.truck) for row in rows)
    nearby = db.history.near(day.date, keys, min(ready), max(ready) + longest_wait_min)
    with desk.database.reading() as connection:
        booked = [each for each in db.history.bookings(connection, nearby) if not each.reversal]
        around = [day.date + step * ONE_DAY for step in (-1, 0, 1)]
        last = db.numbering.last_numbers(connection, around, terms.timezone, apart_from=day.date)
        gate = db.unbooked.load_setting(connection, "gate", Gate)
    return standing_of(day, terms, register, choices, booked, last, gate)


def save_roster(desk: Desk, standing: Standing, roster: Roster) -> Standing:
    saved = store(desk, standing.day, replace(standing, day=replace(standing.day, roster=roster)))
    return survey(desk, saved.day, standing.choices)


def keep_plan(desk: Desk, standing: Standing, plan: Plan) -> Standing:
    return store(desk, standing.day, with_plan(standing, plan), standing.choices)


def survey_as_last_read(standing: Standing) -> Standing:
    """Returns how an edited day stands beside the ledger as last read, for when it is away."""
    return standing_of(
        standing.day,
        standing.terms,
        standing.register,
        standing.choices,
        standing.booked,
        standing.last_elsewhere,
        standing.gate,
    )


def with_plan(standing: Standing, plan: Plan) -> Standing:
    """Returns the standing under a new plan, without pins that no longer hold. Saves nothing."""
    roster = standing.day.roster
    if len(standing.pins) < len(roster.pins):
        roster = replace(roster, pins=tuple(standing.pins))
    day = replace(standing.day_with(plan), roster=roster, plan_token=uuid4().hex)
    return replace(standing, day=day, choices=replace(standing.choices, model=plan.model))


def without_slip(standing: Standing) -> set[int]:
    """Returns the planned trips that have no slip. It is empty until the day's first slip."""
    told = standing.day.told
    if not told:
        return set()
    return standing.seating_of.keys() - told.keys() - standing.booking_of.keys()


def book(desk: Desk, standing: Standing, departures: Sequence[Departure]) -> list[int]:
    """Books these departures of the day's plan, all or none."""
    day = standing.day
    # Another window may have changed the terms or a company since this one last looked.
    current = survey(desk, day, standing.choices)
    reason = current.why_out_of_date
    if day.plan is None or reason:
        raise Refusal(
            f"The plan is out of date: {reason or 'there is none'}. Plan again, then book."
        )
    if any(trip.id in current.at_gate for each in departures for trip in each.trips):
        raise Refusal("Some of these trucks have just checked in at the gate. Nothing was booked.")
    numbers = {each.key: each.number for each in (*standing.departures, *current.departures)}
    departures = [replace(each, number=numbers.get(each.key, 0)) for each in departures]
    with desk.database.writing() as connection:
        db.unbooked.refuse_if_changed(connection, day)
        return db.booking.book(connection, day.plan, departures, day.plan_token, author())


def store(desk: Desk, stored: Day, standing: Standing, choices: Choices | None = None) -> Standing:
    """Saves the standing's day over `stored`, and its choices if they differ from `choices`."""
    with desk.database.writing() as connection:
        db.unbooked.save_setting(connection, "last day", (stored.date, today(standing.terms)))
        if choices not in (None, standing.choices):
            db.unbooked.save_setting(connection, "choices", standing.choices)
        if standing.day.set_aside != stored.set_aside:
            db.unbooked.save_setting(connection, f"set aside {stored.date}", standing.day.set_aside)
        return replace(standing, day=db.unbooked.save_day(connection, stored, standing.day))
