"""Cells of text: the names of trucks, companies, places and sailings, and yes or no."""

import re

from core.names import truck_key
from operator_app.files.reading.cells import BadCell, Cell, half_width, text_of
from operator_app.files.reading.words import squash, squashed, vocabulary
from operator_app.files.text_cells import unguarded

MAX_NAME_LENGTH = 200
_FORMULA_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|UNCALCULATED)")
# A cell of nothing but these is a ditto mark or a question.
_MARKS = " ?？.…*_-–\"“”„″〃'’/|"
_DIGIT = re.compile("[0-9]")
# Left by a terminal's output that was saved to a file.
COLOUR_CODE = re.compile("\x1b\\[[0-9;]*m")


def read_name(cell: Cell, field: str) -> str:
    """Returns the name of a truck, company or destination. Only a destination may be empty."""
    name = unguarded(text_of(COLOUR_CODE.sub("", cell) if isinstance(cell, str) else cell))
    if name.lower() in vocabulary()["empty_names"] or not truck_key(name):
        name = ""
    if not name and field != "destination":
        raise BadCell(f"is empty. Fill in the {field}")
    if not isinstance(cell, str | int | float):
        raise BadCell(
            "was turned into a date by the spreadsheet. Format it as text and type it again"
        )
    if _FORMULA_ERROR.fullmatch(name):
        raise BadCell("is a formula's error. Correct the formula, or type the name")
    is_words = name and not _DIGIT.search(name)
    if is_words and (squash(name) in squashed("placeholders") or not name.strip(_MARKS)):
        raise BadCell(f"is not a name. Write the {field}, or leave the row out until it is known")
    if len(name) > MAX_NAME_LENGTH:
        raise BadCell(f"is longer than {MAX_NAME_LENGTH} characters. Shorten it")
    # A plate is the same plate in full-width letters.
    return half_width(name) if field == "truck" else name


def read_label(cell: Cell) -> str:
    """Returns the name of a sailing or a group, which may be empty, or a time such as 08:00."""
    label = unguarded(text_of(cell))
    if len(label) > MAX_NAME_LENGTH or _FORMULA_ERROR.fullmatch(label):
        raise BadCell("is a formula's error, or too long. Write a short name, or leave it empty")
    return "" if label.lower() in vocabulary()["empty_names"] else label


def read_yes_no(cell: Cell) -> bool | None:
    """Returns True for yes, False for no and None for an empty cell."""
    if not (text := read_label(cell).lower()):
        return None
    if text not in (*vocabulary()["yes_words"], *vocabulary()["no_words"]):
        raise BadCell("is neither yes nor no. Write one of them, or leave it empty")
    return text in vocabulary()["yes_words"]
