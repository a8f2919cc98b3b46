"""The use cases of other spellings: comparing names with the ledger's, and keeping the answers."""

from collections.abc import Mapping, Sequence

from core.roster import Register, Row
from core.spellings.doubts import NAME_FIELDS, Answers, Doubt, doubts, plate_doubts
from core.terms import Terms
from operator_app.desk.desk import Desk

SETTING = "spellings"


def answers(desk: Desk) -> dict[str, str]:
    return desk.recall(SETTING, dict[str, str]) or {}


def remember(desk: Desk, new: Answers) -> None:
    if new:
        desk.remember(SETTING, answers(desk) | dict(new))


def forget(desk: Desk) -> None:
    desk.remember(SETTING, {})


def doubts_about_plates(
    desk: Desk, rows: Sequence[Row], answered: Answers, register: Register, beside: Sequence[Row]
) -> list[Doubt]:
    """Returns the doubts about plates that look like another in the rows, the day or the ledger."""
    plates = [row.truck for row in rows]
    known = [*(row.truck for row in beside), *(truck.name for truck in register.trucks.values())]
    if desk.has_ledger:
        from db import look_alikes  # The database is slow to import.

        with desk.database.reading() as connection:
            known += look_alikes.candidates(connection, plates)
    return plate_doubts(plates, known, answered)


def doubts_about(
    desk: Desk,
    names: Mapping[str, Sequence[str]],
    answered: Answers,
    terms: Terms,
    register: Register,
    beside: Sequence[Row] = (),
) -> list[Doubt]:
    """Returns the doubts about `names`, which are given by field.

    They are compared with the names in the ledger, in the terms, and in the day's rows, `beside`.
    """
    known = {
        "company": [company.name for company in register.companies.values()],
        "destination": [*terms.routes, *desk.recent_destinations()],
    }
    for field in NAME_FIELDS:
        known[field] += [row.value(field) for row in beside]
    # The register's keys also stand for the names that a company had before.
    known["company"] += register.companies
    return [each for field in names for each in doubts(field, names[field], known[field], answered)]
