"""No statement that a terminal honestly signed may fail the check."""

import shutil
from collections import Counter
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest

from core.models import MODELS
from core.periods import Period
from core.planner import make_plan
from core.statements.cross_check import check_together
from core.terms import OwnTerms
from core.times import MINUTES_PER_DAY
from core.watch import Watch
from operator_app.desk import accounts
from operator_app.desk.checking import check_statements
from operator_app.desk.desk import Desk
from operator_app.files.writing.signed_statement import signed_statement_bytes
from tests.amending_tools import book, rows_of
from tests.fleets import EIGHT, terms_with, trips_of
from tests.histories import History
from tests.ledger_tools import EVER, day, planned
from tests.signed_statements import KEY, MARCH

TESTS = Path(__file__).parents[2]


def checked(statements, folder):
    paths = [folder / f"{number}.json" for number in range(len(statements))]
    for path, statement in zip(paths, statements, strict=True):
        path.write_bytes(signed_statement_bytes(statement, KEY))
    return check_statements(paths, None, Watch())


def closed(desk, period, company=None):
    accounts.settle(desk, period, close=True)
    return accounts.statements(desk, period, company, Watch())


def test_statements_that_an_earlier_release_signed_pass(run):
    """A waited three minutes for B, and was then corrected to have left alone."""
    paths = sorted((TESTS / "statements").glob("*.json"))
    assert len(paths) == 2
    result = run("check", *paths, "--json").json
    assert (result["problems"], result["notes"]) == ([], [])


@pytest.mark.parametrize("name", ["format-1.db", "format-2.db"])
def test_statements_from_the_ledger_of_an_earlier_release_pass(name, tmp_path):
    desk = Desk(shutil.copy(TESTS / "ledgers" / name, tmp_path / "old.sqlite"))
    statements = closed(desk, Period(day(3), EVER.last))
    assert statements
    assert checked(statements, tmp_path).problems == []


def test_every_statement_of_any_history_passes(tmp_path):
    seen = Counter()
    for seed in range(5):
        history = History(tmp_path / f"{seed}.sqlite", seed)
        found = checked(history.statements(), tmp_path)
        assert found.problems == [], f"seed {seed}"
        documents = [document for _, document in found.documents]
        for one, other in combinations(documents, 2):
            # Without the statements of earlier days, a late booking there looks like a jump.
            problems = [each for each in check_together([one, other]) if "opens at" not in each]
            assert problems == [], f"seed {seed}"
        seen += history.seen
        for line in (line for document in documents for line in document.lines):
            seen[line.model, line.made] += 1
            seen["several legs"] += len(line.legs) > 1
            seen["alone after a wait"] += not line.legs and line.wait_min > line.free_wait_min
            seen["past midnight"] += line.trucks[0].ticket_date < line.left.date()
    wanted = [(model, made) for model in MODELS for made in ("planned", "by hand", "corrected")]
    for kind in ("reversal", "correction", "chained correction"):
        wanted += [kind, f"{kind} after a closing"]
    wanted += ["merger", "booked again", "several legs", "alone after a wait", "past midnight"]
    assert [kind for kind in wanted if not seen[kind]] == []


def test_a_late_booking_on_earlier_days_explains_a_jump_in_scores(desk, tmp_path):
    early, middle, late = (Period(day(n), day(n)) for n in range(3))
    book(desk, "AB", "score", 1)
    statements = closed(desk, middle, "Alfa")
    book(desk, "AB", "score", 0)
    book(desk, "AB", "score", 2)
    statements += closed(desk, late, "Alfa")
    (problem,) = checked(statements, tmp_path).problems
    assert "add the statement for those days" in problem
    found = checked(statements + closed(desk, early, "Alfa"), tmp_path)
    assert found.problems == []
    assert "opens at" in found.notes[0]


def test_a_wait_of_a_whole_day_passes_where_the_clocks_go_forward(desk, tmp_path):
    """From 23:30 on 28 March it ends at 00:30 on the 30th."""
    ready_min = EIGHT + 26 * MINUTES_PER_DAY + 15 * 60 + 30
    own = OwnTerms(max_wait_min=MINUTES_PER_DAY, free_wait_min=MINUTES_PER_DAY)
    first, second = rows_of("AB")
    rows = [
        replace(first, ready_min=ready_min, own=own),
        replace(second, ready_min=ready_min + MINUTES_PER_DAY),
    ]
    accounts.book_plan(desk, planned(desk, rows))
    found = checked(closed(desk, MARCH), tmp_path)
    (line,) = found.documents[0][1].lines
    assert {(line.left.date() - each.ticket_date).days for each in line.trucks} == {0, 2}
    assert found.problems == []


def test_yesterdays_trucks_planned_from_now_pass_with_a_note(desk, tmp_path):
    terms = terms_with()
    trips = [trip.from_now(EIGHT + 40 * 60) for trip in trips_of(rows_of("AB"), terms)]
    accounts.book_plan(desk, make_plan(trips, terms, "even-out"))
    found = checked(closed(desk, MARCH, "Alfa"), tmp_path)
    assert found.problems == []
    assert "ticket from an earlier day" in found.notes[0]
