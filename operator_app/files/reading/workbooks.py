"""XLSX, XLS and ODS: opening a workbook, and finding the sheet that holds the table."""

import io
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path

from core.errors import Refusal
from core.names import name_key, tidy
from operator_app.files.reading.cells import MAX_BYTES, Grid, Sheet, too_large
from operator_app.files.reading.headers import fields_named, find_header
from operator_app.files.reading.options import REQUIRED_FIELDS, ImportOptions, Question

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
PATIENCE_S = 60
_DAMAGED = (
    "It is cut off or damaged, or is not a workbook. Open it in a spreadsheet and save it again as "
    "XLSX or CSV."
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, COMPOUND_FILE))


def read_workbook(data: bytes, options: ImportOptions) -> Sheet:
    if data.startswith(ZIP):
        _check_archive(data)
    found = _sheets(data)
    grids = {tidy(name): grid for name, _, grid in found}
    if not grids:
        raise Refusal(_DAMAGED)
    if options.sheet is None:
        name = _with_the_table({tidy(name) for name, shown, _ in found if shown}, grids, options)
    elif (name := {name_key(each): each for each in grids}.get(name_key(options.sheet), "")) == "":
        raise _ask(f'There is no sheet called "{options.sheet}". The sheets are', list(grids))
    if (grid := grids[name]) is None:
        raise too_large(f'the sheet "{name}" reaches over too many rows and columns')
    notes = (f'Read the sheet "{name}".',) if len(grids) > 1 and options.sheet is None else ()
    return Sheet(grid, name, tuple(grids), notes=notes)


def _check_archive(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            oversized = sum(part.file_size for part in archive.infolist()) > MAX_BYTES
            # The checksums also catch a part that is larger than it claims to be.
            damaged = not oversized and archive.testzip() is not None
    except Exception:  # zipfile raises many kinds of error on damaged bytes.
        raise Refusal(_DAMAGED) from None
    if oversized:
        raise too_large(f"it unpacks to more than {MAX_BYTES >> 20} MB")
    if damaged:
        raise Refusal(_DAMAGED)


def _sheets(data: bytes) -> list[tuple[str, bool, Grid | None]]:
    try:
        ran = subprocess.run(
            [sys.executable, "-P", Path(__file__).with_name("workbook_process.py")],
            input=data,
            capture_output=True,
            timeout=PATIENCE_S,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        raise too_large(f"it could not be opened in {PATIENCE_S} seconds") from None
    if ran.stderr.strip() == b"password":
        raise Refusal("It is protected by a password. Save a copy without one.")
    if ran.returncode and b"memory allocation" in ran.stderr:
        raise too_large("a sheet reaches over too many rows and columns, or is damaged")
    if ran.returncode:
        raise Refusal(_DAMAGED)
    return list(pickle.loads(ran.stdout))


def _with_the_table(
    visible: set[str], grids: dict[str, Grid | None], options: ImportOptions
) -> str:
    def claim(name: str) -> tuple[int, bool, bool]:
        grid = grids[name] or [[]]
        header_index, _ = find_header(grid, options.columns)
        has_rows = any(cell != "" for row in grid[header_index + 1 :] for cell in row)
        named = fields_named(grid[header_index], options.columns)
        required = {"ready" if field == "date" else field for field in named} & {*REQUIRED_FIELDS}
        # An extra column does not make Tuesday's sheet a better guess than Monday's.
        return len(required), has_rows or grids[name] is None, name in visible

    claims = {name: claim(name) for name in grids}
    strongest = max(claims.values())
    best = [name for name in grids if claims[name] == strongest]
    if len(best) > 1 and strongest[0] and strongest[1]:
        raise _ask("Several sheets hold a list of trucks:", best)
    return best[0]


def _ask(cause: str, names: list[str]) -> Question:
    quoted = ", ".join(f'"{name}"' for name in names)
    return Question(f"{cause} {quoted}.", "sheet", f'--sheet "{names[0]}"', names)
