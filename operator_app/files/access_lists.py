"""Keeping a file from other logins on Windows, which ignores a file's mode."""

import os
import re
import subprocess
from pathlib import Path

from core.errors import Refusal


def restrict_to_this_login(path: Path) -> None:
    """Lets only this login open the file, or refuses with the cause.

    A FAT drive has no access lists, so a file there is left as it is.
    """
    if not _is_on_fat(path):
        _run("icacls", str(path), "/inheritance:r", "/grant:r", f"*{_login_sid()}:F")


def _login_sid() -> str:
    """Returns the login's security identifier.

    Its name will not do, as the computer may share it.
    """
    name_and_sid = _run("whoami", "/user", "/fo", "csv", "/nh")
    if found := re.search(rb',"(S-1(?:-\d+)+)"\s*\Z', name_and_sid):
        return found[1].decode("ascii")
    raise Refusal("whoami did not give the login's SID.")


def _is_on_fat(path: Path) -> bool:
    import psutil

    root = Path(path.resolve().anchor)
    drives = psutil.disk_partitions(all=True)
    return any(Path(each.mountpoint) == root and "FAT" in each.fstype.upper() for each in drives)


def _run(program: str, *arguments: str) -> bytes:
    """Returns the output of one of Windows' own programs, never of a namesake on the PATH."""
    file = Path(os.environ.get("SYSTEMROOT", "C:\\Windows"), "System32", f"{program}.exe")
    try:
        return subprocess.run(
            [file, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ).stdout
    except subprocess.CalledProcessError as fault:
        raise Refusal(f"{program} ended with status {fault.returncode}.") from None
    except OSError as fault:
        raise Refusal(f"{program} could not be started ({fault.strerror}).") from None
