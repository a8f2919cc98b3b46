"""Sets up Platoon Desk in its own environment, then runs it.

python run.py            opens the window
python run.py test       runs the tests
python run.py benchmark  measures the figures in docs/performance.md
python run.py pictures   renews the pictures in docs/
python run.py bundle     builds the program to double-click, in dist/
python run.py ARGUMENTS  runs `platoon-desk ARGUMENTS`
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENV = ROOT / ".venv"
PYTHON = ENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
TOOLS = {
    "test": "pytest",
    "benchmark": "tests.benchmarks",
    "pictures": "docs.pictures",
    "bundle": "bundling",
}
PINS = ("requirements.txt", "requirements-dev.txt", "pyproject.toml")
# Every pin has a wheel for these. The pinned numpy has none for a later Python.
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)


def succeeds(*command: object) -> bool:
    """Runs a set-up command, and returns whether it succeeded.

    Its output goes to standard error, so that it never mixes with a command's JSON.
    """
    return subprocess.call([str(part) for part in command], stdout=sys.stderr, cwd=ROOT) == 0


def install(*what: str) -> None:
    if not succeeds(
        PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *what
    ):
        sys.exit("The packages could not be installed. Check the network, and run this again.")


def prepare_environment() -> None:
    """Builds .venv, unless it was built for this folder, this Python and these pins."""
    recipe = f"{ROOT} {sys.version_info[:2]}".encode() + b"".join(
        (ROOT / pin).read_bytes() for pin in PINS
    )
    wanted, stamp = hashlib.sha256(recipe).hexdigest(), ENV / "installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up {ENV}. This takes a minute or two, once.", file=sys.stderr)
    try:
        venv.create(ENV, clear=True, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError, SystemExit) as fault:
        sys.exit(
            f"Cannot create {ENV}: {fault}\nOn Debian or Ubuntu: sudo apt-get install python3-venv"
        )
    install("-r", "requirements-dev.txt")
    install("--no-deps", "--no-build-isolation", "--editable", ".")
    stamp.write_text(wanted)


def prepare_qt(*, testing: bool) -> None:
    """Installs the libraries that Qt lacks, if run as root. Otherwise the program names them."""
    from operator_app.qt_libraries import install_advice, missing_libraries, why_no_display

    missing = missing_libraries(window=not testing and why_no_display() is None)
    if missing and shutil.which("apt-get") and os.geteuid() == 0:
        print("Installing the system libraries that Qt needs.", file=sys.stderr)
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        succeeds("apt-get", "update", "-qq")
        succeeds("apt-get", "install", "-y", "-qq", *missing.values())
    if testing and (missing := missing_libraries(window=False)):
        sys.exit(install_advice(missing))


def require_supported_python() -> None:
    running = sys.version_info[:2]
    if OLDEST_PYTHON <= running <= NEWEST_PYTHON:
        return
    oldest, newest, this = (
        f"{major}.{minor}" for major, minor in (OLDEST_PYTHON, NEWEST_PYTHON, running)
    )
    command = f"py -{newest}" if os.name == "nt" else f"python{newest}"
    sys.exit(
        f"Platoon Desk needs Python {oldest} to {newest}, and this is {this}. Install one of "
        f"those and start with it, as in: {command} run.py"
    )


def main(arguments: list[str]) -> int:
    require_supported_python()
    prepare_environment()
    tool = TOOLS.get(arguments[0]) if arguments else None
    prepare_qt(testing=tool == "pytest")
    if tool == "bundling":
        install("-r", "requirements-bundle.txt")
    if tool:
        return subprocess.call([PYTHON, "-m", tool, *arguments[1:]], cwd=ROOT)
    # -P keeps a folder named core or db in the current directory from shadowing ours.
    return subprocess.call([PYTHON, "-P", "-m", "operator_app", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
