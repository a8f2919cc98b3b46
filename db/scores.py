"""Scores: each truck's opening score plus its postings."""

import json
from collections import Counter
from collections.abc import Collection, Iterable
from datetime import date

from sqlalchemy import Connection, func, literal_column, select

from core.roster import KnownTruck
from db.columns import Posting, StoredBooking, StoredReversal, StoredSeat, Truck
from db.companies import company_names
from db.rows import in_steps, listed

# Spelt out, since SQLite uses a partial index only where it can see the condition.
_HAS_POINTS = Posting.points != literal_column("0")
LAST_POSSIBLE_ID = 2**63 - 1


def known_trucks(
    connection: Connection, keys: Iterable[str], last_id: int = LAST_POSSIBLE_ID
) -> dict[str, KnownTruck]:
    """Returns these trucks by key, as of entry `last_id`.

    A truck's company is that of its latest trip.
    """
    points = select(func.sum(Posting.points)).where(
        Posting.truck_key == Truck.truck_key, _HAS_POINTS
    )
    if last_id != LAST_POSSIBLE_ID:
        # Checking every posting's entry takes time, so it is done only where it matters.
        points = points.where(Posting.entry_id <= last_id)
    company_id = (
        select(StoredSeat.company_id)
        .where(StoredSeat.truck_key == Truck.truck_key, StoredSeat.entry_id <= last_id)
        .order_by(
            StoredSeat.latest_min.desc(),
            StoredSeat.first_ready_min.desc(),
            StoredSeat.entry_id.desc(),
        )
        .limit(1)
    )
    score = Truck.opening_score + func.coalesce(points.scalar_subquery(), 0)
    query = select(Truck.truck_key, Truck.name, company_id.scalar_subquery(), score)
    name_of = company_names(connection, last_id).account_names()
    return {
        key: KnownTruck(name, name_of.get(company, ""), score)
        for step in in_steps(sorted(set(keys)))
        for key, name, company, score in connection.execute(
            query.where(Truck.truck_key.in_(listed(step))).order_by(Truck.truck_key)
        )
    }


def truck_keys(connection: Connection, last_id: int) -> list[str]:
    keys = select(func.json_group_array(Truck.truck_key)).where(Truck.entry_id <= last_id)
    return list(json.loads(connection.execute(keys).scalar_one()))


def scores_before(
    connection: Connection, keys: Collection[str], day: date, until_entry_id: int
) -> dict[str, int]:
    """Returns each truck's score at the start of the day, as of that entry."""
    points = select(func.sum(Posting.points)).where(
        Posting.truck_key == Truck.truck_key,
        _HAS_POINTS,
        Posting.counts_on < day.isoformat(),
        Posting.entry_id <= until_entry_id,
    )
    score = Truck.opening_score + func.coalesce(points.scalar_subquery(), 0)
    scores: dict[str, int] = {}
    for step in in_steps(list(keys)):
        query = select(Truck.truck_key, score).where(Truck.truck_key.in_(listed(step)))
        scores |= dict(connection.execute(query).all())
    return scores


def score_history(
    connection: Connection, keys: Collection[str], last_id: int
) -> list[tuple[date, int]]:
    """Returns the trucks' summed score at the end of each day on which it changed."""
    score = 0
    changes: Counter[str] = Counter()
    for step in in_steps(list(keys)):
        opening = select(func.sum(Truck.opening_score)).where(
            Truck.truck_key.in_(listed(step)), Truck.entry_id <= last_id
        )
        score += connection.scalar(opening) or 0
        by_day = (
            select(Posting.counts_on, func.sum(Posting.points))
            .where(Posting.truck_key.in_(listed(step)), _HAS_POINTS, Posting.entry_id <= last_id)
            .group_by(Posting.counts_on.concat(""))
        )
        changes.update(dict(connection.execute(by_day).all()))
    history = []
    for day in sorted(changes):
        score += changes[day]
        history.append((date.fromisoformat(day), score))
    return history


def points_from_plan(
    connection: Connection, plan_entry_id: int, before_entry_id: int
) -> Counter[str]:
    """Returns what a plan's unreversed bookings before that entry added to each truck's score."""
    reversed_already = select(StoredReversal.entry_id).where(
        StoredReversal.booking_entry_id == StoredBooking.entry_id,
        StoredReversal.entry_id < before_entry_id,
    )
    query = (
        select(StoredSeat.truck_key, StoredSeat.score_change)
        .join(StoredBooking.table(), StoredBooking.entry_id == StoredSeat.entry_id)
        .where(
            StoredBooking.plan_entry_id == plan_entry_id,
            StoredBooking.entry_id < before_entry_id,
            ~reversed_already.exists(),
        )
    )
    points: Counter[str] = Counter()
    for key, change in connection.execute(query):
        points[key] += change
    return points
