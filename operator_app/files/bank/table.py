"""The lines of a bank's table of transactions.

They get no bank ids: a table's numbers are seldom those of camt, and would hide an overlap.
"""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from stdnum import iban

from core.errors import Refusal
from core.money import to_hundredths
from core.payments.matching import BankLine
from core.terms import Terms
from core.watch import Watch
from operator_app.files.bank.account import check_account
from operator_app.files.bank.headers import BOOKED, INCOMING, OUTGOING, PENDING, Header, key_of
from operator_app.files.reading.cells import BadCell, Cell, Sheet, text_of, watched
from operator_app.files.reading.dates import WrittenDate, column_order, split_date
from operator_app.files.reading.numbers import bare_number, decimal_marks
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.words import currency_marks

Row = Sequence[Cell]
_UNIT = r"[^\W\d_]{0,3}[€$£]?"
_AMOUNT = re.compile(
    rf"(?P<sign>[-+−–]?) ?(?P<before>{_UNIT}) ?"
    rf"(?P<number>[-+−–]?[0-9][0-9.,'’ ]*)(?P<minus>-?) ?(?P<after>{_UNIT})"
)
_IBAN = re.compile(r"\b[A-Z]{2}[0-9]{2}(?: ?[0-9A-Z]{4}){2,7}(?: ?[0-9]{1,3})?\b")
_SERIAL_DAYS = range(30_000, 80_000)


def read_table(
    sheet: Sheet, header: Header, options: ImportOptions, terms: Terms, watch: Watch
) -> list[BankLine]:
    table = _Table(sheet, header, options, terms)
    check_account(table.own_ibans(), terms)
    lines = []
    for number, row in watched(table.rows.items(), watch):
        try:
            if line := table.line(number, row):
                lines.append(line)
        except BadCell as fault:
            raise Refusal(f"Row {number} {fault}. Fetch the file from the bank again.") from None
    return lines


