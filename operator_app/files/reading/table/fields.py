"""Turning the table's cells into rows."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from core.roster import GROUPING_FIELDS, NOTHING_OWN, Row
from core.terms import OWN_FIELDS, OwnTerms, Terms
from core.times import local_date
from operator_app.files.reading.cells import Cell, text_of, watched
from operator_app.files.reading.check_ins import check_in_minutes
from operator_app.files.reading.columns import ColumnReader
from operator_app.files.reading.names import read_label, read_name, read_yes_no
from operator_app.files.reading.options import NUMBER_FIELDS, SELECTING_FIELDS
from operator_app.files.reading.ready import ready_minutes
from operator_app.files.reading.table.content import has_date
from operator_app.files.reading.table.draft import Draft, listed
from operator_app.files.reading.undated import title_lines

_TIME_FIELDS = ("ready", "date", "timezone")
_OWN = frozenset(OWN_FIELDS)


@dataclass(frozen=True)
class ReadyTimes:
    """Each row's ready minute and day, by row number. `reader` holds the problems and notes."""

    minute_of: Mapping[int, int | None]
    day_of: Mapping[int, date | None]
    reader: ColumnReader


def read_values(reader: ColumnReader) -> dict[str, list[Any]]:
    """Returns each field's values in row order, with None for a bad cell or an empty number."""
    values: dict[str, list[Any]] = {}
    for name in reader.cells:
        if name == "ready":
            values[name] = ready_minutes(reader)
        elif name == "checked_in":
            values[name] = check_in_minutes(reader, values["ready"])
        elif name in NUMBER_FIELDS:
            values[name] = reader.numbers(name)
        elif name in GROUPING_FIELDS:
            values[name] = reader.read_cells(name, read_yes_no if name == "alone" else read_label)
        elif name not in ("date", "timezone"):
            values[name] = reader.read_cells(name, partial(read_name, field=name))
    return values


def read_ready_times(draft: Draft, terms: Terms) -> ReadyTimes:
    """Reads the ready times before the other fields, for the steps that need a row's day."""
    cells = _cells(draft, _TIME_FIELDS)
    reader = _reader(draft, cells, terms)
    dated = minutes = ready_minutes(reader)
    if None in minutes and not reader.questions:
        # A row without a time may still say which day it is of.
        noons = [
            cell if minute is not None else _at_noon(cell, beside_date="date" in cells)
            for cell, minute in zip(cells["ready"], minutes, strict=True)
        ]
        at_noon = ready_minutes(_reader(draft, {**cells, "ready": noons}, terms))
        dated = [noon if own is None else own for own, noon in zip(minutes, at_noon, strict=True)]
    days = {each: local_date(each, terms.timezone) for each in set(dated) - {None}}
    return ReadyTimes(
        dict(zip(draft.body, minutes, strict=True)),
        dict(zip(draft.body, map(days.get, dated), strict=True)),
        reader,
    )


def _at_noon(cell: Cell, *, beside_date: bool) -> Cell:
    """Returns the cell with 12:00 for its unreadable time, so that its day can still be read.

    `beside_date` says that there is a column of dates. With no date at all, the cell is unchanged.
    """
    text = text_of(cell)
    day = next((each for each in (text.partition(" ")[0], text) if has_date(each)), "")
    return f"{day} 12:00".strip() if day or beside_date else cell


def read_rows(draft: Draft, terms: Terms, times: ReadyTimes | None) -> list[Row]:
    """Returns the rows that have no problem, or none if a question is open.

    If `times` were read before, they are used, since the rows that showed the order of day and
    month may have been left out since.
    """
    fields = draft.columns.keys() - {*SELECTING_FIELDS, "checked_in", *_TIME_FIELDS}
    reader = _reader(draft, _cells(draft, fields if times else {*fields, *_TIME_FIELDS}), terms)
    values = read_values(reader)
    if times:
        values["ready"] = [times.minute_of[number] for number in draft.body]
    known = {(problem.row, problem.field) for problem in draft.problems}
    readers = [times.reader, reader] if times else [reader]
    if "checked_in" in draft.columns:
        check_ins = _reader(draft, _cells(draft, ["checked_in", "timezone"]), terms)
        values["checked_in"] = check_in_minutes(check_ins, values["ready"])
        if draft.options.strict_check_ins:
            readers.append(check_ins)
        else:
            draft.notes += _unread_check_ins(check_ins)
    for used in readers:
        draft.questions += used.questions
        draft.notes += used.notes
        draft.problems += [p for p in used.problems if (p.row, p.field) not in known]
    draft.problems = sorted((p for p in draft.problems if p.row in draft.body), key=lambda p: p.row)
    faulty = {problem.row for problem in draft.problems}
    if draft.questions:
        return []
    rows = zip(watched(draft.body, draft.watch), zip(*values.values(), strict=True), strict=True)
    return [_row(n, dict(zip(values, row, strict=True))) for n, row in rows if n not in faulty]


def _unread_check_ins(reader: ColumnReader) -> list[str]:
    """Returns the notes on the check-ins that could not be read, and so were left empty."""
    notes = [f"{question.cause} The check-ins were left empty." for question in reader.questions]
    if problems := sorted(reader.problems, key=lambda problem: problem.row):
        first = problems[0]
        notes.append(
            f"Unreadable check-ins were left empty, in rows: {listed(p.row for p in problems)}. "
            f'"{first.value[:60]}" {first.fault}.'
        )
    return notes


def _cells(draft: Draft, fields: Collection[str]) -> dict[str, list[Cell]]:
    return {name: draft.cells(column) for name, column in draft.columns.items() if name in fields}


def _reader(draft: Draft, cells: Mapping[str, Sequence[Cell]], terms: Terms) -> ColumnReader:
    titles = title_lines(draft.above, draft.sheet.name)
    numbers, remarks = list(draft.body), [*draft.sheet.remarks, *draft.remarks]
    return ColumnReader(
        numbers, cells, draft.columns, draft.options, terms, draft.watch, titles, remarks
    )


def _row(number: int, values: Mapping[str, Any]) -> Row:
    return Row(
        id=number,
        truck=values["truck"],
        company=values["company"],
        ready_min=values["ready"],
        destination=values.get("destination", ""),
        distance_km=values.get("distance_km"),
        own=NOTHING_OWN if _OWN.isdisjoint(values) else OwnTerms(*map(values.get, OWN_FIELDS)),
        score=values.get("score"),
        alone=values.get("alone"),
        sailing=values.get("sailing") or "",
        platoon_group=values.get("platoon_group") or "",
        checked_in_min=values.get("checked_in"),
        drive_left_min=values.get("drive_left_min"),
    )
