"""A longer time limit is advised only where it could help."""

from dataclasses import replace

import pytest

from core.planner import make_plan
from operator_app.reports.plan_report import warnings
from tests.fleets import random_trips, terms_with

TERMS = terms_with()


@pytest.mark.parametrize(("bound_percent", "is_advised"), [(100.5, False), (102, True)])
def test_a_plan_within_one_percent_gets_no_advice_to_search_longer(bound_percent, is_advised):
    plan = make_plan(random_trips(1, 8, TERMS), TERMS, "cooperative")
    bound = round(plan.upper_bound * bound_percent / 100)
    warning = warnings(replace(plan, cut_short=True, upper_bound=bound))[-1]
    assert "cut short" in warning
    assert ("longer time limit" in warning) == is_advised
