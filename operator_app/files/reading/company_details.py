"""A table of companies with their addresses, numbers and bank details."""

from typing import NamedTuple

from core.errors import Refusal
from core.statements.details import DETAIL_FIELDS, checked_detail
from core.watch import Watch
from operator_app.files.reading.cells import Source, text_of, watched
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.table.choosing import note_unread
from operator_app.files.reading.table.content import has_word, is_name, mostly
from operator_app.files.reading.table.draft import Draft
from operator_app.files.reading.table.listing import ask_column, read_listing, text_in, vagueness
from operator_app.files.reading.words import vocabulary


class ListedCompany(NamedTuple):
    row: int
    name: str
    # The values of the filled cells, by field.
    details: dict[str, str]


def read_company_details(
    source: Source, options: ImportOptions, watch: Watch
) -> tuple[list[ListedCompany], list[tuple[int, str]], list[str]]:
    """Returns the companies that a file lists, each fault with its row's number, and notes."""
    draft = read_listing(source, options, watch, "companies")
    _check_columns(draft)
    companies = []
    faults = [(each.row, f"Row {each.row} {each.fault}.") for each in draft.problems]
    if not draft.body and not faults:
        raise Refusal("It lists no companies. Give each a row under the headers.")
    for number in watched(draft.body, watch):
        details = {}
        iban = text_of(text_in(draft, number, "iban")) if "iban" in draft.columns else ""
        for field, column in sorted(draft.columns.items(), key=lambda each: each[1].index):
            text, where = text_in(draft, number, field), f"Row {number}, {column.header}"
            country = "PL" if "NIP" in column.header.upper() else iban[:2]
            try:
                if field == "company" and not text_of(text):
                    faults.append((number, f"{where}: is empty. Name the company."))
                elif field != "company" and (value := checked_detail(field, text, country)):
                    details[field] = value
            except Refusal as fault:
                faults.append((number, f'{where}: "{text_of(text)[:60]}" {fault}.'))
        if name := text_of(text_in(draft, number, "company")):
            companies.append(ListedCompany(number, name, details))
    note_unread(draft)
    return companies, faults, draft.notes


def _check_columns(draft: Draft) -> None:
    """Asks if no column holds the companies, or if that one may hold persons or codes."""
    column = draft.columns.get("company")
    needs = f"It needs a column headed company, and any of {', '.join(DETAIL_FIELDS)}."
    if draft.columns.keys() <= {"company"}:
        raise Question(needs, "column", '--column "FIELD=HEADER"')
    if column is None:
        raise ask_column(needs, "company", [each.header for each in draft.ignored])
    cells, words = draft.sample(column.index), vocabulary()["tables"]["companies"]["company"]
    is_firm = has_word("carrier_words")
    if "company" in draft.options.columns or any(map(is_firm, cells)):
        return
    like_persons = mostly(lambda cell: " " in text_of(cell), cells)
    could_be_firm = is_name if like_persons else is_firm
    rivals = [
        other.header
        for other in draft.ignored
        if vagueness(other.header, words) or draft.holds(other, could_be_firm)
    ]
    holds_codes = mostly(lambda cell: text_of(cell)[-1].isdigit(), cells)
    if rivals and (holds_codes or vagueness(column.header, words)):
        cause = f'"{column.header}" may hold persons or codes. Which column has the companies?'
        raise ask_column(cause, "company", [*rivals, column.header])
