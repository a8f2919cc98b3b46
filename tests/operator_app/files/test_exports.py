import csv
import json
import os
import subprocess
import sys
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pypdf
import pytest

from core.errors import Refusal
from core.models import MODELS
from core.planner import make_plan
from core.terms import OwnTerms
from core.times import minute_of
from core.watch import Watch
from operator_app.desk.rosters import load_roster
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import open_source
from operator_app.files.writing import exports
from operator_app.files.writing.slips import slips_paper
from tests.fleets import random_rows, random_trips, terms_with
from tests.ledger_tools import busy_ledger

pytestmark = pytest.mark.usefixtures("qapp")
NAMES = ["=1+1", "<b>x</b>", "[red]", "1E5", "Łódź", "00417", "@a", "+46 7", "<r>y</r>", 'a"b;c,d']
MARCH = "--from", "2026-03-05", "--to", "2026-03-31"


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def cells_of(path):
    if path.suffix == ".csv":
        return list(csv.reader(path.read_text("utf-8-sig").splitlines()))
    return [list(row) for sheet in openpyxl.load_workbook(path) for row in sheet.values]


def words_in(path):
    if path.suffix == ".pdf":
        return " ".join(pages_of(path))
    return " ".join(
        f"{cell:.2f}" if isinstance(cell, float) else str(cell)
        for row in cells_of(path)
        for cell in row
    )


@pytest.fixture
def odd_roster(tmp_path):
    rows = [
        replace(row, truck=name, company=name, destination="=2+2")
        for row, name in zip(random_rows(1, len(NAMES), span_min=2), NAMES, strict=True)
    ]
    exports.write_roster(tmp_path / "odd.csv", rows, "Europe/Stockholm")
    return tmp_path / "odd.csv"


@pytest.mark.parametrize("suffix", exports.ROSTER_FORMATS)
def test_an_exported_roster_imports_again_unchanged(tmp_path, desk, suffix):
    rows = random_rows(2, 60, mixed=True, routes=3)
    rows[: len(NAMES)] = (replace(r, truck=n, company=n) for r, n in zip(rows, NAMES, strict=False))
    awkward = "2026-10-25 02:30+02:00", "2026-10-25 02:30+01:00", "2026-03-03 00:00+01:00"
    for index, moment in enumerate(awkward, 20):
        own = OwnTerms(consumption_l_per_100km=Decimal("31.125"))
        ready_min = minute_of(datetime.fromisoformat(moment))
        rows[index] = replace(rows[index], ready_min=ready_min, own=own, score=None)
    rows = [replace(row, id=number) for number, row in enumerate(rows, 2)]
    path = tmp_path / f"roster{suffix}"
    exports.write_roster(path, rows, "Europe/Stockholm")
    again = load_roster(open_source(path), ImportOptions(date(2030, 1, 1)), terms_with(), desk)
    assert again.reading.rows == rows


@pytest.mark.parametrize("suffix", exports.ROSTER_FORMATS)
@pytest.mark.parametrize("model", ["even-out", "score"])
def test_an_exported_plan_is_a_roster_for_the_same_plan(run, tmp_path, suffix, model):
    roster, out = tmp_path / "in.csv", tmp_path / f"plan{suffix}"
    exports.write_roster(roster, random_rows(3, 20, mixed=True, routes=2), "Europe/Stockholm")
    first = run("plan", roster, "--model", model, "--json", "--out", out).json
    assert run("plan", out, "--model", model, "--json").json == first


def test_the_template_has_every_column_and_is_not_overwritten(run, tmp_path):
    assert run("template", tmp_path / "blank.xlsx").code == 0
    assert len(cells_of(tmp_path / "blank.xlsx")[0]) == 13
    assert run("plan", tmp_path / "blank.xlsx", "--json").json["departures"] == []
    assert run("template", tmp_path / "blank.xlsx").code == 1


def test_a_workbook_holds_real_numbers_and_dates(run, rosters, tmp_path):
    run("plan", rosters / "three-trucks.csv", "--out", tmp_path / "plan.xlsx")
    first = dict(zip(*cells_of(tmp_path / "plan.xlsx")[:2], strict=True))
    assert first["Leaves"] == datetime(2026, 3, 2, 8, 4)
    assert (first["Truck"], first["Payment"], first["Net"]) == ("A", 70, 30)


def test_the_json_file_is_the_printed_plan(run, rosters, tmp_path):
    printed = run("plan", rosters / "three-trucks.csv", "--json", "--out", tmp_path / "p.json").json
    assert json.loads((tmp_path / "p.json").read_text()) | {"booking_ids": []} == printed


def test_names_stay_text_everywhere(run, odd_roster, tmp_path):
    printed = run("plan", odd_roster, "--book").out
    assert all(name in printed for name in NAMES)
    for suffix in exports.STATEMENT_FORMATS:
        plan, statement = tmp_path / f"plan{suffix}", tmp_path / f"statement{suffix}"
        run("plan", odd_roster, "--out", plan)
        assert [name for name in NAMES if name not in words_in(plan)] == []
        for name in NAMES:
            day = "--from", "2026-03-02", "--to", "2026-03-02"
            run("statement", name, *day, "--out", statement)
            assert f"Statement for {name}" in words_in(statement)
    for name in ("plan", "statement"):
        book = openpyxl.load_workbook(tmp_path / f"{name}.xlsx")
        assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
        cells = [cell for row in cells_of(tmp_path / f"{name}.csv") for cell in row]
        assert [cell for cell in cells if cell.startswith(("=", "+", "@"))] == []