class _Table:
    def __init__(self, sheet: Sheet, header: Header, options: ImportOptions, terms: Terms) -> None:
        self._sheet, self._header, self._terms, self._near = sheet, header, terms, options.day
        self._titles = sheet.grid[header.row_index]
        self.rows = {
            number: row
            for number, row in enumerate(sheet.grid, 1)
            if number > header.row_index + 1 and row != self._titles and any(map(text_of, row))
        }
        days = filter(None, map(self._written_day, self.rows.values()))
        self._order = options.date_order or column_order(days, self._text(self._titles, "day"))
        amounts = [
            self._cell(r, kind) for r in self.rows.values() for kind in ("amount", "in", "out")
        ]
        self._marks = decimal_marks(amounts)
        if options.decimal:
            self._marks = {"," if options.decimal == "comma" else "."}
        # A type such as "Debit" is a direction only where no amount has a sign.
        self._is_signed = any(re.search("[-−–(]", text_of(cell)) for cell in amounts)

    def own_ibans(self) -> set[str]:
        """Returns the IBANs in the titles above the header, and in a column of the own account."""
        above = [
            text_of(cell) for row in self._sheet.grid[: self._header.row_index] for cell in row
        ]
        texts = {*above, *(self._text(row, "account") for row in self.rows.values())}
        found = (each for text in texts for each in _IBAN.findall(text))
        return {iban.compact(each) for each in found if iban.is_valid(each, check_country=False)}

    def line(self, number: int, row: Row) -> BankLine | None:
        """Returns None for a row that is no transaction, such as a total or a closing remark."""
        written, status = self._written_day(row), key_of(self._text(row, "status"))
        used = self._header.columns.values()
        text = " ".join(text_of(cell) for index, cell in enumerate(row) if index not in used)
        is_pending = status in PENDING or key_of(self._text(row, "day")) in PENDING
        if written is None and not is_pending:
            if not re.search("RF ?[0-9]{2}", text.upper()):
                return None
            if self._text(row, "day"):
                raise BadCell(f'has "{self._text(row, "day")}" for its date')
        self._check_width(number, row)
        amount, currency = self._amount(row)
        # Some banks call a column of remarks "Info", so only one called status must say "booked".
        if status and status not in BOOKED and key_of(self._text(self._titles, "status")) != "info":
            is_pending = True
        return BankLine(
            f"Row {number}",
            written.settled(self._order) if written else None,
            amount,
            currency,
            " ".join(text.split()),
            is_booked=written is not None and not is_pending,
        )

    def _check_width(self, number: int, row: Row) -> None:
        if not self._sheet.encoding:
            return
        width = max(index for index, title in enumerate(self._titles, 1) if text_of(title))
        if any(map(text_of, row[width:])):
            raise BadCell("has more cells than the header, so its columns may have slipped")
        if self._sheet.ends_abruptly and number == len(self._sheet.grid) and len(row) < width:
            raise BadCell("stops short, so the file was cut off")

    def _amount(self, row: Row) -> tuple[int, str]:
        if "amount" in self._header.columns:
            if not self._text(row, "amount"):
                raise BadCell("has no amount")
            amount, unit = self._number(self._cell(row, "amount"))
            amount = self._directed(amount, row)
        else:
            money_in, unit_in = self._number(self._cell(row, "in"))
            money_out, unit_out = self._number(self._cell(row, "out"))
            if money_in and money_out:
                raise BadCell("has an amount both in and out")
            amount, unit = money_in - abs(money_out), unit_in or unit_out
        # In German, "Valuta" is a date.
        in_column = self._text(row, "currency")
        if re.search("[0-9]", in_column):
            in_column = ""
        currency = in_column or unit or self._header.currency or self._terms.currency
        if currency.lower() in currency_marks(self._terms.currency):
            currency = self._terms.currency
        return amount, currency.upper()

    def _directed(self, amount: int, row: Row) -> int:
        has_column = "direction" in self._header.columns
        if self._is_signed and not has_column:
            return amount
        word = self._text(row, "direction" if has_column else "type")
        if word == "-" or key_of(word) in OUTGOING:
            return -abs(amount)
        if has_column and word != "+" and key_of(word) not in INCOMING:
            raise BadCell(f'has "{word}" for its direction, which is neither credit nor debit')
        return amount

    def _number(self, cell: Cell) -> tuple[int, str]:
        """Returns hundredths, and the currency if the cell names one."""
        text = text_of(cell)
        if text in ("", "-"):
            return 0, ""
        fault = BadCell(f'has "{text[:60]}" for its amount')
        parts = _AMOUNT.fullmatch(re.sub(r"^\((.*)\)$", r"-\1", text))
        if parts is None:
            raise fault
        marks = self._marks if isinstance(cell, str) else {"."}
        readings = {bare_number(parts["number"].strip(), mark) for mark in marks or ".,"}
        # Money has two decimals at most, so "1,250" is more than a thousand.
        values = [each for each in readings if each is not None and _is_money(each)]
        if len(values) != 1:
            raise fault
        amount, unit = to_hundredths(values[0]), parts["before"] or parts["after"]
        is_negative = parts["minus"] or parts["sign"] not in ("", "+") or key_of(unit) in OUTGOING
        if key_of(unit) in INCOMING + OUTGOING:
            unit = ""
        return -abs(amount) if is_negative else amount, unit

    def _written_day(self, row: Row) -> WrittenDate | None:
        cell = self._cell(row, "day")
        if isinstance(cell, date):
            return WrittenDate.of(cell)
        text = text_of(cell).lower()
        if text.isdecimal() and len(text) == 5 and int(text) in _SERIAL_DAYS:
            return WrittenDate.of_serial(int(text))
        split = split_date(re.sub(r"^([0-9]{4}-..-..)t.*", r"\1", text), self._near, dates=True)
        return split[0] if split else None

    def _cell(self, row: Row, kind: str) -> Cell:
        index = self._header.columns.get(kind, len(row))
        return row[index] if index < len(row) else ""

    def _text(self, row: Row, kind: str) -> str:
        return text_of(self._cell(row, kind))


def _is_money(value: Decimal) -> bool:
    return abs(value) < 10**12 and value * 100 % 1 == 0
