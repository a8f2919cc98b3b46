import sys

import pytest

from operator_app import qt_libraries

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
