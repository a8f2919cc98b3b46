"""What a statement's files must hold, and what they must not."""

import json
import re
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest

from core.models import MODELS
from core.plans import Plan, Verdict, in_time_order
from core.roster import Row
from core.solvers.task import Group
from core.statements.issuing import Details, Parties
from core.terms import OwnTerms
from core.trips import price_steps
from core.watch import Watch
from operator_app.desk import accounts
from operator_app.files.writing import exports, statement_files
from tests.fleets import EIGHT, trips_of
from tests.operator_app.files.test_exports import cells_of, pages_of, words_in
from tests.road_bookings import TREE, book_every_model, road_plan
from tests.signed_statements import KEY, MARCH

pytestmark = pytest.mark.usefixtures("qapp")
EVERY_FORMAT = (*exports.STATEMENT_FORMATS, ".json")


def book(desk, rows, terms, model):
    """Lined up by hand, so that no solver decides who drives with whom."""
    trips = trips_of(rows, terms, desk.register(rows))
    group = Group(tuple(trips), EIGHT)
    if model == "market":
        price, step = list(price_steps(trips[0].route, terms).items())[1]
        group = Group(group.trips, EIGHT, price, None, step)
    if model == "stable":
        paid = {trip.id: -1000 for trip in trips} | {trips[0].id: 1000 * (len(trips) - 1)}
        group = Group(group.trips, EIGHT, None, paid)
    platoon = MODELS[model].departure(group)
    accounts.book_plan(desk, Plan(model, "best", 0, terms, in_time_order([platoon]), Verdict()))
    return platoon


def written(desk, company, folder, suffixes):
    made = accounts.statements(desk, MARCH, company, Watch())
    files = statement_files.files_for(folder, made, suffixes, [])
    files.write(KEY, None, Watch())
    return files


def test_the_first_page_is_enough_to_pay_from(desk, tmp_path):
    book_every_model(desk, 0)
    accounts.settle(desk, MARCH, close=True)
    payer, payee = sorted(accounts.statements(desk, MARCH, None, Watch()), key=lambda s: s.total)
    parties = Parties(
        "Port <b>North</b>",
        Details("Quay 1\n231 45 Trelleborg", "SE556036079301"),
        {payee.company_id: Details(iban="SE4550000000058398257466", bic="ESSESESS")},
    )
    ((_, reference, _),) = payee.transfers_due
    amount = f"{Decimal(payee.total) / 100:.2f}"
    wanted = [
        *("Port <b>North</b>", "Quay 1", "231 45 Trelleborg", "SE556036079301", "Address missing"),
        *(f"20260301-20260331-{payer.company_id}", "2026-03-01 to 2026-03-31"),
        *(str(payer.issue.issued_on), str(payer.issue.due_on), payer.settlement.seal),
        *("You pay", amount, payee.company, "SE45 5000 0000 0583 9825 7466", "ESSESESS"),
        *("not a VAT invoice", "never drove with", "Stable payments", "0123 4567 89ab cdef"),
    ]
    for suffix in exports.STATEMENT_FORMATS:
        path = tmp_path / f"s{suffix}"
        exports.write_statement(
            path, replace(payer, parties=parties), Watch(), "0123456789abcdef" * 2
        )
        words = pages_of(path)[0] if suffix == ".pdf" else words_in(path)
        assert [each for each in wanted if each not in words] == []
        assert reference in words.replace(" ", "")
        assert "DRAFT" not in words
    workbook = openpyxl.load_workbook(tmp_path / "s.xlsx")
    assert "SE45 5000 0000 0583 9825 7466" in [
        cell for row in workbook.active.values for cell in row
    ]
    *gross, total = (round(100 * row[-1]) for row in list(workbook["Gross amounts"].values)[1:])
    assert len(gross) == 2
    assert sum(gross) == total == payer.total


def test_a_draft_says_so_on_every_page_and_has_no_number(desk, tmp_path):
    accounts.book_plan(desk, road_plan(desk, 0, "even-out"))
    pdf, xlsx = written(desk, "Company 1", tmp_path, [".pdf", ".xlsx"]).written
    assert all("DRAFT" in page for page in pages_of(pdf))
    assert "DRAFT" in words_in(xlsx)
    assert "20260301-" not in words_in(pdf) + words_in(xlsx)


def test_every_partner_in_a_long_platoon_is_named(desk, tmp_path):
    rows = [
        Row(
            id=n, truck=f"T{n:03}", company=f"C{min(n, 1)}", ready_min=EIGHT, destination="Göteborg"
        )
        for n in range(70)
    ]
    book(desk, rows, TREE, "cooperative")
    for path in written(desk, "C0", tmp_path, exports.STATEMENT_FORMATS).written:
        words = words_in(path)
        assert [row.truck for row in rows if row.truck not in words] == []
        assert " more" not in words
    assert ["Long platoons"] in cells_of(path.with_suffix(".csv"))


@pytest.mark.parametrize("model", MODELS)
def test_no_file_holds_another_companys_costs_ready_times_or_onward_road(desk, tmp_path, model):
    theirs = OwnTerms(
        leader_saving=Decimal("77.71"),
        follower_saving=Decimal("888.83"),
        wait_cost_per_min=Decimal("0.37"),
    )
    ours = Row(id=1, truck="A", company="Ours", ready_min=EIGHT, destination="Göteborg")
    rows = [ours] + [
        Row(
            id=n,
            truck=f"B{n}",
            company="Theirs",
            ready_min=EIGHT - 7,
            destination="Stockholm",
            own=theirs,
        )
        for n in (2, 3)
    ]
    platoon = book(desk, rows, TREE, model)
    accounts.settle(desk, MARCH, close=True)
    secrets = ["77.71", "888.83", "0.37", "2.59", "07:53", "Stockholm", "Jönköping", "660"]

    def found(company, secrets):
        for path in written(desk, company, tmp_path, EVERY_FORMAT).written:
            is_json = path.suffix == ".json"
            text = str(json.loads(path.read_text())) if is_json else words_in(path)
            assert "Ours" in text
            assert "Theirs" in text
            text = text.replace("Europe/Stockholm", "")
            # Not as a part of a hash or of a longer number.
            yield {
                s for s in secrets if re.search(rf"(?<![0-9a-f.]){re.escape(s)}(?![0-9a-f])", text)
            }

    amounts = [f"{s.saving / 100:.2f}" for s in platoon.seats if s.trip.company == "Theirs"]
    assert list(found("Ours", secrets + amounts)) == [set()] * len(EVERY_FORMAT)
    # The same search does find them in their owner's files.
    assert all(
        each >= {"2.59", "Stockholm", *amounts} for each in found("Theirs", secrets + amounts)
    )


def test_a_signed_file_too_large_to_check_is_named(desk, tmp_path, monkeypatch):
    accounts.book_plan(desk, road_plan(desk, 0, "even-out"))
    accounts.settle(desk, MARCH, close=True)
    files = written(desk, "Company 1", tmp_path, [".json"])
    assert files.size_warning() == ""
    monkeypatch.setattr(statement_files, "MAX_BYTES", files.written[0].stat().st_size - 1)
    assert "Company 1.json" in written(desk, "Company 1", tmp_path, [".json"]).size_warning()
