import json
import os
from dataclasses import dataclass
from pathlib import Path

import pytest

from operator_app.cli.main import main
from operator_app.desk.desk import Desk

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

ROSTERS = Path(__file__).parent / "rosters"


@pytest.fixture(autouse=True)
def _own_machine(tmp_path, monkeypatch):
    """No test sees the developer's ledger or time zone."""
    monkeypatch.setenv("PLATOON_DESK_DB", str(tmp_path / "ledger.sqlite"))
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: tmp_path / "data")
    monkeypatch.setenv("TZ", "Europe/Stockholm")
    monkeypatch.setattr("tzlocal.get_localzone_name", lambda: "Europe/Stockholm")


@pytest.fixture
def rosters():
    return ROSTERS


@pytest.fixture
def desk(tmp_path):
    """The ledger that commands use by default."""
    return Desk(tmp_path / "ledger.sqlite")


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def run(capsys):
    """Runs `platoon-desk` with these arguments."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(each) for each in arguments])
        return Ran(stopped.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    """Writes a scratch file, and returns its path."""

    def write(content, name="roster.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def operator(qtbot, desk, tmp_path, monkeypatch):
    """Somebody at an open window, at five to eight on 2 March 2026."""
    from tests.window_tools import Operator

    operator = Operator(qtbot, desk, tmp_path, monkeypatch)
    yield operator
    operator.go_home()
