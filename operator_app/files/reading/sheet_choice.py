"""Choosing the sheet that holds the table, among those of a workbook or a web page."""

from collections.abc import Sequence

from core.errors import Refusal
from core.names import name_key, tidy
from core.watch import Watch
from operator_app.files.reading.cells import BookSheet, Grid, Sheet, first_few
from operator_app.files.reading.header_meanings import fields_named, find_header, quoted
from operator_app.files.reading.options import REQUIRED_FIELDS, ImportOptions, Question
from operator_app.files.reading.packed import unpack
from operator_app.files.reading.struck import settle_struck

DAMAGED = (
    "It is cut off or damaged, or is not a workbook. Open it in a spreadsheet and save it again as "
    "XLSX or CSV."
)


def choose_sheet(book: list[BookSheet], options: ImportOptions, watch: Watch) -> Sheet:
    """Returns the sheet that was asked for or that holds the table, with notes on it."""
    sheets = {tidy(each.name): each for each in book}
    if not sheets:
        raise Refusal(DAMAGED)
    if options.sheet is None:
        name = _with_the_table(sheets, options, watch)
    else:
        name_by_key = {name_key(each): each for each in sheets}
        name = name_by_key.get(name_key(options.sheet), "")
        if not name:
            cause = f'There is no sheet called "{options.sheet}". The sheets are'
            raise ask_for_sheet(cause, list(sheets))
    sheet, notes = sheets[name], []
    if sheet.grid is None:
        raise Refusal(
            f'It is too large: the sheet "{name}" reaches over too many rows and columns. Delete '
            "any stray cell far from the table, or copy the table to a new sheet."
        )
    if len(sheets) > 1 and options.sheet is None:
        kind = "sheet" if sheet.visible else "hidden sheet"
        notes.append(f'Read the {kind} "{name}".')
    if not sheet.formatting_known:
        notes.append("Its cell formats could not be read. Check units and leading zeros.")
    if hidden := sheet.hidden_rows:
        listed = first_few(hidden)
        notes.append(f"Hidden rows were read too: {listed}. Delete any that should not count.")
    fields = _fields_by_column(sheet.grid, options) if sheet.struck else {}
    struck_rows, struck_notes = settle_struck(sheet.grid, sheet.struck, fields)
    unpacked = unpack(sheet.grid, options.columns, watch)
    return Sheet(
        unpacked or sheet.grid,
        name,
        tuple(sheets),
        # Unpacked lines are text, whose cells can slip as those of a text file do.
        encoding="utf-8" if unpacked else None,
        notes=(*notes, *struck_notes),
        struck_rows=struck_rows,
    )


def _fields_by_column(grid: Grid, options: ImportOptions) -> dict[int, str]:
    header_row = grid[find_header(grid, options.columns)[0]] if grid else []
    named = (fields_named([cell], options.columns) for cell in header_row)
    return {column: max(fields) for column, fields in enumerate(named) if fields}


def _with_the_table(sheets: dict[str, BookSheet], options: ImportOptions, watch: Watch) -> str:
    """Returns the name of the sheet whose header names the most required fields.

    A visible sheet wins a tie, and then one with rows. Raises a Question if several lists still
    tie.
    """

    def rank(sheet: BookSheet) -> tuple[int, bool, bool]:
        grid = unpack(sheet.grid or [], options.columns, watch) or sheet.grid or [[]]
        header_index, _ = find_header(grid, options.columns)
        has_rows = any(cell != "" for row in grid[header_index + 1 :] for cell in row)
        named = fields_named(grid[header_index], options.columns)
        # An extra column does not make Tuesday's sheet a better guess than Monday's.
        required = {"ready" if field == "date" else field for field in named} & {*REQUIRED_FIELDS}
        return len(required), sheet.visible, has_rows or sheet.grid is None

    ranks = {name: rank(sheet) for name, sheet in sheets.items()}
    strongest = max(ranks.values())
    named, _, has_rows = strongest
    best = [name for name in sheets if ranks[name] == strongest]
    if len(best) > 1 and named and has_rows:
        raise ask_for_sheet("Several sheets hold a list of trucks:", best)
    return best[0]


def ask_for_sheet(cause: str, names: Sequence[str]) -> Question:
    return Question(f"{cause} {quoted(names)}.", "sheet", f'--sheet "{names[0]}"', names)
