"""The format page's test vectors are what the program gives, and its warning is true."""

import re
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from core.models import MODELS
from core.money import money, points
from core.planner import make_plan
from core.roads.legs import legs_of
from core.roster import Row
from core.solvers.task import Group
from core.terms import OwnTerms
from operator_app.files.signatures import fingerprint, public_key_of, sign, signed_bytes
from operator_app.reports import plan_report
from tests.amending_tools import rows_of
from tests.fleets import EIGHT, terms_with, trips_of
from tests.road_bookings import TREE
from tests.signed_statements import KEY

PAGE = (Path(__file__).parents[2] / "docs" / "statement-format.md").read_text("utf-8")
VECTORS = PAGE.partition("## Test vectors")[2]


def test_the_amounts_of_the_test_vector():
    places = ["Jönköping", "Helsingborg", "Jönköping"]
    rows = [Row(n, f"T{n}", "Alfa", EIGHT, destination=each) for n, each in enumerate(places)]
    trips = trips_of(rows, TREE)
    legs, group = legs_of(trips), Group(tuple(trips), EIGHT, price_step=Decimal("0.4"))
    even, market = (
        [MODELS[name].payments_on(leg, group) for leg in legs] for name in ("even-out", "market")
    )
    computed = {
        "L": [money(leg.leader_saving) for leg in legs],
        "F": [money(leg.follower_saving) for leg in legs],
        "b": [money(leg.middle_bonus) for leg in legs],
        "Even out, the middle truck pays": [money(-even[0][1])],
        "Even out, the last truck pays": [money(-each[-1]) for each in even],
        "Market at a step of 0.4, a follower pays": [money(-each[-1]) for each in market],
        "Score, a follower bound for 335 km gives": [
            points(-MODELS["score"].score_changes_on(leg)[-1]) for leg in legs
        ],
    }
    stated = re.findall(r"^\| (.+?) \| ([\d.]+) \|( [\d.]+)? \|$", VECTORS, re.MULTILINE)
    assert {title: [Decimal(n) for n in cells if n] for title, *cells in stated} == computed


def test_the_signature_of_the_test_vector():
    content, public_key = {"payment": "-52.50", "company": "Åkeri AB"}, public_key_of(KEY)
    assert f"signed bytes  {signed_bytes(content).decode()}\n" in VECTORS
    assert f"public key    {public_key.hex()}\n" in VECTORS
    assert f"fingerprint   {fingerprint(public_key)}\n" in VECTORS
    assert f"signature     {sign(content, KEY).hex()}\n" in VECTORS


def stable_plan(rows):
    return make_plan(trips_of(rows, terms_with()), terms_with(), "stable")


def test_a_stable_pair_reveals_the_partners_gain_and_the_plan_says_so():
    first, second = rows_of("AB")
    plan = stable_plan([first, replace(second, own=OwnTerms(consumption_l_per_100km=Decimal(40)))])
    leader, follower = plan.departures[0].seats
    assert (leader.payment, leader.net + leader.payment) == (6000, follower.saving)
    assert "reveals the partner's gain" in plan_report.warnings(plan)[0]
    assert "reveals the partner's gain" in PAGE


def test_one_companys_own_pair_gives_no_warning():
    rows = [replace(row, company="Alfa") for row in rows_of("AB")]
    assert plan_report.warnings(stable_plan(rows)) == []


def test_choosing_stable_in_the_window_says_so(operator):
    picker = operator.page.picker
    picker.setCurrentIndex(picker.findData("stable"))
    picker.activated.emit(picker.currentIndex())
    operator.settle()
    assert "a pair reveals" in operator.page.model_summary.text()
