"""Leaving out the lines that are not trips: page numbers, repeated titles, totals and comments."""

import re
from collections.abc import Sequence

from operator_app.files.reading.cells import Cell, text_of, watched
from operator_app.files.reading.options import REQUIRED_FIELDS
from operator_app.files.reading.table.content import is_number, may_be_time
from operator_app.files.reading.table.draft import Draft, cell_at, listed, texts_of
from operator_app.files.reading.time_words import any_of
from operator_app.files.reading.words import has_any, squash, squashed, words_of
from operator_app.files.reading.zones import states_zone

# A page's head or foot has a left, a middle and a right part at most.
_PAGE_PARTS = 3
# A sum or a count with its unit, or a dash. An organisation number has more digits.
_FIGURE = re.compile(r"[0-9 ]{1,6}([.,][0-9]+)? ?[^\W\d]*|\W+|NULL")
_PAGE_NUMBER = r"(?i)\b{}\b\W*[0-9]+(?P<of> ?(?:/|[a-z]{{1,3}}) ?[0-9]+)?"
_NAMING_FIELDS = {*REQUIRED_FIELDS, "place"}


def drop_page_lines(draft: Draft) -> None:
    """Leaves out page numbers, and the titles and headers that each page repeats."""
    repeated = {_wording(row) for row in (*draft.above, *draft.header_lines)} - {()}
    openings = {wording[0] for wording in repeated}
    lines = []
    for number, row in watched(draft.body.items(), draft.watch):
        filled = len(row) - row.count("")
        first = row[0].strip().casefold() if isinstance(row[0], str) else ""
        short = filled < len(REQUIRED_FIELDS) or filled == _PAGE_PARTS < len(draft.header_row)
        if (short or first in openings) and (_wording(row) in repeated or _is_page_line(row)):
            lines.append(number)
    if lines:
        draft.notes.append(f"Left out page numbers and repeated titles, in rows: {listed(lines)}.")
        draft.set_aside(lines)


def _wording(row: Sequence[Cell]) -> tuple[str, ...]:
    return tuple(text.casefold() for text in texts_of(row))


def _is_page_line(row: Sequence[Cell]) -> bool:
    """Tells whether the row is a page's head or foot.

    A wide row needs a form like "Page 1 of 3".
    """
    texts = texts_of(row)
    line = " | ".join(texts)[:400]
    page = re.search(_PAGE_NUMBER.format(any_of("page_words")), line)
    if page and not page["of"] and line[page.end() :].lstrip()[:1].isalpha():
        page = None
    if len(texts) >= len(REQUIRED_FIELDS):
        return bool(page and page["of"])
    return bool(page) or has_any("page_remarks", texts[0])


def drop_totals(draft: Draft) -> None:
    """Leaves out totals and comments, and a workbook's rows that are empty in every used column."""
    body, columns = draft.body, draft.columns
    if "truck" in columns:
        required = (draft.cells(columns[field]) for field in REQUIRED_FIELDS)
        rows = zip(watched(body.items(), draft.watch), *required, strict=True)
        totals = [n for (n, row), truck, firm, ready in rows if _is_footer(row, truck, firm, ready)]
    else:
        totals = [n for n, row in watched(body.items(), draft.watch) if _sums_up(row)]
    # A sum needs no label under two rows or more, if it stands where no name or time does.
    if len(body) > 2 and (last := max(body)) not in totals:
        names = (cell_at(body[last], columns[f].index) for f in columns.keys() & _NAMING_FIELDS)
        if all(map(is_number, texts_of(body[last]))) and not any(names):
            totals.append(last)
    if len(totals) == 1:
        draft.notes.append(f"Row {totals[0]} is a total or a comment, and was left out.")
    elif totals:
        draft.notes.append(f"Rows {listed(totals)} are totals or comments, and were left out.")
    draft.set_aside(totals)
    if draft.sheet.encoding is None and columns:
        # Such as the numbered lines of a form that nobody filled in.
        used = [column.index for column in columns.values()]
        suspects = (n for n, row in body.items() if cell_at(row, used[0]) == "")
        draft.leave_out(n for n in suspects if all(cell_at(body[n], i) == "" for i in used))


def is_total_or_comment(text: str) -> bool:
    """Tells whether the text begins with "# ", states a zone, or has "total" at an end."""
    words = words_of(text)
    ends = (*words[:1], *words[-1:], "".join(words))
    return text.startswith("# ") or states_zone(text) or not squashed("footers").isdisjoint(ends)


def _is_footer(row: Sequence[Cell], truck: Cell, company: Cell, ready: Cell) -> bool:
    """Tells whether the row is a total or a comment, given its three required cells."""
    if truck != "" and company != "" and ready != "":
        # A count may stand under every header.
        counted = isinstance(company, int | float) or str(company)[:1].isdigit()
        if not counted or may_be_time(ready):
            return False
    first, *others = texts_of(row)
    if ready != "":
        return squash(first) in squashed("footers")
    if first.startswith("# ") or not squashed("footers").isdisjoint(words_of(first)[:1]):
        return True
    # "Hamburg total" over figures is a subtotal, but a truck of "Trans Total" lacks its time.
    names = {text_of(truck), text_of(company)}.intersection(others)
    return is_total_or_comment(first) and all(is_number(text.split()[0]) for text in names)


def _sums_up(row: Sequence[Cell]) -> bool:
    """Tells whether a row of places or companies is a total or a comment, unlike "Total Cargo"."""
    first, *others = texts_of(row)
    only_figures = all(_FIGURE.fullmatch(text) for text in others)
    is_firm = has_any("carrier_words", first) and not any(map(str.isdigit, first))
    if is_firm or not only_figures:
        return first.startswith("# ")
    return is_total_or_comment(first) or (not others and has_any("report_words", first))
