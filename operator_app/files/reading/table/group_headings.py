"""Headings between the rows, which say something of each row under them."""

import re
from collections.abc import Sequence

from operator_app.files.reading.cells import Cell, text_of, watched
from operator_app.files.reading.header_meanings import meaning_of, quoted
from operator_app.files.reading.options import REQUIRED_FIELDS, Question
from operator_app.files.reading.table.content import has_date, is_plate
from operator_app.files.reading.table.draft import Body, Draft, cell_at, listed, texts_of
from operator_app.files.reading.table.page_lines import is_total_or_comment

GROUP_HEADING = "Group heading"
_SHORTEST_HEADING = 3
_PLATE_LETTERS = 5
_COUNT = re.compile(r"\(?[0-9]{1,4}(?: [^\W\d]+)?\)?")


def spread_group_headings(draft: Draft) -> None:
    """Replaces the heading rows with one more column, which gives each row its heading.

    That column can be chosen and filtered by like any other.
    """
    if not (headings := _headings(draft)):
        return
    draft.notes.append(
        f"Read as headings of the rows under them: {listed(f'row {n}' for n in headings)}."
    )
    title = next((texts for row in reversed(draft.above) if (texts := texts_of(row))), [])
    if next(iter(draft.body)) not in headings and len(title) == 1:
        # Where each group repeats the header, the first heading is above it.
        headings = {0: title[0]} | headings
    header, headings = _named(headings, draft.header_row)
    width, heading = len(draft.header_row), headings.get(0, "")
    body: Body = {}
    for number, row in draft.body.items():
        if number in headings:
            heading = headings[number]
        else:
            body[number] = [*(cell_at(row, index) for index in range(width)), heading]
    draft.body, draft.header_row = body, [*draft.header_row, header]


def _headings(draft: Draft) -> dict[int, str]:
    """Returns the text of each heading by its row number. A heading has a trip further down."""
    first = next((i for i, cell in enumerate(draft.header_row) if cell != ""), 0)
    candidates, plain, last_trip = {}, set(), 0
    for number, row in watched(draft.body.items(), draft.watch):
        # A cell that is merged across the table may fill each of its columns.
        if len({*row, ""}) > len(REQUIRED_FIELDS) or not (text := _heading_in(row)):
            last_trip = number
            continue
        candidates[number] = text
        if text == text_of(cell_at(row, first)) and len({*row, ""}) == 2 and not is_plate(text):
            plain.add(number)
    candidates = {number: text for number, text in candidates.items() if number < last_trip}
    # The other forms could be a trip that is half filled in, unless they divide the whole table.
    divides = len(candidates) > 1 and next(iter(draft.body)) in candidates
    return {number: text for number, text in candidates.items() if divides or number in plain}


def _heading_in(row: Sequence[Cell]) -> str:
    """Returns the row's text as a heading, or "" if it cannot be one.

    A heading is a name or date alone, one with a count, or a label such as "Depot:" and a name.
    """
    text, *others = dict.fromkeys(texts_of(row))
    if others and text.endswith(":"):
        text = f"{text} {others[0]}"
    elif others and not _COUNT.fullmatch(others[0]):
        return ""
    if is_total_or_comment(text) or any(each in text for each in ";|"):
        return ""
    letters = sum(map(str.isalpha, text))
    named = letters > _PLATE_LETTERS if is_plate(text) else letters >= _SHORTEST_HEADING
    return text if named or has_date(text) else ""


def _named(headings: dict[int, str], header_row: Sequence[Cell]) -> tuple[str, dict[int, str]]:
    """Returns the new column's header and its values.

    The header is "Date" for dates and "Depot" for headings like "Depot: Malmö", unless the table
    has that field already. Otherwise it is "Group heading".
    """
    taken = {meaning.field for text in texts_of(header_row) if (meaning := meaning_of(text))}
    if "date" not in taken and all(map(has_date, headings.values())):
        return "Date", headings
    label, *others = {text.partition(":")[0].strip() for text in headings.values()}
    if not others and (meaning := meaning_of(label)):
        values = {number: text.partition(":")[2].strip() for number, text in headings.items()}
        return (GROUP_HEADING if meaning.field in taken else label), values
    return GROUP_HEADING, {number: text.rstrip(":") for number, text in headings.items()}


def ask_what_headings_mean(draft: Draft) -> None:
    """Asks whether the headings are destinations or origins.

    It does not ask if they are all the same, only repeat a column, or are used in a filter.
    """
    column = next((each for each in draft.ignored if each.header == GROUP_HEADING), None)
    if column is None or GROUP_HEADING.casefold() in map(str.casefold, draft.options.only):
        return
    headings = dict.fromkeys(map(text_of, draft.cells(column)))
    keys = draft.name_keys(column)
    repeats = any(draft.name_keys(each) == keys for each in draft.columns.values())
    open_fields = [f for f in ("destination", "origin") if f not in draft.columns]
    if len(headings) < 2 or repeats or not open_fields or open_fields[0] in draft.options.columns:
        return
    names = quoted(filter(None, headings))
    meanings = " or ".join(open_fields)
    cause = f"The rows stand under the headings {names}, which could be their {meanings}."
    flags = " or ".join(f'--column "{field}={GROUP_HEADING}"' for field in open_fields)
    neither = f'--column "{open_fields[0]}=" if they are no places'
    draft.questions.append(Question(cause, open_fields[0], f"{flags}, or {neither}"))
