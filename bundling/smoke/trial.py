"""Running the programs under test, with a ledger and a key of their own."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PATIENCE_S = 180
LEDGER = "ledger.sqlite"
# The window's program may have no streams, so it reports in this file.
WINDOW_REPORT = "window.json"


class Failed(Exception):
    pass


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise Failed(f"{what}: expected {wanted!r}, but found {found!r}.")


@dataclass(frozen=True)
class Trial:
    command: list[str]
    window: list[str]
    folder: Path

    def ask(self, *arguments: str, status: int = 0) -> Any:
        """Runs a command with `--json`, and returns its parsed output."""
        output = self.run(*self.command, *arguments, "--json", status=status)
        try:
            return json.loads(output)
        except ValueError:
            raise Failed(f"`{arguments[0]}` printed no JSON, but {output[:200]!r}.") from None

    def run(self, *command: str, status: int = 0) -> bytes:
        """Runs a program and returns its output. Fails unless it ends with `status`."""
        # Without a search path, time zones come from the bundle, as they must on Windows.
        own = {"PLATOON_DESK_DB": str(self.folder / LEDGER), "PYTHONTZPATH": ""}
        try:
            ran = subprocess.run(
                command,
                cwd=self.folder,
                env=os.environ | own,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=PATIENCE_S,
                check=False,
            )
        except (OSError, subprocess.TimeoutExpired) as fault:
            raise Failed(str(fault)) from None
        if ran.returncode != status:
            said = (ran.stderr or ran.stdout).decode(errors="replace").strip()
            raise Failed(f"`{' '.join(command)}` ended with status {ran.returncode}:\n{said}")
        return ran.stdout

    def read(self, name: str) -> bytes:
        try:
            return (self.folder / name).read_bytes()
        except OSError as fault:
            raise Failed(f"{name} was not written: {fault.strerror}.") from None

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text, encoding="utf-8")
