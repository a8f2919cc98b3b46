from statistics import fmean, stdev

import pytest

from core.planner import make_plan
from core.totals import totals
from tests.fleets import random_trips, terms_with
from tests.reference_figures import FIGURES, TRUCKS, tolerance

RUNS = 250


@pytest.mark.parametrize(("model", "method"), FIGURES)
def test_means_agree_with_the_reference_figures(model, method):
    terms = terms_with()
    for trucks, (utility, followers) in zip(TRUCKS, FIGURES[model, method], strict=True):
        rosters = (random_trips(1000 * trucks + run, trucks, terms) for run in range(RUNS))
        sums = [totals(make_plan(each, terms, model, method).departures, terms) for each in rosters]
        utilities = [each.utility / 100 / trucks for each in sums]
        assert fmean(utilities) == pytest.approx(
            utility, abs=tolerance(stdev(utilities), RUNS, 0.1)
        )
        if followers is not None:
            shares = [100 * each.followers / trucks for each in sums]
            assert fmean(shares) == pytest.approx(followers, abs=tolerance(stdev(shares), RUNS, 1))
