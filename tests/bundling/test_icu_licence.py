"""Qt's Linux wheel brings ICU, without its licence."""

import sys
from importlib import metadata
from pathlib import Path

import pytest

from bundling import licences

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only that wheel has ICU.")


@pytest.fixture(autouse=True)
def _without_the_wheels_own_licences(monkeypatch):
    """PyInstaller is installed only for building."""
    real = metadata.distribution
    monkeypatch.setattr(metadata, "distribution", lambda n: None if n == "pyinstaller" else real(n))
    monkeypatch.setattr(licences, "copy_licence", lambda *_: None)
    monkeypatch.setattr(licences, "_python_licence", lambda: Path(__file__))


def test_every_other_library_in_qts_wheel_is_icu_and_gets_its_licence(tmp_path):
    files = [Path(each.locate()) for each in metadata.files("PySide6_Essentials")]
    libraries = [each for each in files if each.parent.match("Qt/lib")]
    others = {each.name.partition(".")[0] for each in libraries if "Qt6" not in each.name}
    assert others == {"libicudata", "libicui18n", "libicuuc"}
    licences.write_licences(tmp_path, libraries)
    (licence,) = tmp_path.glob("ICU-*/LICENSE.txt")
    assert "Unicode, Inc." in licence.read_text("utf-8")


def test_an_icu_whose_licence_is_not_at_hand_stops_the_build(tmp_path):
    with pytest.raises(SystemExit, match="ICU 999 comes without its licence"):
        licences.write_licences(tmp_path, [tmp_path / "Qt" / "lib" / "libicuuc.so.999"])
