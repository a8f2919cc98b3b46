import csv

import pytest
from PySide6.QtGui import QColor, QImage

from core.errors import Cancelled
from core.models import MODELS
from core.solvers import price_war
from core.study import Z_95, Setup, random_roster
from core.terms import Terms
from core.watch import Watch
from operator_app.desk.studies import run_study
from operator_app.gui.theme import MODEL_COLOURS
from tests.reference_figures import FIGURES, TRUCKS, tolerance

SMALL = "study", "--runs", "3", "--max-trucks", "4"


def test_compare_gives_each_models_own_plan(run, rosters):
    plans = run("compare", rosters / "three-trucks.csv", "--json").json["plans"]
    assert [plan["model"] for plan in plans] == list(MODELS)
    for plan in plans:
        alone = run("plan", rosters / "three-trucks.csv", "--model", plan["model"], "--json").json
        assert plan | {"booking_ids": []} == alone


def test_compare_marks_a_company_that_does_better_by_itself(run, write):
    roster = write("truck,company,ready\nA,Alfa,8:00\nB,Alfa,8:01\nC,Boreal,9:00\n")
    alfa, boreal = run("compare", roster, "--json").json["companies"]
    assert (alfa["stand_alone"], alfa["worse_off"]) == ("95.00", ["spontaneous"])
    assert (boreal["stand_alone"], boreal["worse_off"]) == ("0.00", [])
    assert "95.00  Spontaneous" in run("compare", roster).out


def test_a_model_that_refuses_is_left_out_and_named(run, rosters, monkeypatch):
    monkeypatch.setattr(price_war, "MAX_COMPARISONS", 1)
    ran = run("compare", rosters / "three-trucks.csv", "--json")
    assert len(ran.json["plans"]) == len(MODELS) - 1
    assert "The market cannot price" in ran.err


def test_compare_takes_an_empty_roster(run, write):
    assert run("compare", write("truck,company,ready\n")).code == 0


def test_the_study_agrees_with_the_reference_figures(run):
    rows = {(r["model"], r["method"], r["trucks"]): r for r in run("study", "--json").json["rows"]}
    assert len(rows) == 5 * 2 * 29
    for series, figures in FIGURES.items():
        for trucks, (utility, followers) in zip(TRUCKS, figures, strict=True):
            row = rows[*series, trucks]
            # Two trucks seldom meet in 50 runs, so the sample understates their spread.
            deviation = max(row["utility_margin"] / Z_95 * 50**0.5, 10 * (trucks == 2))
            assert row["mean_utility"] == pytest.approx(utility, abs=tolerance(deviation, 50, 0.1))
            deviation = max(row["followers_margin"] / Z_95 * 50**0.5, 10 * (trucks == 2))
            if followers is not None:
                allowed = tolerance(deviation, 50, 1)
                assert row["followers_percent"] == pytest.approx(followers, abs=allowed)


def test_the_study_is_the_same_on_any_number_of_cores_and_follows_its_seed():
    setup = Setup(Terms(), runs=12, max_trucks=5)
    once = run_study(setup, Watch(), cores=1)
    assert run_study(setup, Watch(), cores=3) == once
    assert run_study(Setup(Terms(), runs=12, max_trucks=5, seed=1), Watch(), cores=1) != once


def test_ready_times_fill_the_span():
    assert {trip.ready_min for trip in random_roster(Setup(Terms(), span_min=4), 200, 0)} == {
        *range(5)
    }


@pytest.mark.parametrize("cores", [1, 2])
def test_the_study_reports_progress_and_can_be_cancelled(cores):
    seen = []
    watch = Watch(cancelled=lambda: any(seen), on_progress=seen.append)
    with pytest.raises(Cancelled):
        run_study(Setup(Terms()), watch, cores)
    assert 0 < seen[-1] < 0.1


def test_the_studys_terms_and_span_can_be_changed(run, write):
    terms = write("fuel_price = 30", "terms.toml")
    rows = run(*SMALL, "--span-min", "0", "--terms", terms, "--method", "paper", "--json").json
    four = next(row for row in rows["rows"] if (row["model"], row["trucks"]) == ("even-out", 4))
    assert (four["mean_utility"], four["followers_percent"]) == (157.5, 75)


def test_the_study_is_exported(run, tmp_path):
    rows = run(*SMALL, "--out", tmp_path / "s.csv", "--json").json["rows"]
    saved = csv.DictReader((tmp_path / "s.csv").read_text("utf-8-sig").splitlines())
    assert [float(each["mean_utility"]) for each in saved] == pytest.approx(
        [row["mean_utility"] for row in rows], abs=1e-4
    )
    assert run(*SMALL, "--out", tmp_path / "s.png").code == 0
    image = QImage(tmp_path / "s.png")
    plotted = {image.pixel(x, y) for x in range(0, image.width(), 2) for y in range(20, 450)}
    assert QColor(MODEL_COLOURS["market"]).rgb() in plotted
