"""Where the programs are in a bundle, which has no Python to start."""

import sys
from pathlib import Path

COMMAND = "platoon-desk"
WINDOW = "Platoon Desk"
# With these first arguments a program is the workbook reader, or a part of the smoke test.
READ_WORKBOOK = "--internal-read-workbook"
TRY_WINDOW = "--internal-try-window"
TRY_STATEMENTS = "--internal-try-statements"


def is_bundled() -> bool:
    return bool(getattr(sys, "frozen", False))


def program(name: str) -> Path:
    """Returns the path of the bundle's `COMMAND` or `WINDOW`, beside the running program."""
    return Path(sys.executable).with_name(f"{name}.exe" if sys.platform == "win32" else name)
