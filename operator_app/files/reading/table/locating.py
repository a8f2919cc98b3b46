"""Finding where the table begins in a sheet, and joining a header of two rows into one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice, zip_longest

from core.errors import Refusal
from core.watch import Watch
from operator_app.files.reading.cells import (
    HEADER_ROWS,
    MAX_COLUMNS,
    MAX_ROWS,
    Cell,
    Grid,
    Sheet,
    text_of,
    too_large,
    watched,
)
from operator_app.files.reading.header_meanings import (
    fields_named,
    find_header,
    is_unit,
    meaning_of,
)
from operator_app.files.reading.options import NUMBER_FIELDS, REQUIRED_FIELDS, ImportOptions
from operator_app.files.reading.table.content import has_date, is_number, is_plate, may_be_time
from operator_app.files.reading.table.draft import Draft, cell_at, texts_of
from operator_app.files.reading.words import squash, squashed


def find_table(sheet: Sheet, options: ImportOptions, watch: Watch) -> Draft:
    """Returns a draft with the sheet divided into titles, header and body."""
    grid = sheet.grid
    if not any(text_of(cell).strip(";, ") for row in grid for cell in row):
        raise Refusal("It is empty. A roster has a header row and then one row for each truck.")
    index, named = find_header(grid, options.columns)
    if len(grid[index]) > MAX_COLUMNS:
        raise too_large(f"it has {len(grid[index]):,} columns")
    if named < len(REQUIRED_FIELDS) and (first := _headerless_start(grid, index)) is not None:
        draft = divide(sheet, options, watch, first, first)
        return replace(draft, header_row=[""] * len(grid[index]))
    return divide(sheet, options, watch, *header_span(grid, index))


def divide(sheet: Sheet, options: ImportOptions, watch: Watch, start: int, end: int) -> Draft:
    """Returns a draft whose header takes up the rows from index `start` to before `end`."""
    grid = sheet.grid
    header_row = grid[start] if end > start else []
    if end - start > 1:
        header_row = _joined(grid[start], grid[end - 1])
    lines = [row for row in grid[start:end] if _has_content(row)]
    # The body leaves out empty rows, ruled lines, and the header where a page repeats it.
    body: dict[int, Sequence[Cell]] = {
        number: row
        for number, row in enumerate(watched(grid[end:], watch), end + 1)
        if row not in lines and _has_content(row)
    }
    if len(body) > MAX_ROWS:
        raise too_large(f"it has more than {MAX_ROWS:,} rows")
    return Draft(sheet, options, watch, grid[:start], header_row, body, lines, notes=[*sheet.notes])


def _has_content(row: Sequence[Cell]) -> bool:
    """Tells whether the row has more than empty cells and ruled lines such as "-----"."""
    # The first letter settles nearly every row, without tidying its cells.
    if row and isinstance(row[0], str) and row[0][:1].isalnum():
        return True
    return any(text_of(cell).strip("-=") for cell in row)


def _headerless_start(grid: Grid, likeliest_header: int) -> int | None:
    """Returns the first trip's index if the likeliest header is itself a trip, or else None."""
    if not any(may_be_time(cell) or is_plate(cell) for cell in grid[likeliest_header]):
        return None
    wide = (i for i, row in enumerate(grid[:likeliest_header]) if len(texts_of(row)) > 2)
    first = next(wide, likeliest_header)
    below = grid[first + 1 : first + HEADER_ROWS]

    def like_those_below(looks: Callable[[Cell], bool]) -> bool:
        indexes = [index for index, cell in enumerate(grid[first]) if looks(cell)]
        return any(looks(cell_at(row, index)) for index in indexes for row in below)

    cells_below = (cell for row in below for cell in row[:MAX_COLUMNS])
    only_trip = any(map(may_be_time, grid[first])) and not any(map(may_be_time, cells_below))
    # A truck whose time is missing still has a plate above the others' plates.
    is_trip = only_trip or like_those_below(may_be_time) or like_those_below(is_plate)
    return first if is_trip else None


def header_span(grid: Grid, index: int) -> tuple[int, int]:
    """Returns the start and the exclusive end of the header that was found in row `index`.

    It includes a row of units or sub-headings below, or a row above that completes it.
    """
    below = next((i for i in range(index + 1, len(grid)) if _has_content(grid[i])), None)
    if below is not None and _continues_header(grid[index], grid[below]):
        return index, below + 1
    if index and len(texts_of(grid[index - 1])) > 1:
        alone, joined = grid[index], _joined(grid[index - 1], grid[index])
        repeats = [text for text in texts_of(alone) if meaning_of(text)]
        before, after = fields_named(alone, {}), fields_named(joined, {})
        completes = after > before and not before >= set(REQUIRED_FIELDS)
        if completes or (after >= before and len(set(repeats)) < len(repeats)):
            return index - 1, index + 1
    return index, index + 1


def _continues_header(header: Sequence[Cell], row: Sequence[Cell]) -> bool:
    """Tells whether the row under the header holds units or sub-headings, and not a trip."""
    cells = list(islice(texts_of(row), MAX_COLUMNS))
    if any(may_be_time(c) or has_date(c) or is_number(c) or is_plate(c) for c in cells):
        return False
    # Words under the figures' headers alone are units, even unknown ones.
    over = [meaning_of(text_of(a)) for a, b in zip(header, row, strict=False) if text_of(b)]
    if over and all(meaning and meaning.field in NUMBER_FIELDS for meaning in over):
        return True
    parts = squashed("header_parts")
    known = [cell for cell in cells if is_unit(cell) or meaning_of(cell) or squash(cell) in parts]
    return 2 * len(known) > len(cells)


def _joined(upper: Sequence[Cell], lower: Sequence[Cell]) -> list[Cell]:
    """Returns one header for each column of a header that has two rows."""
    headers: list[Cell] = []
    spanning = ""
    for above, below in zip_longest(map(text_of, upper), map(text_of, lower), fillvalue=""):
        # A heading over several columns is written in the first of them.
        spanning = (above or spanning) if below else ""
        headers.append(_one_header(above or spanning, below, spans=not above))
    return headers


def _one_header(above: str, below: str, *, spans: bool) -> str:
    """Returns one column's header from its upper and lower text, such as "Distance (km)".

    `spans` says that the upper text stands over an earlier column and reaches over this one.
    """
    both, upper, lower = f"{above} {below}".strip(), meaning_of(above), meaning_of(below)
    if not above or not below or meaning_of(both):
        return both
    if upper and lower and upper.field == lower.field and not spans:
        return above
    if lower and (not lower.vagueness or lower.field not in ("ready", "date")):
        return below
    describes = is_unit(below) or squash(below) in squashed("header_parts")
    if upper and not spans and (describes or upper.field in NUMBER_FIELDS):
        return f"{above} ({below.strip('()[]')})"
    return both
