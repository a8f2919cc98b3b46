"""A name that prints as boxes is pointed out."""

import pytest
from PySide6.QtGui import QPdfWriter

from core.watch import Watch
from operator_app.files.writing.missing_fonts import listening, warning_text
from operator_app.files.writing.page_layout import PageLayout, Style

# Unicode keeps these two from ever being characters, so no system has a font for them.
BOXES = "\ufdd0\ufdd1"
ROSTER = "truck,company,ready\nA,{},08:00\nB,Łąka Щука,08:01\nC,Åkeri,08:02\n"
DAY = "2026-03-02"

pytestmark = pytest.mark.usefixtures("qapp")


def test_a_board_is_written_and_its_unprintable_name_is_named_once(run, write, tmp_path):
    roster = write(ROSTER.format(f"Siam{BOXES} {BOXES} Ltd"))
    ran = run("plan", roster, "--out", tmp_path / "board.pdf", "--json")
    assert ran.json["departures"]
    assert (tmp_path / "board.pdf").read_bytes().startswith(b"%PDF")
    assert ran.err.count(f"Siam{BOXES} {BOXES}") == 1
    assert "U+FDD0" in ran.err
    assert "Install a font" in ran.err
    assert "Щука" not in ran.err


def test_a_statement_names_it_once_although_many_lines_hold_it(run, write, tmp_path):
    run("plan", write(ROSTER.format(f"Siam{BOXES}")), "--date", DAY, "--book")
    period = "--from", DAY, "--to", DAY
    ran = run("statement", f"Siam{BOXES}", *period, "--out", tmp_path / "statement.pdf")
    assert ran.code == 0
    _, warning = ran.err.split("No font on this computer")
    assert warning.count(BOXES) == 1


@pytest.mark.parametrize(
    ("company", "file"),
    [("Ωmega\u200d\ufe0f Fra\u0301kt\u00ad", "board.pdf"), (BOXES, "plan.xlsx")],
)
def test_nothing_is_said_where_no_box_is_drawn(run, write, tmp_path, company, file):
    ran = run("plan", write(ROSTER.format(company)), "--out", tmp_path / file)
    assert ran.code == 0
    assert "font" not in ran.err


def test_only_the_pages_that_are_printed_count(tmp_path):
    paper, heard = PageLayout("Slips"), []
    paper.paragraph(f"Behind first{BOXES}, at 08:00", Style(9))
    paper.new_page()
    paper.paragraph(f"Behind (second{BOXES}).", Style(9))
    with listening(heard.append):
        paper.print_on(QPdfWriter(str(tmp_path / "page.pdf")), range(2, 3), Watch())
    assert heard == [{f"second{BOXES}": BOXES[0]}]


def test_a_long_list_is_cut_and_a_shortened_name_is_not_repeated():
    names = {f"ขนส่ง{number:02}": "ข" for number in range(12)} | {"ขน": "ข"}
    lines = warning_text(names).splitlines()
    assert lines[2] == "  U+0E02 THAI CHARACTER KHO KHAI in ขนส่ง00"
    assert lines[10] == "  and 4 more"
