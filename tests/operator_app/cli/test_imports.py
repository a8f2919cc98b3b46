"""Commands load only the libraries that they need."""

import subprocess
import sys

import pytest

HEAVY = {
    "sqlalchemy",
    "alembic",
    "highspy",
    "numpy",
    "python_calamine",
    "xlsxwriter",
    "PySide6",
    "psutil",
}


def loaded_by(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "operator_app", *map(str, arguments)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    return HEAVY & {line.rpartition("|")[2].strip().partition(".")[0] for line in lines}


@pytest.mark.parametrize("plans", [False, True])
def test_help_and_a_plan_without_a_ledger_load_no_heavy_library(rosters, plans):
    assert loaded_by(*(["plan", rosters / "three-trucks.csv"] if plans else ["--help"])) == set()


def test_a_plan_beside_a_ledger_loads_only_sqlalchemy(rosters, desk):
    desk.save_terms(desk.terms())
    assert loaded_by("plan", rosters / "three-trucks.csv") == {"sqlalchemy"}
