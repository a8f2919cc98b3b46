"""A table of place, km and via, or of legs from one place to the next."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from core.errors import Refusal
from core.names import name_key
from core.roads.tree import MAX_PLACES
from core.watch import UNWATCHED, Watch
from core.wording import first_lines
from operator_app.files.reading.cells import BadCell, Cell, Source, text_of
from operator_app.files.reading.header_meanings import factor_in, map_columns, quoted
from operator_app.files.reading.numbers import Ambiguous, decimal_marks, read_number
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.table.choosing import note_unread
from operator_app.files.reading.table.draft import Draft, cell_at, listed
from operator_app.files.reading.table.listing import ask_column, ask_pairs, read_listing, text_in
from operator_app.files.reading.words import has_any

SHOWN_FAULTS = 6
Rows = list[tuple[int, list[Cell]]]


class ListedPlace(NamedTuple):
    """One row of the table. None means not given, and an empty `via` means a road of its own."""

    name: str
    km: Decimal | None
    via: str | None


def read_places(
    source: Source, options: ImportOptions, watch: Watch = UNWATCHED
) -> tuple[list[ListedPlace], list[str]]:
    """Returns the places and notes on the file. The terms check later that they form a tree."""
    try:
        places, faults, notes = read_roads(source, options, watch, {})
    except Refusal as fault:
        faults = [fault.cause if isinstance(fault, Question) else str(fault)]
    if faults:
        raise Refusal(f"Cannot read {source.name}.\n{first_faults(faults)}")
    return places, notes


def first_faults(faults: Sequence[str]) -> str:
    return "\n".join(first_lines(faults, SHOWN_FAULTS))


def read_roads(
    source: Source, options: ImportOptions, watch: Watch, routes: Mapping[str, Decimal]
) -> tuple[list[ListedPlace], list[str], list[str]]:
    """Returns the places, the faults and the notes. A leg may start at a place of `routes`."""
    draft = read_listing(source, options, watch, "places")
    if len(draft.body) > MAX_PLACES:
        raise Refusal(f"{len(draft.body):,} places are too many. Keep at most {MAX_PLACES:,}.")
    for field in ("place", "km"):
        if field not in draft.columns:
            cause = f'It has no columns headed "place" and "km". Which is the {field}?'
            raise ask_column(cause, field, [column.header for column in draft.ignored])
    if not draft.body and not draft.problems:
        raise Refusal("It lists no places. Give each a row with its name, km and via.")
    are_legs = _lists_legs(draft)
    via = draft.columns.get("via")
    places, faults = _places(draft)
    if not faults and (are_legs or (via and has_any("start_words", via.header))):
        places = _without_terminal(places, routes)
    if are_legs and not faults:
        places = _added_up(places, routes)
        draft.notes.append("Each row was read as a leg, and the legs' km were added up.")
    note_unread(draft)
    return places, faults, draft.notes


def _lists_legs(draft: Draft) -> bool:
    """Tells whether the km count from the place before, which it makes the `via` column."""
    columns, chosen = draft.columns, draft.options.columns
    km = columns["km"].header
    if "from" in columns and "via" in columns:
        starts = {name_key(text_in(draft, number, "from")) for number in draft.body}
        # With one start for all rows, that is the terminal. Otherwise a via only describes a leg.
        draft.ignored.append(columns.pop("via" if len(starts) > 1 else "from"))
    doubted = []
    if "from" in columns:
        columns["via"] = columns.pop("from")
        if "from" in chosen or has_any("whole_way_words", km):
            return "from" in chosen
        if not has_any("footers", km) and all(text_in(draft, n, "via") for n in draft.body):
            return True
        doubted = [columns["via"]]
    elif "via" not in columns and "via" not in chosen:
        names = draft.name_keys(columns["place"])
        for column in draft.ignored:
            pairs = zip(draft.name_keys(column), names, strict=True)
            if {cell for cell, own in pairs if cell != own} & {*names}:
                doubted.append(column)
    if doubted:
        header = doubted[0].header
        cause = f'"{header}" names places. Do the km count from there, or is it only the via?'
        raise ask_pairs(cause, [f"from={header}", f"via={header}"])
    if has_any("leg_words", km) and "via" not in columns:
        raise Refusal(f'"{km}" holds legs. Add a column "from" that says where each begins.')
    return has_any("leg_words", km)


def _places(draft: Draft) -> tuple[list[ListedPlace], list[str]]:
    """Returns the places without the terminal, which is the one at 0 km, and the rows' faults."""
    column = draft.columns["km"]
    _, doubts = map_columns([column.header], [True], {}, "")
    if "km" not in draft.options.columns and doubts[0].option == "distance_km":
        raise ask_column(doubts[0].cause, "km", [column.header])
    factor = factor_in(column.header, "distance_km", "")
    marks = decimal_marks(draft.cells(column))
    mark = marks.pop() if len(marks) == 1 else None
    places, terminal = [], None
    faults = [
        re.sub(r"has \d+ cells", "has too many cells", f"Row {problem.row} {problem.fault}.")
        for problem in draft.problems
    ]
    first_rows: dict[str, int] = {}
    for number, row in draft.body.items():
        name, km = text_of(text_in(draft, number, "place")), cell_at(row, column.index)
        via = text_of(text_in(draft, number, "via")) if "via" in draft.columns else None
        if not name:
            faults.append(f"Row {number} has no place. Name it, or remove the row.")
        elif (first := first_rows.setdefault(name_key(name), number)) != number:
            faults.append(f"Row {number}: {name} is on row {first} too. Keep one of them.")
        elif re.fullmatch(r"0+([.,]0+)?( ?km)?", text_of(km)) and not via and terminal is None:
            terminal = name_key(name)
            draft.notes.append(f"{name}, at 0 km, was taken as the terminal.")
        else:
            distance = None
            try:
                distance = read_number(km, "distance_km", "", mark, factor)
            except BadCell as fault:
                remedy = ". Write it without a thousands mark" if type(fault) is Ambiguous else ""
                faults.append(f'Row {number}, {name}: "{text_of(km)[:60]}" {fault}{remedy}.')
            places.append(ListedPlace(name, Decimal(distance) if distance else None, via))
    return [p._replace(via="") if name_key(p.via or "") == terminal else p for p in places], faults


