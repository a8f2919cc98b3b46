"""Reading any file from a bank. The content decides the format, as files are misnamed."""

import csv
import io
import re
from dataclasses import replace
from itertools import islice

from core.errors import Refusal
from core.payments.matching import BankLine
from core.terms import Terms
from core.watch import Watch
from operator_app.files.bank.account import check_currency
from operator_app.files.bank.camt import read_camt
from operator_app.files.bank.headers import find_header
from operator_app.files.bank.table import read_table
from operator_app.files.reading.cells import HEADER_ROWS, MAX_BYTES, Sheet, Source
from operator_app.files.reading.decoding import SAMPLE_BYTES, decode
from operator_app.files.reading.delimited import read_delimited
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.packed import SEPARATORS
from operator_app.files.reading.workbook_opening import is_workbook, read_workbook

# With any byte-order mark, and the zeros of UTF-16.
_XML_START = re.compile(rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*<")
_FOREIGN = (
    "It is not a bank's file: no row names a date, an amount and a text or reference. Fetch the "
    "account's transactions as camt.053, camt.054, CSV or XLSX."
)


def read_bank_file(
    source: Source, options: ImportOptions, terms: Terms, watch: Watch
) -> list[BankLine]:
    """Returns every line of the file, or refuses all of it by name."""
    try:
        lines = _lines(source.data, options, terms, watch)
        check_currency({line.currency for line in lines}, terms)
    except Refusal as refusal:
        opening = f"Nothing was taken from {source.name}."
        # It is raised again as it is, so that a question stays a question.
        refusal.args = (f"{opening} {refusal}",)
        raise
    return lines


def _lines(data: bytes, options: ImportOptions, terms: Terms, watch: Watch) -> list[BankLine]:
    if len(data) > MAX_BYTES:
        raise Refusal(f"It is larger than {MAX_BYTES >> 20} MB. Fetch fewer days at a time.")
    if data.startswith(b"%PDF"):
        raise Refusal("It is a PDF. Fetch the transactions as camt.053, camt.054, CSV or XLSX.")
    if _XML_START.match(data):
        return read_camt(data.lstrip(), terms, watch)
    if is_workbook(data):
        sheet = _sheet_of_workbook(data, options, watch)
    else:
        sheet = _sheet_of_text(data, options, watch)
    header = find_header(sheet.grid)
    if header is None:
        raise Refusal(_FOREIGN)
    return read_table(sheet, header, options, terms, watch)


def _sheet_of_text(data: bytes, options: ImportOptions, watch: Watch) -> Sheet:
    def judge(text: str) -> tuple[int, str]:
        return max(_known_columns(text, separator) for separator in SEPARATORS), ""

    text, _ = decode(data, options.encoding, judge)
    if not text.lower().startswith("sep="):
        # Left to itself, the reader would look for a roster's headers.
        separator = max(SEPARATORS, key=lambda each: _known_columns(text, each))
        text = f"sep={separator}\n{text}"
    return read_delimited(text.encode(), replace(options, encoding="utf-8"), watch)


def _known_columns(text: str, separator: str) -> int:
    rows = csv.reader(io.StringIO(text[:SAMPLE_BYTES], newline=""), delimiter=separator)
    header = find_header([list(row) for row in islice(rows, HEADER_ROWS)])
    return len(header.columns) if header else 0


def _sheet_of_workbook(data: bytes, options: ImportOptions, watch: Watch) -> Sheet:
    if options.sheet:
        return read_workbook(data, options, watch)
    try:
        first = read_workbook(data, options, watch)
    except Question as question:
        first = read_workbook(data, replace(options, sheet=question.answers[0]), watch)
    others = [name for name in first.sheet_names if name != first.name]
    sheets = [first, *(read_workbook(data, replace(options, sheet=n), watch) for n in others)]
    tables = [sheet for sheet in sheets if find_header(sheet.grid)]
    if len(tables) > 1:
        names = [sheet.name or "" for sheet in tables]
        cause = f"Several sheets hold transactions: {', '.join(names)}."
        raise Question(cause, "sheet", f'--sheet "{names[0]}"', names)
    return tables[0] if tables else first
