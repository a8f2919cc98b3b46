"""A desktop launcher, in the form that each system expects."""

import platform
import plistlib
import re
import shlex
from collections.abc import Sequence
from pathlib import Path

import platformdirs

import resources
from core.errors import Refusal
from operator_app import bundled
from operator_app.files.presence import is_taken
from operator_app.files.writing.atomic import write_atomically


def write_launcher(system: str, python: Path, options: Sequence[str], folder: Path | None) -> Path:
    """Writes a launcher that starts the window with `options`, and returns its path.

    `system` is a value of `sys.platform`. Without a `folder`, the launcher goes to the desktop on
    Windows, to ~/Applications on macOS, and to the applications menu elsewhere.
    """
    command = [*_window_command(system, python), *options]
    try:
        if system == "win32":
            return _write_batch_file(command, folder or platformdirs.user_desktop_path())
        if system == "darwin":
            return _write_app_bundle(command, folder or Path.home() / "Applications")
        menu = platformdirs.user_data_path() / "applications"
        return _write_desktop_entry(command, folder or menu)
    except OSError as fault:
        raise Refusal(
            f"Cannot write {fault.filename}: {fault.strerror}. Choose another place with --folder."
        ) from None


def _window_command(system: str, python: Path) -> list[str]:
    if bundled.is_bundled():
        return [str(bundled.program(bundled.WINDOW))]
    windowed = python.with_name("pythonw.exe") if system == "win32" else python
    # -P keeps a folder named core or db in the current directory from shadowing ours.
    return [str(windowed), "-P", "-m", "operator_app"]


def _write_file(path: Path, content: bytes, *, runnable: bool = False) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, content)
    if runnable:
        path.chmod(0o755)
    return path


def _write_batch_file(command: Sequence[str], folder: Path) -> Path:
    quoted = " ".join(f'"{part}"' for part in command).replace("%", "%%")
    script = f'@chcp 65001 >nul\r\n@start "" {quoted}\r\n'
    return _write_file(folder / "Platoon Desk.cmd", script.encode())


def _write_app_bundle(command: Sequence[str], folder: Path) -> Path:
    bundle = folder / "Platoon Desk.app"
    if is_taken(bundle / "Contents" / "MacOS" / bundled.WINDOW):
        raise Refusal(
            f"{bundle} is the program itself, which a launcher would overwrite. Open it as it is, "
            "or choose another place with --folder."
        )
    # macOS cannot tell a script's processor, and may pick Rosetta. The packages fit this Python's.
    is_intel = platform.mac_ver()[2] == "x86_64"
    about = {
        "CFBundleName": "Platoon Desk",
        "CFBundleIdentifier": "local.platoon-desk",
        "CFBundleExecutable": "platoon-desk",
        "CFBundlePackageType": "APPL",
        "LSArchitecturePriority": ["x86_64"] if is_intel else ["arm64", "x86_64"],
    }
    _write_file(bundle / "Contents" / "Info.plist", plistlib.dumps(about))
    script = f"#!/bin/sh\nexec {shlex.join(command)}\n"
    _write_file(bundle / "Contents" / "MacOS" / "platoon-desk", script.encode(), runnable=True)
    return bundle


def _write_desktop_entry(command: Sequence[str], folder: Path) -> Path:
    icon_path = platformdirs.user_data_path("platoon-desk", appauthor=False) / "icon.svg"
    icon = _write_file(icon_path, resources.read("icon.svg"))
    # The format escapes twice: once inside an argument, and once more for the whole line.
    escaped = (re.sub(r'(["`$\\])', r"\\\1", part) for part in command)
    line = " ".join(f'"{part}"' for part in escaped).replace("\\", "\\\\").replace("%", "%%")
    entry = (
        "[Desktop Entry]\nType=Application\nName=Platoon Desk\n"
        f"Comment=Plan truck platoons and share their savings\nExec={line}\nIcon={icon}\n"
        "Terminal=false\nCategories=Office;\nStartupWMClass=platoon-desk\n"
    )
    return _write_file(folder / "platoon-desk.desktop", entry.encode(), runnable=True)
