"""A table of place, km and via."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from core.errors import Refusal
from core.names import name_key
from core.roads.tree import MAX_PLACES
from core.watch import UNWATCHED, Watch
from core.wording import first_lines
from operator_app.files.reading.cells import HEADER_ROWS, BadCell, Cell, Sheet, Source, text_of
from operator_app.files.reading.header_meanings import Column, map_columns
from operator_app.files.reading.numbers import Ambiguous, decimal_marks, read_number
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.roster import load_sheet
from operator_app.files.reading.words import squash, squashed, vocabulary
from operator_app.files.text_cells import unguarded

SHOWN_FAULTS = 6
Rows = list[tuple[int, list[Cell]]]


class ListedPlace(NamedTuple):
    """One row of the table. None means not given, and an empty `via` means a road of its own."""

    name: str
    km: Decimal | None
    via: str | None


class _Columns(NamedTuple):
    place: int
    km: Column
    via: int | None
    width: int


def read_places(
    source: Source, options: ImportOptions, watch: Watch = UNWATCHED
) -> tuple[list[ListedPlace], list[str]]:
    """Returns the places and notes on the file. The terms check later that they form a tree."""
    try:
        sheet = load_sheet(source, options, watch)
        return _places(sheet), list(sheet.notes)
    except Refusal as fault:
        cause = fault.cause if isinstance(fault, Question) else fault
        raise Refusal(f"Cannot read {source.name}.\n{cause}") from None


def first_faults(faults: Sequence[str]) -> str:
    return "\n".join(first_lines(faults, SHOWN_FAULTS))


def _places(sheet: Sheet) -> list[ListedPlace]:
    columns, rows = _table([(n, r) for n, r in enumerate(sheet.grid, 1) if any(map(text_of, r))])
    if not rows:
        raise Refusal("It lists no places. Give each a row with its name, km and via.")
    if len(rows) > MAX_PLACES:
        raise Refusal(f"{len(rows):,} places are too many. Keep at most {MAX_PLACES:,}.")
    marks = decimal_marks(_cell(row, columns.km.index) for _, row in rows)
    mark = marks.pop() if len(marks) == 1 else None
    places, faults = [], []
    first_rows: dict[str, int] = {}
    for number, row in rows:
        name, km = _name(_cell(row, columns.place)), _cell(row, columns.km.index)
        if sheet.encoding and any(row[columns.width :]):
            faults.append(f"Row {number} has too many cells. Quote any value with the separator.")
        elif not name:
            faults.append(f"Row {number} has no place. Name it, or remove the row.")
        elif (first := first_rows.setdefault(name_key(name), number)) != number:
            faults.append(f"Row {number}: {name} is on row {first} too. Keep one of them.")
        else:
            via = None if columns.via is None else _name(_cell(row, columns.via))
            try:
                distance = read_number(km, "distance_km", "", mark, columns.km.factor)
                places.append(ListedPlace(name, Decimal(distance) if distance else None, via))
            except BadCell as fault:
                remedy = ""
                if isinstance(fault, Ambiguous):
                    remedy = ". Write it without a thousands mark"
                faults.append(f'Row {number}, {name}: "{text_of(km)[:60]}" {fault}{remedy}.')
    if faults:
        raise Refusal(first_faults(faults))
    return places


def _table(rows: Rows) -> tuple[_Columns, Rows]:
    """Returns the columns and the rows under the header.

    Without one, they are place, km and via.
    """
    for index, (_, row) in enumerate(rows[:HEADER_ROWS]):
        known, questions = map_columns(row, [True] * len(row), {}, "")
        place = _headed(row, "place_headers")
        if place is None and "destination" in known:
            place = known["destination"].index
        if place is None:
            continue
        if doubt := next((each for each in questions if each.option == "distance_km"), None):
            first_sentence = doubt.cause.partition(". ")[0].rstrip(".")
            raise Refusal(f'{first_sentence}. Keep one, headed "km".')
        if "distance_km" in known:
            columns = _Columns(place, known["distance_km"], _headed(row, "via_headers"), len(row))
            return columns, rows[index + 1 :]
    if rows and not text_of(_cell(rows[0][1], 1))[:1].isdigit():
        raise Refusal('It has no columns headed "place" and "km". Head them place, km and via.')
    has_via = any(len(row) > 2 for _, row in rows)
    return _Columns(0, Column(1, "km"), 2 if has_via else None, 3), rows


def _headed(row: Sequence[Cell], list_name: str) -> int | None:
    """Returns the index of the first cell that is in this list of the vocabulary, or None."""
    names = squashed(list_name)
    return next((index for index, cell in enumerate(row) if squash(text_of(cell)) in names), None)


def _cell(row: Sequence[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else ""


def _name(cell: Cell) -> str:
    text = unguarded(text_of(cell))
    return "" if text.lower() in vocabulary()["empty_names"] else text