def test_a_long_board_repeats_its_header_and_lists_every_truck(tmp_path):
    trips = random_trips(1, 300, terms_with(), span_min=3)
    exports.write_plan(tmp_path / "b.pdf", make_plan(trips, terms_with(), "even-out"), [], Watch())
    pages = pages_of(tmp_path / "b.pdf")
    assert len(pages) > 4
    for number, page in enumerate(pages, 1):
        assert "Place Truck Company Ready" in page
        assert f"Page {number} of {len(pages)}" in page
    words = " ".join(pages).split()
    assert all(words.count(trip.truck) == 1 for trip in trips)


def test_each_driver_gets_a_slip(tmp_path):
    trips = random_trips(1, 3, terms_with(), span_min=0)
    plan = make_plan(trips, terms_with(), "even-out")
    leader, second, third = plan.departures[0].trips
    (tmp_path / "s.pdf").write_bytes(slips_paper(plan, {third.id}).pdf_bytes(Watch()))
    (page,) = pages_of(tmp_path / "s.pdf")
    saves = "Your company saves about 105.00 SEK on fuel."
    assert f"Behind {second.truck} {saves} Your company is billed 35.00 SEK." in page
    assert leader.truck not in page


def test_a_pdf_needs_no_display(rosters, tmp_path):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    command = "plan", rosters / "three-trucks.csv", "--out", tmp_path / "b.pdf"
    subprocess.run(
        [sys.executable, "-m", "operator_app", *command],
        env={name: value for name, value in os.environ.items() if name not in unset},
        check=True,
    )
    assert "Leads" in pages_of(tmp_path / "b.pdf")[0]


def test_a_failed_write_leaves_the_old_file_and_no_scraps(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "r.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(Refusal, match=r"Cannot write .*r\.csv: No space left"):
        exports.write_roster(tmp_path / "r.csv", random_rows(0, 3), "UTC")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("r.csv", "old")]


def test_a_plan_is_written_and_booked_or_neither(run, rosters, tmp_path, desk):
    roster = rosters / "three-trucks.csv"
    for out in ("plan.doc", "missing/plan.csv", "x" * 300 + ".csv"):
        assert run("plan", roster, "--book", "--out", tmp_path / out).code == 1
    assert not desk.has_ledger
    run("plan", roster, "--book")
    assert run("plan", roster, "--book", "--out", tmp_path / "again.csv").code == 1
    assert not (tmp_path / "again.csv").exists()


@pytest.mark.parametrize("days", [MARCH, ("--from", "2026-03-01", "--to", "2026-03-04")])
def test_a_statements_lines_add_up_to_its_total_which_equals_settle(run, desk, tmp_path, days):
    busy_ledger(desk.path)
    settled = run("settle", *days, "--json").json
    assert any(Decimal(each["payment"]) for each in settled["balances"])
    for balance in settled["balances"]:
        for suffix in exports.STATEMENT_FORMATS:
            out = tmp_path / f"s{suffix}"
            assert run("statement", balance["company"], *days, "--out", out).code == 0
            assert settled["seal"] in words_in(out)
        header, *rows = cells_of(tmp_path / "s.csv")
        *lines, total = (Decimal(row[header.index("Payment")]) for row in rows[: rows.index([])])
        assert sum(lines) == total == Decimal(balance["payment"])


def test_a_closed_periods_statement_never_changes(run, desk, tmp_path):
    busy_ledger(desk.path)
    command = "statement", "company 1", "--from", "2026-03-01", "--to", "2026-03-04", "--out"
    run(*command, tmp_path / "before.csv")
    for booking in run("history", "--json").json["bookings"]:
        run("reverse", booking["id"], "--reason", "test")
    desk.save_companies([], {"Company 1": "Other"})
    run(*command, tmp_path / "after.csv")
    assert cells_of(tmp_path / "after.csv") == cells_of(tmp_path / "before.csv")


@pytest.mark.parametrize("model", MODELS)
def test_a_statement_holds_no_other_companys_own_costs(run, write, tmp_path, model):
    roster = write(
        "truck,company,ready,leader_saving,follower_saving,wait_cost_per_min,score\n"
        "A,Ours,2026-03-05 08:02,1.11,122.22,3,1.5\n"
        "B,Theirs,2026-03-05 08:02,7.77,188.88,9.99,0\n"
        "C,Theirs,2026-03-05 08:01,7.77,188.88,9.99,0\n"
    )
    run("plan", roster, "--model", model, "--book")
    for suffix in exports.STATEMENT_FORMATS:
        run("statement", "ours", *MARCH, "--out", tmp_path / f"s{suffix}")
        words = words_in(tmp_path / f"s{suffix}")
        assert "Theirs" in words
        assert [cost for cost in ("7.77", "188.88", "9.99") if cost in words] == []
    if model == "score":
        assert ["A", "1.500000", "1.166667"] in cells_of(tmp_path / "s.csv")


def test_file_names_for_statements_are_safe_and_distinct():
    names = exports.statement_names(["A/B", "a:b", "../x"], "2026-03", ".pdf")
    assert list(names.values()) == [
        "Statement 2026-03 A_B.pdf",
        "Statement 2026-03 a_b (2).pdf",
        "Statement 2026-03 ___x.pdf",
    ]
