"""In each form B is struck out but for its remark, and so are the old times of C and D."""

import io

import pytest
import xlsxwriter

from tests.operator_app.files.sheet_tools import (
    html_table,
    load,
    ods,
    sample,
    xml_2003,
    xml_cell,
    xml_rows,
)

HEADER = ["Truck", "Company", "Ready", "Remark"]
FIRST = ["A", "Alfa", "08:00"]


def as_xlsx():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        sheet.set_row(2, None, struck)
        for n, row in enumerate(
            [HEADER, FIRST, ["B", "Alfa", "08:01"], ["C", "Alfa"], ["D", "Alfa"]]
        ):
            sheet.write_row(n, 0, row)
        sheet.write(2, 3, "ill", book.add_format({"bold": True}))
        sheet.write_rich_string(3, 2, struck, "07:00", " 08:02")
        sheet.write(4, 2, "08:03", struck)
    return content.getvalue()


def as_ods():
    def row(*cells, attributes=""):
        inner = "".join(
            f'<table:table-cell office:value-type="string" {style}><text:p>{text}</text:p>'
            "</table:table-cell>"
            for text, style in ((each, "") if isinstance(each, str) else each for each in cells)
        )
        return f"<table:table-row {attributes}>{inner}</table:table-row>"

    return ods(
        '<style:style style:name="s"><style:text-properties style:text-line-through-style="solid"/>'
        '</style:style><style:style style:name="heir" style:parent-style-name="s"/>',
        row(*HEADER)
        + row(*FIRST)
        + row(
            "B",
            "Alfa",
            "08:01",
            ("ill", 'table:style-name="Default"'),
            attributes='table:default-cell-style-name="s"',
        )
        + row("C", "Alfa", '<text:span text:style-name="s">07:00</text:span> 08:02')
        + row("D", "Alfa", ("08:03", 'table:style-name="heir"')),
    )


def as_html():
    rows = [
        HEADER,
        FIRST,
        ["<del>B</del>", "<s>Alfa", "<span class='x old'>08:01</span>", "ill"],
        ["C", "Alfa", "<strike><b>07:00</strike> 08:02"],
        ["D", "Alfa", "<p style='text-decoration:line-through'>08:03"],
    ]
    return "<style>.list a, span.old {text-decoration: line-through}</style>" + html_table(rows)


def as_xml():
    return xml_2003(
        xml_rows(
            [
                HEADER,
                FIRST,
                ["<S>B</S>", "<S>Alfa</S>", "<S>08:01</S>", "ill"],
                ["C", "Alfa", "<S>07:00</S><Font> 08:02</Font>"],
            ]
        )
        + "<Row>"
        + xml_cell("D")
        + xml_cell("Alfa")
        + xml_cell("08:03", 'ss:StyleID="s"')
        + "</Row>",
        styles='<Style ss:ID="s"><Font ss:StrikeThrough="1"/></Style>',
    )


@pytest.mark.parametrize(
    "form", [as_xlsx, lambda: sample("struck-parts.xls"), as_ods, as_html, as_xml]
)
def test_a_struck_row_is_told_from_a_struck_cell(form):
    sheet = load(form())
    assert sheet.struck_rows == {3}
    assert [row[2] for row in sheet.grid[3:]] == ["08:02", "08:03"]
    whole, partly = sheet.notes
    assert 'were read: C5 "08:03".' in whole
    assert 'without their struck-out text: C4 "08:02".' in partly


def test_the_sample():
    assert load(sample("struck-out.xlsx")).struck_rows == {6}


@pytest.mark.parametrize(
    ("struck", "cancelled"),
    [
        ("11111", True),
        ("11110", True),
        ("11100", True),
        ("01111", False),
        ("10000", False),
        ("10100", False),
    ],
)
def test_a_row_needs_its_truck_and_most_other_cells_struck(struck, cancelled):
    cells = ["<s>" * int(flag) + "x" for flag in struck]
    sheet = load(html_table([["Truck", "Company", "Ready", "Destination", "Remark"], cells]))
    assert (bool(sheet.struck_rows), bool(sheet.notes)) == (cancelled, not cancelled)
