"""An everyday command starts without the others, and behaves as it does among them."""

import subprocess
import sys
from pathlib import Path

import pytest

from operator_app.cli import main, single_command

ROSTER = str(Path(__file__).parents[2] / "rosters" / "three-trucks.csv")


@pytest.mark.parametrize("command", ["plan", "settle", "statement"])
@pytest.mark.parametrize("more", [[ROSTER, "--json"], ["--help"], ["missing.csv"], ["--unknown"]])
def test_it_answers_as_the_whole_program_does(command, more, tmp_path, capsys):
    answers = []
    for program in (main, single_command):
        with pytest.raises(SystemExit) as ended:
            program.main([command, "--db", str(tmp_path / "none"), *more])
        answers.append((ended.value.code, capsys.readouterr()))
    assert answers[0] == answers[1]


def test_it_imports_no_other_command(tmp_path):
    arguments = ["-m", "operator_app", "plan", ROSTER, "--db", str(tmp_path / "none")]
    run = subprocess.run(
        [sys.executable, "-X", "importtime", *arguments], capture_output=True, check=True
    )
    assert b"operator_app.cli.planning" in run.stderr
    assert b"operator_app.cli.ledger" not in run.stderr
    assert b"operator_app.files.writing.exports" not in run.stderr
