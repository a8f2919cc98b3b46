"""The smoke test passes the program, and fails a broken one."""

import json
import subprocess
import sys

import highspy
import pytest
import typer
from typer.testing import CliRunner

from bundling.smoke import steps
from bundling.smoke.command import smoke_test
from bundling.smoke.trial import Failed, Trial
from operator_app import bundled
from operator_app.cli.main import app
from operator_app.files.reading import child

START = [sys.executable, "-m", "bundling.start"]


class InProcess(Trial):
    """Spares a dozen starts of Python."""

    def run(self, *command, status=0):
        result = CliRunner().invoke(app, command, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.stdout_bytes


@pytest.fixture
def trial(monkeypatch, tmp_path, pytestconfig, qapp):
    monkeypatch.setenv("PYTHONPATH", str(pytestconfig.rootpath))
    monkeypatch.setenv("PLATOON_DESK_DB", str(tmp_path / "ledger.sqlite"))
    monkeypatch.setattr(child, "reader_command", lambda: [*START, bundled.READ_WORKBOOK])
    monkeypatch.chdir(tmp_path)
    return InProcess([], [], tmp_path)


def test_the_steps_pass_with_the_bundles_reader_and_use_highs(trial, monkeypatch):
    runs, run = [], highspy.Highs.run
    monkeypatch.setattr(highspy.Highs, "run", lambda solver: runs.append(1) or run(solver))
    steps.create_ledger(trial)
    steps.import_workbook(trial)
    steps.plan_and_book(trial)
    assert runs
    steps.write_pdf(trial)
    steps.sign_and_check(trial)


@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere there is always a display.")
def test_the_window_step_fails_without_a_display(trial, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    with pytest.raises(Failed, match="there is no display"):
        steps.open_window(Trial([], START, trial.folder))


def test_the_window_plans_the_sample(trial):
    subprocess.run([*START, bundled.TRY_WINDOW, trial.folder], check=True)
    assert json.loads(trial.read("window.json")) == {"faults": [], "planned": 41}


@pytest.mark.parametrize(
    ("program", "complaint"),
    [
        ("import sys; sys.exit('no such module')", "status 1:\nno such module"),
        ("print('hello')", "printed no JSON"),
        ("""print('{"timezone": "UTC"}')""", "expected 'Europe/Stockholm', but found 'UTC'"),
    ],
)
def test_a_broken_program_fails(tmp_path, program, complaint):
    with pytest.raises(Failed, match=complaint):
        steps.create_ledger(Trial([sys.executable, "-c", program], [], tmp_path))


def test_the_operators_ledger_is_never_named_to_the_program(tmp_path, monkeypatch):
    monkeypatch.setenv("PLATOON_DESK_DB", "the-real-one.sqlite")
    program = "import json, os; print(json.dumps(os.environ['PLATOON_DESK_DB']))"
    named = Trial([sys.executable, "-c", program], [], tmp_path).ask("history")
    assert named == str(tmp_path / "ledger.sqlite")


def test_a_failure_names_its_step_and_sets_the_exit_status(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(bundled, "program", lambda name: tmp_path / name)
    with pytest.raises(typer.Exit) as ended:
        smoke_test()
    assert ended.value.exit_code == 1
    assert capsys.readouterr().out.startswith("FAILED  Create a ledger")
