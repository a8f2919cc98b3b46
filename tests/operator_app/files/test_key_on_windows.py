"""The key file's protection on Windows, with stand-ins for whoami and icacls."""

import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from core.errors import Refusal
from operator_app.files import key_file
from operator_app.files.key_file import new_key, read_key, write_key

SID = "S-1-5-21-1004336348-1177238915-682003330-1001"


@pytest.fixture
def windows(monkeypatch, tmp_path):
    """The computer and the login are both called Kaj."""
    system = SimpleNamespace(
        answers={"whoami": (0, f'"kaj\\kaj","{SID}"\r\n'), "icacls": (0, "")},
        file_system="NTFS",
        grants=[],
    )

    def run(command, **options):
        name = Path(command[0]).stem
        if isinstance(answer := system.answers[name], OSError):
            raise answer
        if name == "icacls":
            system.grants.append((Path(command[1]).read_bytes(), *command[2:]))
        status, said = answer
        if options.get("check") and status:
            raise subprocess.CalledProcessError(status, command)
        return subprocess.CompletedProcess(command, status, said.encode("cp850"), b"")

    def drives(**_):
        return [SimpleNamespace(mountpoint=tmp_path.anchor, fstype=system.file_system)]

    monkeypatch.setattr(key_file, "sys", SimpleNamespace(**vars(sys) | {"platform": "win32"}))
    monkeypatch.setattr(subprocess, "run", run)
    monkeypatch.setattr("psutil.disk_partitions", drives)
    return system


@pytest.mark.parametrize("login", ["kaj\\kaj", "hamn\\åsa, kaj", "kaj\\S-1-1-0"])
def test_the_login_is_named_by_its_sid_before_the_key_is_written(windows, tmp_path, login):
    windows.answers["whoami"] = 0, f'"{login}","{SID}"\r\n'
    write_key(tmp_path / "key", key := new_key([]))
    assert windows.grants == [(b"", "/inheritance:r", "/grant:r", f"*{SID}:F")]
    assert read_key(tmp_path / "key") == key


@pytest.mark.parametrize(
    ("program", "answer"),
    [
        ("icacls", (5, "")),
        ("icacls", FileNotFoundError(2, "No such file")),
        ("whoami", (1, "")),
        ("whoami", (0, "kaj")),
    ],
)
def test_a_key_that_cannot_be_protected_is_refused_and_the_old_one_stays(
    windows, tmp_path, program, answer
):
    write_key(path := tmp_path / "key", old := new_key([]))
    windows.answers[program] = answer
    with pytest.raises(Refusal, match=f"from other logins: {program}"):
        write_key(path, new_key([]))
    assert list(tmp_path.iterdir()) == [path]
    assert read_key(path) == old


@pytest.mark.parametrize("file_system", ["FAT32", "exFAT"])
def test_a_drive_without_access_lists_still_takes_a_key(windows, tmp_path, file_system):
    windows.file_system, windows.answers["icacls"] = file_system, (1, "")
    write_key(tmp_path / "key", key := new_key([]))
    assert read_key(tmp_path / "key") == key
