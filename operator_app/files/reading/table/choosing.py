"""Which column holds which field, and the doubts that the cells cast on the headers."""

from core.terms import Terms
from operator_app.files.reading.cells import text_of, watched
from operator_app.files.reading.header_meanings import (
    Column,
    ask_between,
    is_check_in,
    map_columns,
    meaning_of,
    quoted,
)
from operator_app.files.reading.table import content
from operator_app.files.reading.table.content import mostly
from operator_app.files.reading.table.draft import Draft
from operator_app.files.reading.table.group_headings import GROUP_HEADING
from operator_app.files.reading.table.headerless import infer_columns
from operator_app.files.reading.undated import title_lines
from operator_app.files.reading.words import has_any, squash, squashed
from operator_app.files.reading.zones import states_zone


def choose_columns(draft: Draft, terms: Terms) -> None:
    """Sets the draft's columns and ignored columns, and asks about any field that is in doubt."""
    rows, chosen = draft.body.values(), dict(draft.options.columns)
    has_values = [
        any(index < len(row) and row[index] != "" for row in watched(rows, draft.watch))
        for index in range(len(draft.header_row))
    ]
    if not draft.header_lines:
        inferred, draft.questions = infer_columns(draft, terms.routes)
        chosen |= inferred
        draft.notes.append("The list has no header, so its columns were told by their content.")
    columns, questions = map_columns(draft.header_row, has_values, chosen, terms.currency)
    if questions:
        distinct = _without_copies(draft, has_values)
        columns, questions = map_columns(draft.header_row, distinct, chosen, terms.currency)
    draft.columns = columns
    # Neither a second date beside dated times, nor a "From" that holds times, is a doubt.
    settled = {question.option for question in draft.questions}
    two_dates = "date" not in chosen and any(each.option == "date" for each in questions)
    if two_dates and "ready" in columns and _all_dated(draft, columns["ready"]):
        settled.add("date")
    origin = columns.get("origin") if "origin" not in chosen else None
    # Sites have codes such as 1000, which only look like times.
    is_time = content.is_time if origin and _vagueness(origin) > 1 else content.may_be_time
    if origin and draft.holds(origin, lambda cell: is_time(cell) or content.has_date(cell)):
        del columns["origin"]
    # A "Zone" is more often a delivery's.
    zone = columns.get("timezone") if "timezone" not in chosen else None
    if zone and _vagueness(zone) and not draft.holds(zone, content.is_zone):
        del columns["timezone"]
    draft.questions += [question for question in questions if question.option not in settled]
    draft.ignored = [each for each in draft.free_columns() if has_values[each.index]]


def _without_copies(draft: Draft, has_values: list[bool]) -> list[bool]:
    """Returns `has_values` with False for each column that only repeats an earlier one.

    Either gives the same plan, so the user need not choose between them.
    """
    seen = set()
    distinct = list(has_values)
    for index, header in enumerate(draft.header_row):
        if meaning := meaning_of(text_of(header)):
            claim = meaning.field, meaning.unit, tuple(draft.cells(Column(index, "")))
            distinct[index] = has_values[index] and claim not in seen
            seen.add(claim)
    return distinct


def _all_dated(draft: Draft, column: Column) -> bool:
    """Tells whether the column has dates, and every time in it has one."""
    cells = set(draft.cells(column))
    dated = set(filter(content.has_date, cells))
    return bool(dated) and not any(map(content.is_time, cells - dated))


def _vagueness(column: Column) -> int:
    meaning = meaning_of(column.header)
    return meaning.vagueness if meaning else 0


def doubt_columns(draft: Draft) -> None:
    """Adds a note or a question where an ignored column may suit a field better.

    Fields whose column the user chose are not checked.
    """
    checks = {
        "truck": _doubt_truck,
        "ready": _doubt_ready,
        "date": _doubt_date,
        "destination": _doubt_destination,
        "timezone": _doubt_timezone,
    }
    for field, check in checks.items():
        if field not in draft.options.columns:
            check(draft)


def _doubt_truck(draft: Draft) -> None:
    """Warns or asks if the truck column holds vehicle types, or if another one holds the plates."""
    truck = draft.columns["truck"]
    cells = draft.sample(truck.index)
    holds_types = mostly(content.has_word("vehicle_types"), cells)
    if mostly(content.is_plate, cells) and not holds_types:
        return
    plates = [header for header in draft.ignored_with(content.is_plate) if header != GROUP_HEADING]
    # "Tanker 1" names a truck, and not a type.
    if holds_types and not mostly(lambda cell: text_of(cell)[-1].isdigit(), cells):
        cause = f'"{truck.header}" holds types such as "{text_of(cells[0])[:60]}", not trucks.'
        if plates:
            draft.questions.append(ask_between(cause, "truck", plates))
            del draft.columns["truck"]
        else:
            draft.notes.append(f"{cause} Scores follow these names.")
    elif plates and not any(letter.isdigit() for cell in cells for letter in text_of(cell)):
        draft.notes.append(hint(f'Trucks were read from "{truck.header}".', "truck", plates))


