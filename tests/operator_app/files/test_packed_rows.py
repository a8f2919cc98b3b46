"""Wholly quoted lines, and CSV pasted into one column."""

import pytest

from tests.operator_app.files.sheet_tools import CLEAN, load, sample, workbook


@pytest.mark.parametrize("name", ["rows-in-quotes.csv", "one-column.xlsx"])
def test_the_samples(name):
    assert load(sample(name)).grid == CLEAN


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("quoted", [range(5), [0], [2], range(1, 5)])
def test_any_lines_may_be_wholly_quoted(separator, quoted):
    lines = [separator.join(row) for row in CLEAN]
    lines[2] = lines[2].replace("Boreal Trans", f'"Boreal{separator} Trans"')
    text = "\n".join(
        '"' + line.replace('"', '""') + '"' if n in quoted else line for n, line in enumerate(lines)
    )
    assert load(text).grid == [
        *CLEAN[:2],
        ["DEF 456", f"Boreal{separator} Trans", "08:02", "Hamburg"],
        *CLEAN[3:],
    ]


def test_a_pasted_column_is_found_under_a_title_on_a_later_sheet():
    pasted = [["Monday"], [], *([None, ";".join(row)] for row in CLEAN)]
    assert load(workbook(Notes=[["Call first"]], List=pasted)).grid == [["Monday"], [], *CLEAN]


def test_lines_without_a_header_are_split_too():
    assert load("\n".join(f'"{",".join(row)}"' for row in CLEAN[1:])).grid == CLEAN[1:]


def test_a_code_fence_is_no_row():
    assert load("```csv\r\n" + sample("clean.csv").decode() + "```\r\n").grid == [[], *CLEAN]


def test_a_comment_with_a_comma_stays_whole():
    assert load('truck,company,ready\nA,X,8:00\n"Late, it seems"\n').grid[2] == ["Late, it seems"]


def test_a_line_that_the_spreadsheet_cut_at_a_decimal_comma_is_not_planned(run, write):
    book = workbook(List=[["truck;company;ready;distance;destination"], ["A;X;8:00;12", "5;Lund"]])
    ran = run("plan", write(book))
    assert ran.code == 1
    assert "Row 2 has 6 cells under 5 headers" in ran.err
