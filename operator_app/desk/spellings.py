"""The use cases of other spellings: comparing names with the ledger's, and keeping the answers."""

from collections.abc import Mapping, Sequence

from core.roster import Register, Row
from core.spellings.doubts import NAME_FIELDS, Answers, Doubt, doubts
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
