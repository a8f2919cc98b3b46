import configparser
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from operator_app import qt_libraries
from operator_app.files.writing.launcher import write_launcher

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux can lack these.")


@pytest.fixture(autouse=True)
def _no_display(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)


def test_without_a_display_the_sample_is_planned_and_the_reason_given(run):
    ran = run()
    assert ran.code == 0
    assert "41 trucks" in ran.out
    assert "there is no display" in ran.out


def test_a_missing_library_gives_the_install_command_instead_of_an_abort(run, monkeypatch):
    monkeypatch.setenv("WAYLAND_DISPLAY", "wayland-0")
    monkeypatch.setattr(qt_libraries, "_loads", lambda library: "icccm" not in library)
    monkeypatch.setattr("shutil.which", lambda tool: tool == "apt-get")
    ran = run()
    assert ran.code == 1
    assert ran.err.endswith("apt-get install -y libxcb-icccm4\n")


def test_the_launcher_starts_this_program_on_this_ledger(run, tmp_path):
    ledger = tmp_path / "our 100% ledger.sqlite"
    assert run("launcher", "--db", ledger, "--folder", tmp_path).code == 0
    entry = configparser.ConfigParser()
    entry.read(tmp_path / "platoon-desk.desktop")
    command = shlex.split(entry["Desktop Entry"]["Exec"])
    assert command[-2:] == ["--db", str(ledger)]
    env = os.environ | {"PYTHONPATH": str(Path.cwd())}
    assert b"41 trucks" in subprocess.run(command, capture_output=True, env=env).stdout


def test_launchers_for_other_systems_quote_their_paths(tmp_path):
    python, options = Path("/my env/python"), ["--db", "5% of it's"]
    batch = write_launcher("win32", python, options, tmp_path).read_text()
    assert '"/my env/pythonw.exe" "-P" "-m" "operator_app" "--db" "5%% of it\'s"' in batch
    script = write_launcher("darwin", python, options, tmp_path) / "Contents/MacOS/platoon-desk"
    assert shlex.split(script.read_text(), comments=True)[1::5] == [str(python), options[1]]
