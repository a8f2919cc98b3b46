"""Tables other than rosters, taken through a roster's steps under headers of their own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from core.watch import Watch
from operator_app.files.reading.cells import HEADER_ROWS, Cell, Sheet, Source, text_of
from operator_app.files.reading.header_meanings import chosen_columns, meaning_of
from operator_app.files.reading.names import COLOUR_CODE
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.roster import load_sheet
from operator_app.files.reading.sheet_choice import ask_for_sheet
from operator_app.files.reading.table.dittos import fill_dittos
from operator_app.files.reading.table.draft import Draft, cell_at, listed
from operator_app.files.reading.table.locating import divide, header_span
from operator_app.files.reading.table.page_lines import drop_page_lines, drop_totals
from operator_app.files.reading.table.shape import report_misshapen_rows
from operator_app.files.reading.words import is_empty_mark, squash, squashed, vocabulary
from operator_app.files.text_cells import unguarded

# The words for each field of a table.
Fields = Mapping[str, Mapping[str, Any]]


def read_listing(source: Source, options: ImportOptions, watch: Watch, kind: str) -> Draft:
    """Returns the rows and columns of a kind under `tables` in the vocabulary, or asks."""
    sheet, fields = load_sheet(source, options, watch), vocabulary()["tables"][kind]
    draft = _find_table(sheet, options, watch, fields)
    drop_page_lines(draft)
    report_misshapen_rows(draft)
    draft.leave_out(problem.row for problem in draft.problems)
    if struck := sorted(sheet.struck_rows & draft.body.keys()):
        draft.notes.append(f"Struck-out rows were left out: {listed(struck)}.")
        draft.leave_out(struck)
    _choose_columns(draft, fields)
    drop_totals(draft)
    fill_dittos(draft)
    return draft


def text_in(draft: Draft, number: int, field: str) -> str:
    """Returns a cell's text with its line breaks, or "" for a mark such as NULL."""
    cell = cell_at(draft.body[number], draft.columns[field].index)
    text = unguarded(COLOUR_CODE.sub("", cell) if isinstance(cell, str) else text_of(cell))
    is_name = field in ("place", "company")
    is_unknown = not is_name and (squash(text) in squashed("placeholders") or text == "?")
    return "" if is_unknown or is_empty_mark(text_of(text), of_name=is_name) else text


def ask_column(cause: str, field: str, headers: Sequence[str]) -> Question:
    if not headers:
        return Question(cause, "column", f'--column "{field}=HEADER"')
    return ask_pairs(cause, [f"{field}={header}" for header in headers[:30]])


def ask_pairs(cause: str, pairs: Sequence[str]) -> Question:
    """Returns a question whose answers are values of `--column`."""
    return Question(cause, "column", " or ".join(f'--column "{each}"' for each in pairs), pairs)


def vagueness(header: Cell, words: Mapping[str, Any]) -> int | None:
    """Returns 0 if the header clearly names the field with these words, and None if not at all."""
    text = text_of(header)
    if squash(text.partition("(")[0]) in map(squash, words["clear"]):
        return 0
    openings = tuple(map(squash, words.get("openings", ())))
    if squash(text) in map(squash, words.get("vague", ())) or squash(text).startswith(openings):
        return 1
    meaning = meaning_of(text)
    return meaning.vagueness if meaning and meaning.field == words.get("roster") else None


def _find_table(sheet: Sheet, options: ImportOptions, watch: Watch, fields: Fields) -> Draft:
    """Takes as the header the first row that names the most fields."""
    chosen = {squash(header) for header in options.columns.values() if header}

    def fields_in(row: Sequence[Cell]) -> int:
        named = {f for f in fields for cell in row[:100] if vagueness(cell, fields[f]) is not None}
        return len(named | chosen.intersection(squash(text_of(cell)) for cell in row))

    wide = (i for i, row in enumerate(sheet.grid) if len(row) - row.count("") > 1)
    counts = {index: fields_in(sheet.grid[index]) for index in islice(wide, HEADER_ROWS)}
    index = max(counts, key=counts.__getitem__, default=0)
    named = counts.get(index, 0)
    if named < 2 and options.sheet is None and len(sheet.sheet_names) > 1:
        raise ask_for_sheet("Which sheet holds the table? The sheets are", sheet.sheet_names)
    first = min(counts, default=len(sheet.grid))
    is_headerless = not counts or text_of(sheet.grid[first][1])[:1].isdigit()
    if "km" in fields and named < 2 and is_headerless:
        draft = divide(replace(sheet, ends_abruptly=False), options, watch, first, first)
        has_via = any(len(row) > 2 for row in draft.body.values())
        return replace(draft, header_row=["place", "km", "via"] if has_via else ["place", "km"])
    return divide(sheet, options, watch, *(header_span(sheet.grid, index) if counts else (0, 0)))


def _choose_columns(draft: Draft, fields: Fields) -> None:
    """Gives each field the free column that names it best, and asks if two do so equally."""
    headers, chosen = draft.headers, draft.options.columns
    as_in_roster = {fields[field].get("roster", field): chosen[field] for field in chosen}
    columns, questions = chosen_columns(headers, as_in_roster, "")
    if questions:
        raise Question(questions[0].cause, "column", "--column with one of them")
    field_of = {words.get("roster", field): field for field, words in fields.items()}
    draft.columns = {field_of[name]: column for name, column in columns.items()}
    free = draft.free_columns()
    filled = [c for c in free if any(cell_at(row, c.index) != "" for row in draft.body.values())]
    for field, words in fields.items():
        ranks = {
            column: (column not in filled, rank)
            for column in free
            if (rank := vagueness(draft.header_row[column.index], words)) is not None
        }
        best = [column for column in ranks if ranks[column] == min(ranks.values())]
        if field in chosen or not best:
            continue
        if len(best) > 1 and best[0] in filled:
            rivals = [column.header for column in best]
            raise ask_column(f"The columns {listed(rivals)} could each be {field}.", field, rivals)
        draft.columns[field] = best[0]
        free.remove(best[0])
    draft.ignored = [column for column in free if column in filled]
