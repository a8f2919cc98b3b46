"""Matching a typed company or destination with the names that are already in use."""

from collections.abc import Callable, Mapping
from typing import Any

from core.errors import Gone
from core.names import name_key
from core.spellings.doubts import NAME_FIELDS, Answers, Doubt, meant
from core.standing import Standing
from core.truck_entry import names_for
from operator_app.desk import spellings
from operator_app.desk.desk import Desk

Ask = Callable[[Doubt], Answers]


def with_known_names(
    desk: Desk, standing: Standing, values: Mapping[str, Any], ask: Ask
) -> dict[str, Any]:
    """Returns a truck's values with each known name in its first spelling.

    "ALFA" becomes "Alfa" at once. For a name that is only similar, such as "Alpha", it calls `ask`.
    """
    result = dict(values)
    for field in NAME_FIELDS:
        if field not in values:
            continue
        name = values[field]
        known = {name_key(each): each for each in names_for(standing, field)}
        if name and name_key(name) not in known:
            name = _name_meant(desk, standing, field, name, ask)
        result[field] = known.get(name_key(name), name)
    return result


def _name_meant(desk: Desk, standing: Standing, field: str, name: str, ask: Ask) -> str:
    """Asks about similar names, stores the answers, and returns the name that was meant."""
    rows = standing.day.roster.rows
    try:
        answers = spellings.answers(desk)
        doubts = spellings.doubts_about(
            desk, {field: [name]}, answers, standing.terms, standing.register, rows
        )
        for doubt in doubts:
            answer = ask(doubt)
            answers |= answer
            spellings.remember(desk, answer)
    except Gone:  # Trucks can still be entered while the ledger's drive is away.
        return name
    return meant(field, name, answers)
