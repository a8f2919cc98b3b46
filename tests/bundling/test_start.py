"""A bundle's Python reads none of the PYTHON variables, so the bundle must."""

import io
import sys

import pytest

from bundling import start
from operator_app.cli.main import app, main


@pytest.mark.parametrize(("setting", "name"), [("1", "Щука"), ("0", "Shchuka"), ("", "Shchuka")])
def test_pythonutf8_gives_exact_names_in_a_pipe(monkeypatch, write, setting, name):
    roster = write("truck,company,ready\nA,Щука,08:00\n")
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setenv("PYTHONUTF8", setting)
    monkeypatch.setattr(sys, "stdout", pipe)
    monkeypatch.setattr(sys, "argv", ["platoon-desk", "plan", str(roster)])
    monkeypatch.setattr(app, "registered_commands", list(app.registered_commands))
    monkeypatch.setattr("operator_app.__main__.start", main)
    with pytest.raises(SystemExit) as stopped:
        start.main()
    assert stopped.value.code == 0
    assert name.encode() in pipe.buffer.getvalue()
