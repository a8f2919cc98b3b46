"""Statements of called bookings and of cut trips, on paper and signed."""

import json
from collections import Counter
from dataclasses import replace
from decimal import Decimal

import pytest

from core.gate.departures import called_alone
from core.models import MODELS
from core.watch import Watch
from operator_app.desk import accounts
from operator_app.desk.checking import check_statements
from operator_app.files.writing.signed_statement import signed_statement_bytes
from operator_app.reports.ledger_report import booking_status
from operator_app.reports.statement_trips import printed_trips
from tests.amending_tools import READY_MIN, book, book_as, rows_of
from tests.fleets import terms_with, trips_of
from tests.histories import GateHistory
from tests.ledger_tools import problems
from tests.signed_statements import KEY, MARCH, signed_again

TERMS = terms_with(wait_cost_per_min=Decimal("0.6"))


def signed_files(statements):
    return [json.loads(signed_statement_bytes(each, KEY)) for each in statements]


def checked(files, folder):
    paths = [folder / f"{number}.json" for number in range(len(files))]
    for path, file in zip(paths, files, strict=True):
        path.write_text(json.dumps(file))
    return check_statements(paths, None, Watch())


def closed(desk):
    accounts.settle(desk, MARCH, close=True)
    return accounts.statements(desk, MARCH, None, Watch())


def call_stable_pair(desk, drive_left_min):
    """Both wait five minutes, at 0.60 a minute."""
    rows = [replace(row, drive_left_min=drive_left_min) for row in rows_of("AB")]
    stable = MODELS["stable"]
    group = stable.group_by_hand(trips_of(rows, TERMS), READY_MIN + 5, None)
    book_as(desk, stable.departure(replace(group, called=True)))


def call_alone(desk):
    (trip,) = trips_of(rows_of("A"), TERMS)
    book_as(desk, called_alone(trip, READY_MIN + 5, MODELS["even-out"]))


def test_every_statement_of_a_history_with_the_gate_passes(tmp_path):
    seen = Counter()
    for seed in range(4):
        history = GateHistory(tmp_path / f"{seed}.sqlite", seed)
        assert problems(history.desk.database.path) == [], f"seed {seed}"
        found = checked(signed_files(history.statements()), tmp_path)
        assert found.problems == [], f"seed {seed}"
        seen += history.seen
        for line in (line for _, document in found.documents for line in document.lines):
            if line.called:
                seen[line.model] += 1
                seen["loss alone"] += not line.legs and line.booked_net < 0
            if line.whole_km:
                seen["cut", line.made, line.called] += 1
    wanted = [*MODELS, "loss alone", "merger", "parting", "chained parting"]
    wanted += ["parting after a closing", ("cut", "by hand", False)]
    wanted += [("cut", made, call) for made in ("planned", "corrected") for call in (True, False)]
    assert [kind for kind in wanted if not seen[kind]] == []


def test_a_plain_line_has_no_new_field_and_no_empty_destination(desk):
    book(desk, "AB")
    statement = closed(desk)[1]
    (file,) = signed_files([statement])
    assert {"called", "whole_km"}.isdisjoint(file["statement"]["lines"][0])
    assert printed_trips(statement, Watch()).table.rows[0][1].startswith("Follower. Even out")


def test_a_wait_in_vain_shows_and_cannot_be_dropped(desk, tmp_path):
    call_alone(desk)
    (booking,) = accounts.bookings(desk, None)
    assert booking_status(booking) == "called at the gate; waited 5 min in vain, a loss of 3.00"
    accounts.settle(desk, MARCH, close=True)
    (statement,) = accounts.statements(desk, MARCH, "Alfa", Watch())
    (row,) = printed_trips(statement, Watch()).table.rows
    assert row[1] == "Alone. Waited 5 min in vain, a loss of 3.00."
    (file,) = signed_files([statement])
    assert (file["format"], checked([file], tmp_path).problems) == (1, [])
    file["statement"]["lines"][0]["wait_cost"] = "0.00"
    assert "a wait cost of 0.00" in checked([signed_again(file)], tmp_path).problems[0]


@pytest.mark.parametrize(("minutes", "net", "file_format"), [(3, "-1.95", 2), (75, "23.25", 1)])
def test_only_a_stable_call_below_zero_needs_format_2(desk, tmp_path, minutes, net, file_format):
    call_stable_pair(desk, minutes)
    files = signed_files(closed(desk))
    found = checked(files, tmp_path)
    assert found.problems == []
    assert [file["format"] for file in files] == [file_format, file_format]
    assert [str(document.lines[0].booked_net) for _, document in found.documents] == [net, net]


def test_a_reversed_call_reads_as_reversed_first(desk):
    call_stable_pair(desk, None)
    accounts.reverse(desk, 1, "never left")
    (booking,) = accounts.bookings(desk, None)
    assert booking_status(booking) == "reversed: never left; called at the gate"


def test_a_stable_call_must_be_split_equally(desk, tmp_path):
    call_stable_pair(desk, 75)
    one, other = signed_files(closed(desk))
    one["statement"]["lines"][0] |= {"free_wait_min": 5, "wait_cost": "0.00"}
    (problem,) = checked([signed_again(one), other], tmp_path).problems
    assert "net from 23.25 to 26.25" in problem


def test_a_cut_must_be_short_of_the_whole_distance(desk, tmp_path):
    call_stable_pair(desk, 75)
    statement = closed(desk)[0]
    assert "no farther than km 100 of 200" in printed_trips(statement, Watch()).table.rows[0][1]
    (file,) = signed_files([statement])
    (line,) = file["statement"]["lines"]
    assert (line["distance_km"], line["whole_km"]) == ("100", "200")
    line["whole_km"] = "90"
    assert "drives only 90 km" in checked([signed_again(file)], tmp_path).problems[0]
