"""The report as a workbook, with the spreadsheet's own charts and the journal of the accounts."""

import io
from typing import Any

import xlsxwriter

from core.scheme.figures import Outcome
from core.watch import Watch
from operator_app.files.writing.workbook import NUMBER_FORMATS, width_characters, write_cell
from operator_app.reports.scheme import journal_report, outcome_report
from operator_app.reports.scheme.charts import BAR_COLOUR, Bars, charts
from operator_app.reports.table import Table

CHART_DATA = "Chart data"
CHART_ROWS = 16
CHART_SIZE_PX = {"width": 900, "height": 300}
SUMMARY_CHARACTERS = 130
LINE_PT = 15


def report_workbook(outcome: Outcome, watch: Watch) -> bytes:
    tables = [
        outcome_report.weeks_table(outcome),
        outcome_report.companies_table(outcome),
        journal_report.journal_table(outcome.journal),
        journal_report.balances_table(outcome.journal),
    ]
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        summary = book.add_worksheet("Summary")
        first_free_row = _write_summary(book, summary, outcome)
        for table, stage in watch.in_steps(tables):
            _add_table(book, table, stage)
        chart_data = book.add_worksheet(CHART_DATA)
        for index, bars in enumerate(charts(outcome)):
            chart = _chart(book, chart_data, bars, label_column=2 * index)
            summary.insert_chart(first_free_row + 1 + index * CHART_ROWS, 0, chart)
    return content.getvalue()


def _write_summary(book: Any, sheet: Any, outcome: Outcome) -> int:
    """Returns how many rows it wrote."""
    bold = book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
    plain = book.add_format({"text_wrap": True, "valign": "top"})
    notes = [
        *outcome_report.sentences(outcome),
        f"Amounts are in {outcome.currency}. {outcome_report.METHOD}",
        journal_report.METHOD,
    ]
    lines = [(outcome_report.title(outcome), bold), (outcome_report.headline(outcome), bold)]
    lines += [(note, plain) for note in notes]
    sheet.set_column(0, 0, SUMMARY_CHARACTERS)
    for row, (text, style) in enumerate(lines):
        sheet.set_row(row, LINE_PT * (1 + len(text) // SUMMARY_CHARACTERS))
        write_cell(sheet, row, 0, text, style)
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
    return len(lines)


def _add_table(book: Any, table: Table, watch: Watch) -> None:
    sheet = book.add_worksheet(table.title)
    for column, heading in enumerate(watch.through(table.headings)):
        look = {
            "num_format": NUMBER_FORMATS[heading.kind],
            "align": "right" if heading.is_number else "left",
        }
        plain, bold = book.add_format(look), book.add_format(look | {"bold": True})
        sheet.set_column(column, column, width_characters(table, column))
        write_cell(sheet, 0, column, heading.title, bold)
        for number, row in enumerate(table.rows_and_total, 1):
            write_cell(sheet, number, column, row[column], bold if row is table.total else plain)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _chart(book: Any, chart_data: Any, bars: Bars, label_column: int) -> Any:
    """Writes the bars' labels and values in two columns, and returns a chart of those."""
    value_column, last_row = label_column + 1, len(bars.values)
    chart_data.set_column(label_column, value_column, 28)
    write_cell(chart_data, 0, value_column, bars.title, None)
    for row, (label, value) in enumerate(zip(bars.labels, bars.values, strict=True), 1):
        write_cell(chart_data, row, label_column, label, book.add_format({"num_format": "@"}))
        write_cell(chart_data, row, value_column, value, None)
    chart = book.add_chart({"type": "bar" if bars.horizontal else "column"})
    chart.add_series(
        {
            "categories": [CHART_DATA, 1, label_column, last_row, label_column],
            "values": [CHART_DATA, 1, value_column, last_row, value_column],
            "fill": {"color": BAR_COLOUR},
            "gap": 40,
        }
    )
    chart.set_title({"name": bars.title, "name_font": {"size": 11}})
    chart.set_legend({"none": True})
    chart.set_size(CHART_SIZE_PX)
    if bars.horizontal:
        chart.set_y_axis({"reverse": True, "label_position": "low"})
    else:
        chart.set_x_axis({"label_position": "low"})
    return chart