def _without_terminal(
    places: Sequence[ListedPlace], routes: Mapping[str, Decimal]
) -> list[ListedPlace]:
    """Empties the via where it is the terminal, which is the one start that is no place."""
    known = {*map(name_key, routes), *(name_key(place.name) for place in places)}
    starts = {name_key(place.via or ""): place.via for place in places}
    terminals = {key: name for key, name in starts.items() if key not in known}
    if len(terminals) > 1:
        names = quoted(terminals.values())
        raise Refusal(f"No leg leads to {names}, and only one can be the terminal. Add the legs.")
    return [p._replace(via="") if name_key(p.via or "") in terminals else p for p in places]


def _added_up(legs: Sequence[ListedPlace], routes: Mapping[str, Decimal]) -> list[ListedPlace]:
    """Returns the legs' ends with their km from the terminal, where legs without a via start."""
    ends = {name_key(leg.name) for leg in legs}
    km_to = {name_key(name): km for name, km in routes.items() if name_key(name) not in ends}
    km_to[""] = Decimal(0)
    reached = list(km_to)
    onward = defaultdict(list)
    for leg in legs:
        onward[name_key(leg.via or "")].append(leg)
    for start in reached:
        for leg in onward[start]:
            if leg.km:
                km_to[name_key(leg.name)] = km_to[start] + leg.km
                reached.append(name_key(leg.name))
    if lost := [leg.name for leg in legs if name_key(leg.name) not in km_to]:
        raise Refusal(f"No legs with km lead from the terminal to {listed(lost)}. Add them.")
    if not any(leg.via for leg in legs):
        # Distances from the terminal alone say nothing of the vias.
        return [leg._replace(via=None) for leg in legs]
    return [leg._replace(km=km_to[name_key(leg.name)]) for leg in legs]
