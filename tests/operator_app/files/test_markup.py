"""HTML, MHTML and Excel 2003 XML."""

import random
from datetime import date, datetime, time, timedelta
from email.message import EmailMessage

import pytest

from core.errors import Refusal
from operator_app.files.reading.options import Question
from tests.operator_app.files.sheet_tools import (
    CLEAN,
    html_table,
    load,
    sample,
    xml_2003,
    xml_cell,
    xml_rows,
)
from tests.operator_app.files.test_bad_files import mutated

PAGE = html_table(CLEAN)
FORMS = {
    "sample page": sample("web-page.xls"),
    "sample xml": sample("xml-2003.xls"),
    "unclosed cells": PAGE,
    "capitals": PAGE.replace("<t", "<T").replace("</t", "</T"),
    "utf-16": PAGE.encode("utf-16"),
    "entities and breaks": PAGE.replace("Alfa ", "Alfa&nbsp;").replace(
        "Boreal ", "Bor&#101;al<br>"
    ),
    "script": PAGE.replace("Hamburg", "Hamburg<script>'<td>x'</script><!-- <td> -->"),
    "inside a layout": f"<html><table><tr><td>Menu<td>{PAGE}</table>{html_table([['Page 1']])}",
    "framed cell": PAGE.replace("Berlin", html_table([["Berlin"]])),
    "xml with a cover": xml_2003(xml_rows([["Notes"]]), xml_rows(CLEAN)),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_cells(form):
    assert load(FORMS[form]).grid == CLEAN


def test_spans_keep_cells_under_their_headers():
    page = (
        "<table><tr><th colspan=3>Monday<tr><th>Company<th>Truck<th>Ready"
        "<tr><td rowspan=2>Alfa<td>A<td>8:00<tr><td>B<td>8:01<tr><td colspan=2><td>9:00</table>"
    )
    assert load(page).grid[2:] == [["Alfa", "A", "8:00"], ["Alfa", "B", "8:01"], ["", "", "9:00"]]


def test_a_table_for_each_page_is_offered_whole():
    page = html_table(CLEAN[:3]) + html_table([CLEAN[0], *CLEAN[3:]])
    with pytest.raises(Question, match='--sheet "All tables"'):
        load(page)
    assert load(page, sheet="All tables").grid == [*CLEAN[:3], CLEAN[0], *CLEAN[3:]]
    assert load(page, sheet="table 1").grid == CLEAN[:3]


@pytest.mark.parametrize(
    ("label", "encoding", "name"),
    [
        ("iso-8859-2", "iso-8859-2", "Śląsk"),
        ("latin1", "cp1252", "Škoda"),
        ("Shift_JIS", "cp932", "㈱東京"),
        ("latin1", "utf-8", "Åsa"),
        ("utf-16", "utf-8", "Åsa"),
    ],
)
def test_a_declared_charset_is_followed_where_it_can_be_true(label, encoding, name):
    sheet = load(f'<meta charset="{label}">{html_table([[name]])}'.encode(encoding))
    assert (sheet.grid, sheet.notes) == ([[name]], ())


@pytest.mark.parametrize("transfer", ["quoted-printable", "base64", "8bit"])
def test_mhtml(transfer):
    rows, message = [*CLEAN, ["Ż 1", "Żuraw", "09:00", "Łódź"]], EmailMessage()
    message.set_content(
        '<html><x:Name>Monday</x:Name><x:WorksheetSource HRef="f/sheet001.htm"/><frameset>', "html"
    )
    page = html_table(rows).replace("<td>Ż", "<td class=old>Ż")
    where = ["Content-Location: file:///C:/f/sheet001.htm"]
    message.add_related(page, "html", charset="cp1250", cte=transfer, headers=where)
    message.add_related(".old {text-decoration: line-through}", "css")
    sheet = load(message.as_bytes())
    assert (sheet.grid, sheet.name) == (rows, "Monday")
    assert 'A6 "Ż 1"' in sheet.notes[-1]


def test_xml_indexes_merges_and_types():
    moments = [
        "1899-12-31T08:04:59.999",
        "1900-01-01T00:10:00",
        "2026-03-02T08:00:00",
        "2026-03-02T00:00:00",
    ]
    table = (
        '<Row ss:Index="2">'
        + xml_cell("A & B", 'ss:MergeDown="1" ss:MergeAcross="1"')
        + xml_cell(200, 'ss:StyleID="mi"', "Number")
        + xml_cell(7, 'ss:Index="5"', "Number")
        + '</Row><Row ss:Hidden="1">'
        + xml_cell("x", 'ss:Index="3"')
        + "</Row><Row>"
        + "".join(xml_cell(each, kind="DateTime") for each in moments)
        + '<Cell ss:Formula="=1"/></Row>'
    )
    style = '<Style ss:ID="mi"><NumberFormat ss:Format="0&quot; mi&quot;"/></Style>'
    sheet = load(xml_2003(table, styles=style))
    assert sheet.grid == [
        [],
        ["A & B", "", "200 mi", "", 7],
        ["A & B", "", "x", "", ""],
        [
            time(8, 5),
            timedelta(days=1, minutes=10),
            datetime(2026, 3, 2, 8),
            date(2026, 3, 2),
            "#UNCALCULATED",
        ],
    ]
    assert "Hidden rows were read too: 3." in sheet.notes[0]


REFUSED = {
    "only points at other files": '<html><frameset><frame src="f/sheet001.htm"></frameset></html>',
    "no table": "<html><p>Please log in</p></html>",
    "XML or JSON": "<trucks><truck>A</truck></trucks>",
    "JSON": '[{"truck": "A"}]',
    "defines entities": xml_2003("").replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>'),
    "cut off": xml_2003(xml_rows(CLEAN))[:-40],
    "Several sheets": xml_2003(xml_rows(CLEAN), xml_rows(CLEAN)),
    "100,000 rows": xml_2003('<Row ss:Index="999999999"/>'),
    "1,000 columns": "<table><td colspan=999999999>a<td>b",
    "too many rows and columns": "<table><td colspan=999 rowspan=99999>a",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_cannot_be_read_is_told_why(cause):
    with pytest.raises(Refusal, match=cause):
        load(REFUSED[cause])


def test_a_page_that_stops_early_is_noted():
    assert "cut off" in load(PAGE[:-12]).notes[0]


def test_mutated_markup_yields_only_cells_or_messages():
    rng, outcomes = random.Random(1), set()
    for _ in range(600):
        try:
            outcomes.add(
                bool(load(mutated(rng, sample(rng.choice(["web-page.xls", "xml-2003.xls"])))).grid)
            )
        except Refusal:
            outcomes.add("refused")
    assert outcomes >= {True, "refused"}
