"""A name that the system forbids is refused before anything is booked."""

import os
from pathlib import Path

import pytest

TOO_LONG = "x" * 300 + ".csv"


@pytest.mark.parametrize("name", [TOO_LONG, *["plan?.csv"] * (os.name == "nt")], ids=len)
def test_a_forbidden_name_that_passes_for_missing_books_nothing(
    run, rosters, desk, tmp_path, monkeypatch, name
):
    # As on Windows, these never raise.
    monkeypatch.setattr(Path, "exists", lambda path: os.path.exists(path))  # noqa: PTH110
    monkeypatch.setattr(Path, "is_symlink", lambda path: os.path.islink(path))  # noqa: PTH114
    ran = run("plan", rosters / "three-trucks.csv", "--book", "--out", tmp_path / name)
    assert ran.code == 1
    assert f"Cannot write {tmp_path / name}" in ran.err
    assert not desk.has_ledger
    assert not list(tmp_path.glob("*.csv"))
