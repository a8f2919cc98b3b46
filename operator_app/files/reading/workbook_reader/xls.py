"""The formatting of an XLS sheet, from xlrd."""

import io
from collections.abc import Iterator
from itertools import pairwise

import xlrd

from operator_app.files.reading.cells import RowAndColumn
from operator_app.files.reading.struck import standing_text
from operator_app.files.reading.workbook_reader.formatting import (
    Formatting,
    additions,
    is_clock,
    is_day_end,
    shows_hours,
)


def _open_book(data: bytes) -> xlrd.Book:
    return xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )


def _format_code(book: xlrd.Book, cell: xlrd.sheet.Cell) -> str:
    number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    return (number_format.format_str or "") if number_format else ""


def formatting_of(data: bytes, name: str) -> Formatting:
    book = _open_book(data)
    sheet = book.sheet_by_name(name)
    formatting = Formatting(
        hidden_rows={row for row, about in sheet.rowinfo_map.items() if about.hidden}
    )
    striking = {index for index, font in enumerate(book.font_list) if font.struck_out}
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if striking and cell.value != "":
                text, font = str(cell.value), book.xf_list[cell.xf_index].font_index
                starts = [(0, font), *sheet.rich_text_runlist_map.get((row, column), ())]
                runs = (
                    (text[start:end], font in striking)
                    for (start, font), (end, _) in pairwise([*starts, (len(text), 0)])
                )
                if (standing := standing_text(runs)) is not None:
                    formatting.struck[row, column] = standing
            if cell.ctype == xlrd.XL_CELL_ERROR:
                error = xlrd.error_text_from_code.get(cell.value, "#VALUE!")
                formatting.errors[row, column] = error
            elif cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                code = _format_code(book, cell)
                if is_clock(code) and is_day_end(cell.value):
                    formatting.day_ends.add((row, column))
                elif cell.ctype == xlrd.XL_CELL_NUMBER and additions(code):
                    formatting.formats[row, column] = code
    return formatting


def showing_hours(data: bytes, name: str, among: set[RowAndColumn]) -> Iterator[RowAndColumn]:
    book = _open_book(data)
    sheet = book.sheet_by_name(name)
    return (each for each in among if shows_hours(_format_code(book, sheet.cell(*each))))
