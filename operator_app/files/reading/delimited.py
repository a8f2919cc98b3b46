"""CSV, TSV and pasted rows."""

import csv
import io
import re
from collections.abc import Mapping
from itertools import islice

from core.errors import Refusal
from core.watch import UNWATCHED, Watch
from operator_app.files.reading.cells import HEADER_ROWS, MAX_ROWS, Grid, Sheet, too_large, watched
from operator_app.files.reading.decoding import SAMPLE_BYTES, decode, guess_notes
from operator_app.files.reading.header_meanings import find_header, main_language
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.packed import SEPARATORS, unpack

_XML_OR_JSON = re.compile(r"\s*(?:[<{]|\[\s*[\[{])")
# Around rows that were copied from a chat.
_CODE_FENCE = re.compile(r"^```\w*(?=\r?$)", re.MULTILINE)
_SEP_LINE = re.compile(r'"?sep=([^"\r\n])"?[;,\t ]*(\r\n|\r|\n)', re.IGNORECASE)


def read_delimited(data: bytes, options: ImportOptions, watch: Watch) -> Sheet:
    def judge(text: str) -> tuple[int, str]:
        grid = _sample(*_split_off_separator(text, options.columns))
        grid = unpack(grid, options.columns, UNWATCHED) or grid
        index, named = find_header(grid, options.columns)
        return named, main_language(grid[index] if grid else [])

    text, encoding = decode(data, options.encoding, judge)
    if _XML_OR_JSON.match(text) and text.rstrip()[-1:] in (">", "}", "]"):
        raise Refusal(
            "It is XML or JSON, not a table. Open it in a spreadsheet and save it as XLSX or CSV."
        )
    if "```" in text:
        text = _CODE_FENCE.sub("", text)
    grid = _rows(*_split_off_separator(text, options.columns), watch)
    return Sheet(
        unpack(grid, options.columns, watch) or grid,
        encoding=encoding,
        notes=() if options.encoding else tuple(guess_notes(encoding)),
        ends_abruptly=not text.endswith(("\n", "\r")),
    )


def _split_off_separator(text: str, chosen: Mapping[str, str]) -> tuple[str, str]:
    """Returns the text without any `sep=` line, and its separator.

    Without such a line, it is the separator that gives the most known headers, and then the most
    rows as wide as the header. A spreadsheet hides a `sep=` line, so that does not count as a row.
    """
    if declared := _SEP_LINE.match(text):
        return text[declared.end() :], declared[1]

    def fitness(separator: str) -> tuple[int, int]:
        grid = _sample(text, separator)
        index, named = find_header(grid, chosen)
        return named, sum(len(row) == len(grid[index]) > 1 for row in grid)

    return text, max(SEPARATORS, key=fitness)


def _sample(text: str, separator: str) -> Grid:
    """Returns the first rows, which are enough to find the header."""
    lines = io.StringIO(text[:SAMPLE_BYTES], newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    return [list(row) for row in islice(reader, 4 * HEADER_ROWS)]


def _rows(text: str, separator: str, watch: Watch) -> Grid:
    # A marker is added as a last line. If a quote is never closed, it swallows the marker.
    end = "\ufdd0"
    lines = io.StringIO(f"{text.rstrip(chr(10) + chr(13))}\n{end}", newline="")
    grid: Grid = []
    filled = 0
    try:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
        for row in watched(reader, watch):
            grid.append(list(row))
            if any(row):
                filled += 1
            if filled > MAX_ROWS + HEADER_ROWS or len(grid) > 20 * MAX_ROWS:
                raise too_large(f"it has more than {MAX_ROWS:,} rows")
    except csv.Error:
        raise Refusal(
            f"Row {len(grid) + 1} has an enormous cell, perhaps from a quotation mark that is "
            "never closed. Correct that row."
        ) from None
    if grid.pop() != [end]:
        raise Refusal(
            f"Row {len(grid) + 1} opens a quotation mark that is never closed, so the file may "
            "have been cut off. Close the quote, or save the file again."
        )
    return grid
