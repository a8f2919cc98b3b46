"""Unbooked work and settings, saved as they change.

They are stored as the JSON of the core's records, so those field names are part of the format.
"""

from dataclasses import replace
from datetime import date
from typing import TypeVar

import msgspec
from sqlalchemy import Connection, insert, select, update
from sqlalchemy.dialects.sqlite import insert as upsert

from core.day import Day, Roster
from core.errors import Refusal
from core.issued.instructions import Instructions
from core.plans import Plan
from core.platoon_numbers import Lineup, Numbers
from core.roster import Row
from db.columns import Setting, StoredDay
from db.rows import to_json

Kind = TypeVar("Kind")


def load_setting(connection: Connection, key: str, kind: type[Kind]) -> Kind | None:
    text = connection.scalar(select(Setting.value).where(Setting.key == key))
    return None if text is None else msgspec.json.decode(text, type=kind)


def save_setting(connection: Connection, key: str, value: object) -> None:
    text = to_json(value)
    row = upsert(Setting.table()).values(key=key, value=text)
    connection.execute(row.on_conflict_do_update(index_elements=["key"], set_={"value": text}))


def load_day(connection: Connection, day: date) -> Day:
    row = connection.execute(
        select(StoredDay.table()).where(StoredDay.day == day.isoformat())
    ).first()
    if row is None:
        return Day(day)
    roster = msgspec.json.decode(row.roster, type=Roster)
    plan = msgspec.json.decode(row.plan, type=Plan) if row.plan else None
    told = load_setting(connection, f"told {day}", dict[int, Instructions]) or {}
    return Day(day, roster, plan, row.plan_token, row.revision, load_numbers(connection, day), told)


def load_rows(connection: Connection, day: date) -> tuple[Row, ...]:
    """Returns the day's list of trucks, without the time that reading its plan would take."""
    text = connection.scalar(select(StoredDay.roster).where(StoredDay.day == day.isoformat()))
    return msgspec.json.decode(text, type=Roster).rows if text else ()


def load_numbers(connection: Connection, day: date) -> Numbers:
    """Returns the numbers that the window has given out on this day.

    Format 1 kept only the plan's own numbers. Any may have been printed, so they count as handed
    out.
    """
    if numbers := load_setting(connection, f"numbers {day}", Numbers):
        return numbers
    text = connection.scalar(select(StoredDay.plan).where(StoredDay.day == day.isoformat()))
    if not text:
        return Numbers()
    plan = msgspec.json.decode(text, type=Plan)
    # Their members are filled in from the day's departures when it is next planned.
    lineups = []
    for key, number in plan.numbers.items():
        time_min = int(key.split()[0])
        lineups.append(Lineup(number, time_min, members={}))
    return Numbers(tuple(lineups), handed_out=True)


def has_changed(connection: Connection, day: Day) -> bool:
    """Returns whether the day was saved again since this copy of it was read."""
    revision = select(StoredDay.revision).where(StoredDay.day == day.date.isoformat())
    return (connection.scalar(revision) or 0) != day.revision


def refuse_if_changed(connection: Connection, day: Day) -> None:
    if has_changed(connection, day):
        raise Refusal(
            f"Another window has changed {day.date}. Look over its changes, then try again."
        )


def save_day(connection: Connection, old: Day, new: Day) -> Day:
    """Writes what differs from `old`. Returns the day at its new revision."""
    refuse_if_changed(connection, old)
    key = old.date.isoformat()
    values: dict[str, object] = {"revision": old.revision + 1, "plan_token": new.plan_token}
    if not old.revision or new.roster is not old.roster:
        values["roster"] = to_json(new.roster)
    if not old.revision or new.plan is not old.plan:
        values["plan"] = to_json(new.plan) if new.plan else ""
    if new.numbers != old.numbers or "plan" in values:
        save_setting(connection, f"numbers {key}", new.numbers)
    if new.told != old.told:
        save_setting(connection, f"told {key}", new.told)
    if old.revision:
        connection.execute(update(StoredDay.table()).where(StoredDay.day == key).values(values))
    else:
        connection.execute(insert(StoredDay.table()).values(day=key, **values))
    return replace(new, revision=old.revision + 1)
