"""Markup that is odd or endless, and the styles of columns and rows."""

from pathlib import Path

import pytest

from core.errors import Refusal
from operator_app.files.reading.markup import web_page
from tests.operator_app.files.sheet_tools import html_table, load, xml_2003, xml_cell

FIELD = Path(__file__).parents[2] / "rosters" / "field"
HEADER = ["truck", "company", "ready"]
MILES = '<Style ss:ID="mi"><NumberFormat ss:Format="0&quot; mi&quot;"/></Style><Style ss:ID="no"/>'


def page(company):
    return html_table([HEADER, ["A", company, "8:00"], ["B", "Beta", "8:01"]])


def test_a_bracket_in_a_cell_is_text():
    grid = load((FIELD / "bracket-in-cell.html").read_bytes()).grid
    assert [row[:2] for row in grid[1:]] == [["A", "Alfa"], ["B", "x <![note] y"]]


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("<![if !x]>Alfa<![endif]>", "Alfa"),
        ("<![CDATA[Alfa]]>", "Alfa"),
        ("<?php x ?>Alfa<!>", "Alfa"),
        ("<a title='a > b'>Alfa</a>", "Alfa"),
        ("<script src=x />Alfa", "Alfa"),
        ("a <b", "a <b"),
        ("a < b <![", "a < b <!["),
        ("a &# b", "a &# b"),
    ],
)
def test_odd_markup_loses_no_cell(written, read):
    assert load(page(written)).grid[1:] == [["A", read, "8:00"], ["B", "Beta", "8:01"]]


@pytest.mark.parametrize(("written", "cause"), [("<!-- a", "never"), ("&#" + "9" * 5000, "enorm")])
def test_markup_that_cannot_be_read_is_refused(written, cause):
    with pytest.raises(Refusal, match=cause):
        load(page(written))


@pytest.mark.parametrize("piece", ["<a ", "<!--", '<a x="', "&#", "<b>", "<table><td>", "<", "<!["])
def test_endless_markup_is_refused_after_limited_work(piece, monkeypatch):
    pieces, read = [], web_page._Page.read
    monkeypatch.setattr(web_page, "MAX_PIECES_PER_ROW", 1000)
    monkeypatch.setattr(web_page._Page, "read", lambda *given: pieces.append(read(*given)))
    with pytest.raises(Refusal):
        load("<table><tr><td>" + piece * 400_000)
    assert len(pieces) < 200_000


@pytest.mark.parametrize("piece", ["<a>", "&#", "<a/>"])
def test_endless_xml_is_refused(piece):
    with pytest.raises(Refusal, match=r"million|megabytes"):
        load(xml_2003(piece * 1_100_000))


def test_a_columns_style_gives_the_unit():
    grid = load((FIELD / "column-style.xls").read_bytes()).grid
    assert [row[3] for row in grid[1:]] == ["100 mi", "100 mi"]


def test_a_cells_style_comes_before_its_rows_and_that_before_its_columns():
    one, own = xml_cell(1, kind="Number"), xml_cell(1, 'ss:StyleID="no"', "Number")
    columns = '<Column ss:Span="1"/><Column ss:StyleID="mi" ss:Span="1"/>'
    merged = xml_cell(1, 'ss:MergeAcross="1"', "Number")
    rows = (
        f"<Row>{one * 5}</Row><Row>{merged}{one}{own}{one}</Row>"
        f'<Row ss:StyleID="no">{one * 5}</Row><Row ss:StyleID="mi">{one * 4}{own}</Row>'
    )
    assert load(xml_2003(columns + rows, styles=MILES)).grid == [
        [1, 1, "1 mi", "1 mi", 1],
        [1, "", "1 mi", 1, 1],
        [1, 1, 1, 1, 1],
        ["1 mi", "1 mi", "1 mi", "1 mi", 1],
    ]
