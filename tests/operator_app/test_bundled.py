"""In a bundle, the program starts its own two executables in place of Python."""

import sys

import pytest

from core.errors import Refusal
from operator_app.files.reading.child import reader_command
from operator_app.files.writing.launcher import write_launcher


@pytest.fixture
def bundle(monkeypatch, tmp_path):
    folder = tmp_path / "på kajen"
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", str(folder / "Platoon Desk"))
    return folder


@pytest.mark.parametrize(
    ("system", "name"), [("linux", "platoon-desk"), ("win32", "platoon-desk.exe")]
)
def test_the_window_has_the_command_read_its_workbooks(bundle, monkeypatch, system, name):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        command = reader_command()
    assert command == [str(bundle / name), "--internal-read-workbook"]


@pytest.mark.parametrize("system", ["linux", "win32", "darwin"])
def test_a_launcher_starts_the_window_and_no_python(bundle, tmp_path, system):
    path = write_launcher(system, bundle / "platoon-desk", ["--db", "quay.sqlite"], tmp_path)
    text = (path / "Contents/MacOS/platoon-desk" if path.is_dir() else path).read_text("utf-8")
    words = text.replace('"', "").replace("'", "").replace(".exe", "").replace("\\" * 4, "\\")
    assert f"{bundle / 'Platoon Desk'} --db quay.sqlite" in words


def test_a_launcher_never_overwrites_the_bundled_application(tmp_path):
    programs = tmp_path / "Platoon Desk.app/Contents/MacOS"
    programs.mkdir(parents=True)
    for name in ("Platoon Desk", "platoon-desk"):
        (programs / name).write_text("the program")
    with pytest.raises(Refusal, match="is the program itself"):
        write_launcher("darwin", programs / "platoon-desk", [], tmp_path)
    assert (programs / "platoon-desk").read_text() == "the program"
