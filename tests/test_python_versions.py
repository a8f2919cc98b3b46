"""One range of Python versions is stated everywhere, and `run.py` holds to it."""

import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.specifiers import SpecifierSet

import run as launcher

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
STATED = "Python 3.11 to 3.14"


@pytest.mark.parametrize("minor", range(9, 17))
def test_run_and_pip_accept_the_stated_versions_and_no_others(monkeypatch, minor):
    python = SimpleNamespace(**vars(sys) | {"version_info": (3, minor, 2)})
    monkeypatch.setattr(launcher, "sys", python)
    monkeypatch.setattr(launcher, "prepare_environment", lambda: sys.exit("Setting up"))
    is_stated = 11 <= minor <= 14
    with pytest.raises(SystemExit, match="Setting up" if is_stated else f"{STATED}.*3.{minor}"):
        launcher.main([])
    assert (f"3.{minor}.2" in SpecifierSet(PROJECT["requires-python"])) == is_stated


@pytest.mark.parametrize("page", ["README.md", "docs/install.md"])
def test_the_manual_states_the_same_versions(page):
    assert STATED in (ROOT / page).read_text("utf-8")
