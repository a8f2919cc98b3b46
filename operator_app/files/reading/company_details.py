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
    # By field, for the cells that are filled.
    details: dict[str, str]


class Listing(NamedTuple):
    companies: list[ListedCompany]
    # Each with its row.
    faults: list[tuple[int, str]]
    notes: list[str]


def read_company_details(source: Source, options: ImportOptions, watch: Watch) -> Listing:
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
    for each in misshapen_rows(sheet, body, len(header)):
        listing.faults.append((each.row, f"Row {each.row} {each.fault}."))
        del body[each.row]
    for number, row in body.items():
        watch.expired()
        texts = {field: _text(row, index) for field, index in columns.items()}
        name, details = text_of(texts.pop("company")), {}
        for field, text in texts.items():
            try:
                if value := checked_detail(field, text):
                    details[field] = value
            except Refusal as fault:
                place = f'Row {number}, {header[columns[field]]}: "{text_of(text)[:60]}"'
                listing.faults.append((number, f"{place} {fault}."))
        if name:
            listing.companies.append(ListedCompany(number, name, details))
        else:
            place = f"Row {number}, {header[columns['company']]}"
            listing.faults.append((number, f"{place}: is empty. Name the company."))
    return listing


def _header(sheet: Sheet, numbers: Sequence[int]) -> tuple[int, dict[str, int]]:
    """The header's row number, and each field's column."""
    for number in numbers:
        texts = [text_of(cell) for cell in sheet.grid[number - 1]]
        fields = [_FIELD_OF.get(squash(text)) for text in texts]
        if "company" not in fields:
            as_in_rosters = [(each := meaning_of(text)) and each.field for text in texts]
            fields = [
                a or ("company" if b == "company" else None)
                for a, b in zip(fields, as_in_rosters, strict=True)
            ]
        columns = {field: index for index, field in enumerate(fields) if field}
        if "company" not in columns or len(columns) < 2:
            continue
        for field in columns:
            if len(same := [t for t, f in zip(texts, fields, strict=True) if f == field]) > 1:
                raise Refusal(f"The columns {' and '.join(same)} both give {field}. Keep one.")
        return number, columns
    raise Refusal(f"It needs a column headed company, and any of {', '.join(DETAIL_FIELDS)}.")


def _text(row: Sequence[Cell], index: int) -> str:
    """With its line breaks, which part an address."""
    cell = row[index] if index < len(row) else ""
    return unguarded(cell if isinstance(cell, str) else text_of(cell))
