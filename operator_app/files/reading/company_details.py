"""A table of companies with their addresses, numbers and bank details."""

from collections.abc import Sequence
from typing import NamedTuple

from core.errors import Refusal
from core.statements.details import DETAIL_FIELDS, checked_detail
from core.watch import Watch
from operator_app.files.reading.cells import HEADER_ROWS, Cell, Sheet, Source, text_of
from operator_app.files.reading.header_meanings import meaning_of
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import load_sheet
from operator_app.files.reading.table.shape import misshapen_rows
from operator_app.files.reading.words import squash
from operator_app.files.text_cells import unguarded

_HEADERS = {
    "company": "company, company name, name, namn, nazwa",
    "address": "address, postal address, adress, adresse, anschrift, adres",
    "vat": "vat, vat no, vat number, vat id, vat or organisation number, organisation number, "
    "org no, org nr, organisationsnummer, momsnummer, momsregnr, ust-idnr, ust-id, nip",
    "iban": "iban",
    "bic": "bic, swift, bic/swift, swift/bic, swift code",
    "email": "email, email address, e-post, mail",
}
_FIELD_OF = {squash(each): field for field, names in _HEADERS.items() for each in names.split(",")}


class ListedCompany(NamedTuple):
    row: int
    name: str
    # The values of the filled cells, by field.
    details: dict[str, str]


class Listing(NamedTuple):
    companies: list[ListedCompany]
    # Each fault is a row number and a message.
    faults: list[tuple[int, str]]
    notes: list[str]


def read_company_details(source: Source, options: ImportOptions, watch: Watch) -> Listing:
    """Returns the companies that a file lists, with the faults of its rows and notes on it."""
    sheet = load_sheet(source, options, watch)
    rows = {n: row for n, row in enumerate(sheet.grid, 1) if any(map(text_of, row))}
    header_number, columns = _header(sheet, list(rows)[:HEADER_ROWS])
    header = [text_of(cell) for cell in rows[header_number]]
    body = {number: row for number, row in rows.items() if number > header_number}
    if not body:
        raise Refusal("It lists no companies. Give each a row under the headers.")
    listing = Listing([], [], list(sheet.notes))
    if unread := [text for at, text in enumerate(header) if text and at not in columns.values()]:
        listing.notes.append(f"Not read: {', '.join(unread)}. Read are {', '.join(_HEADERS)}.")
    for problem in misshapen_rows(sheet, body, len(header)):
        listing.faults.append((problem.row, f"Row {problem.row} {problem.fault}."))
        del body[problem.row]
    for number, row in body.items():
        watch.expired()
        texts = {field: _text(row, index) for field, index in columns.items()}
        name = text_of(texts.pop("company"))
        details = {}
        for field, text in texts.items():
            try:
                if value := checked_detail(field, text):
                    details[field] = value
            except Refusal as fault:
                where = f'Row {number}, {header[columns[field]]}: "{text_of(text)[:60]}"'
                listing.faults.append((number, f"{where} {fault}."))
        if name:
            listing.companies.append(ListedCompany(number, name, details))
        else:
            where = f"Row {number}, {header[columns['company']]}"
            listing.faults.append((number, f"{where}: is empty. Name the company."))
    return listing


def _header(sheet: Sheet, numbers: Sequence[int]) -> tuple[int, dict[str, int]]:
    """Finds the header among these rows. Returns its row number and each field's column index."""
    for number in numbers:
        texts = [text_of(cell) for cell in sheet.grid[number - 1]]
        fields = [_FIELD_OF.get(squash(text)) for text in texts]
        if "company" not in fields:
            # Any header that means the company in a roster, such as "Haulier", will do.
            for index, text in enumerate(texts):
                meaning = meaning_of(text)
                if fields[index] is None and meaning and meaning.field == "company":
                    fields[index] = "company"
        columns = {field: index for index, field in enumerate(fields) if field}
        if "company" not in columns or len(columns) < 2:
            continue
        for field in columns:
            same = [text for text, named in zip(texts, fields, strict=True) if named == field]
            if len(same) > 1:
                raise Refusal(f"The columns {' and '.join(same)} both give {field}. Keep one.")
        return number, columns
    raise Refusal(f"It needs a column headed company, and any of {', '.join(DETAIL_FIELDS)}.")


def _text(row: Sequence[Cell], index: int) -> str:
    """Returns a cell's text with its line breaks kept, since they separate an address's lines."""
    cell = row[index] if index < len(row) else ""
    return unguarded(cell if isinstance(cell, str) else text_of(cell))
