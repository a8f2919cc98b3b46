"""What Windows and macOS do differently, as far as it can be imitated."""

import io
import os
import plistlib
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from operator_app.cli.main import main
from operator_app.files.writing.launcher import write_launcher

ROSTER = "truck,company,ready\nA,Łąka,08:00\nB,Щука,08:01\nC,Åkeri,08:02\n"


def piped(monkeypatch, encoding, *arguments):
    pipe = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", pipe)
    with pytest.raises(SystemExit) as stopped:
        main(list(map(str, arguments)))
    assert stopped.value.code == 0
    return pipe.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("cp1252", ["CO2", "Laka", "Shchuka", "Åkeri"]),
        ("cp1251", ["CO2", "Laka", "Щука", "Akeri"]),
        ("ascii", ["CO2", "Laka", "Shchuka", "Akeri"]),
        ("utf-8", ["CO₂", "Łąka", "Щука", "Åkeri"]),
    ],
)
def test_piped_output_is_readable_and_its_columns_line_up(monkeypatch, write, encoding, expected):
    text = piped(monkeypatch, encoding, "plan", write(ROSTER), "--date", "2026-03-02")
    assert "\\" not in text
    assert all(word in text for word in expected)
    trucks = [line for line in text.splitlines() if "08:0" in line and expected[1] in line]
    others = [line for line in text.splitlines() if "08:0" in line and expected[2] in line]
    assert trucks[-1].index("08:0") == others[-1].index("08:0")


def test_signs_keep_their_meaning_and_json_its_names(monkeypatch, write):
    assert r"\u0141\u0105ka" in piped(monkeypatch, "ascii", "plan", write(ROSTER), "--json")
    print("−3 ÷ 2 × 1 ≤ 4 · ε")
    assert sys.stdout.buffer.getvalue().splitlines()[-1] == b"-3 / 2 * 1 <= 4 | e"


def test_windows_arguments_are_taken_as_typed(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr("typer.core.os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.chdir(tmp_path)
    Path("other.csv").write_text(ROSTER, encoding="utf-8")
    monkeypatch.setattr(sys, "argv", ["platoon-desk", "plan", "o*.csv"])
    with pytest.raises(SystemExit):
        main()
    assert "Cannot read o*.csv" in capsys.readouterr().err


@pytest.mark.parametrize("machine", ["arm64", "x86_64"])
def test_the_macos_launcher_asks_for_its_pythons_processor(monkeypatch, tmp_path, machine):
    monkeypatch.setattr("platform.mac_ver", lambda: ("14.0", ("", "", ""), machine))
    bundle = write_launcher("darwin", Path("python"), [], tmp_path)
    about = plistlib.loads((bundle / "Contents" / "Info.plist").read_bytes())
    assert about["LSArchitecturePriority"][0] == machine
