"""Laying out and writing look at Cancel as they go, and leave no file when it is pressed."""

import pytest

from core.errors import Cancelled
from core.planner import make_plan
from core.watch import Watch
from operator_app.desk import accounts
from operator_app.files.writing import exports
from operator_app.files.writing.slips import slips_paper
from tests.fleets import random_rows, trips_of
from tests.ledger_tools import EVER

TRUCKS = 90


@pytest.fixture
def jobs(desk, qapp):
    terms, rows = desk.terms(), random_rows(1, TRUCKS, span_min=2_000)
    plan = make_plan(trips_of(rows, terms), terms, "even-out")
    accounts.book_plan(desk, plan)
    (statement,) = accounts.statements(desk, EVER, "Company 0", Watch())
    return {
        "plan": lambda path, watch: exports.write_plan(path, plan, rows, watch),
        "statement": lambda path, watch: exports.write_statement(path, statement, watch),
        "roster": lambda path, watch: exports.write_roster(path, rows, terms.timezone, watch),
        "slips": lambda _, watch: slips_paper(plan, (), watch),
    }


@pytest.mark.parametrize(
    "name",
    [
        "plan.pdf",
        "plan.xlsx",
        "plan.csv",
        "statement.pdf",
        "statement.xlsx",
        "roster.xlsx",
        "slips.pdf",
    ],
)
def test_a_job_stops_midway_and_writes_nothing(jobs, tmp_path, name):
    (folder := tmp_path / "out").mkdir()
    looks = iter([False] * (TRUCKS // 4))
    with pytest.raises(Cancelled):
        jobs[name.partition(".")[0]](folder / name, Watch(cancelled=lambda: next(looks, True)))
    assert list(folder.iterdir()) == []
