"""A command asks only where somebody can answer."""

import os
import sys
from types import SimpleNamespace

import pytest

CLOSE_EARLY = ("settle", "--from", "2090-03-01", "--to", "2090-03-31", "--close", "--json")


@pytest.fixture(autouse=True)
def _a_ledger(run, write):
    assert run("plan", write("truck,company,ready\nA,Alfa,08:00\n"), "--book").code == 0


def test_a_script_with_no_input_closes_a_period_unasked(run, monkeypatch):
    with open(os.devnull) as nothing:  # noqa: PTH123
        monkeypatch.setattr(sys, "stdin", nothing)
        assert run(*CLOSE_EARLY).json["closed"]


@pytest.mark.parametrize("is_console", [True, False])
def test_on_windows_only_a_console_is_asked(run, monkeypatch, is_console):
    device = SimpleNamespace(isatty=lambda: True, fileno=lambda: 0)
    windows = SimpleNamespace(**vars(sys) | {"platform": "win32", "stdin": device})
    kernel = SimpleNamespace(GetConsoleMode=lambda *_: is_console)
    asked = []
    monkeypatch.setattr("operator_app.cli.terminal.sys", windows)
    monkeypatch.setattr("ctypes.windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=int))
    monkeypatch.setattr("typer.confirm", lambda question, **_: asked.append(question))
    assert run(*CLOSE_EARLY).json["closed"]
    assert asked == ["Close it for good?"] * is_console