def _doubt_ready(draft: Draft) -> None:
    """Asks about a time that may be the delivery's, or the ferry's departure from another port."""
    ready = draft.columns["ready"]
    deliveries = (each for each in draft.ignored if has_any("delivery_words", each.header))
    before = next((each for each in deliveries if each.index == ready.index - 1), None)
    has_port = any(squash(header) in squashed("ferry_headers") for header in draft.headers)
    if before and _vagueness(ready) and draft.holds(before, content.has_date):
        cause = (
            f'"{ready.header}" follows "{before.header}", so it may not be when the truck is ready.'
        )
    elif ("sailing" in draft.columns or has_port) and has_any("departure_words", ready.header):
        cause = f'With a vessel, "{ready.header}" may be when the ship left the other port.'
    else:
        return
    times = draft.ignored_with(content.may_be_time)
    draft.questions.append(ask_between(cause, "ready", [*times, ready.header]))
    del draft.columns["ready"]


def _doubt_date(draft: Draft) -> None:
    """Adds a note if the times have no date, while an ignored column holds dates."""
    ready = draft.columns.get("ready")
    if not ready or "date" in draft.columns:
        return
    dates = [h for h in draft.ignored_with(content.has_date) if not has_any("delivery_words", h)]
    if dates and not any(map(content.has_date, draft.sample(ready.index))):
        draft.notes.append(hint("No column gives the times a date.", "date", dates))


def _doubt_destination(draft: Draft) -> None:
    """Adds a note if there is no destination column, while an ignored column holds names."""
    if "destination" in draft.columns:
        return
    headers = draft.ignored_with(lambda cell: content.is_name(cell) and not content.is_plate(cell))
    if names := [each for each in headers if each != GROUP_HEADING and not meaning_of(each)]:
        cause = "No destination was found, so all trucks share one road."
        draft.notes.append(hint(cause, "destination", names))


def _doubt_timezone(draft: Draft) -> None:
    """Asks about an ignored column that holds time zones, which may be the far end's."""
    zones = draft.ignored_with(content.is_zone) or [
        column.header
        for column in draft.ignored
        if any(states_zone(text_of(cell)) for cell in draft.sample(column.index))
    ]
    if zones and "timezone" not in draft.columns:
        cause = f'"{zones[0]}" holds time zones, and the ready times may be in them.'
        draft.questions.append(ask_between(cause, "timezone", [*zones, ""]))


def choose_check_ins(draft: Draft) -> None:
    """Finds the column of check-ins. This comes last, so that it changes no other reading."""
    if "checked_in" in draft.options.columns:
        return
    named = [column for column in draft.free_columns() if is_check_in(column.header)]
    filled = [column for column in named if column in draft.ignored]
    if len(filled) > 1:
        if draft.options.strict_check_ins:
            headers = [column.header for column in filled]
            cause = f"The columns {quoted(headers)} could each be checked_in."
            draft.questions.append(ask_between(cause, "checked_in", headers))
    elif named:
        draft.columns["checked_in"] = filled[0] if filled else named[0]
        draft.ignored = [column for column in draft.ignored if column not in filled]


def hint(cause: str, field: str, headers: list[str]) -> str:
    header = headers[0] if len(headers) == 1 else "HEADER"
    which = quoted(headers) if len(headers) == 1 else f"one of {quoted(headers)}"
    return f'{cause} If {which} is the {field}, choose it (--column "{field}={header}").'


def note_unread(draft: Draft) -> None:
    """Names the ignored columns, and warns if unread text speaks of miles beside bare distances."""
    distance = draft.columns.get("distance_km") or draft.columns.get("km")
    if distance and not has_any("distance_units", distance.header):
        cells = (text_of(cell) for each in draft.ignored for cell in draft.sample(each.index))
        texts = [*title_lines(draft.above, None), *draft.remarks, *cells]
        if text := next((each for each in texts if has_any("mile_words", each)), None):
            remedy = 'If it holds miles, add "(miles)" to that header.'
            draft.notes.append(f'Despite "{text[:60]}", "{distance.header}" is in km. {remedy}')
    if ignored := [f'"{column.header}"' for column in draft.ignored]:
        draft.notes.append(f"Ignored columns: {', '.join(ignored)}.")
