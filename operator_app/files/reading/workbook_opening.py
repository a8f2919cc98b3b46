"""Opening an XLSX, XLS or ODS file: it is checked here, and then read by a child process."""

import io
import pickle
import zipfile

from core.errors import Refusal
from core.watch import Watch
from operator_app.files.reading.cells import MAX_BYTES, BookSheet, Sheet, too_large
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.passwords import needs_password
from operator_app.files.reading.sheet_choice import DAMAGED, choose_sheet

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PROTECTED = "It is protected by a password. Save a copy without one."


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, COMPOUND_FILE))


def read_workbook(data: bytes, options: ImportOptions, watch: Watch) -> Sheet:
    if needs_password(data):
        raise Refusal(_PROTECTED)
    if data.startswith(ZIP):
        _check_archive(data)
    return choose_sheet(_sheets(data, watch), options, watch)


def _check_archive(data: bytes) -> None:
    """Refuses a zip archive that is damaged, or too large when unpacked."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            oversized = sum(part.file_size for part in archive.infolist()) > MAX_BYTES
            # The checksums also catch a part that is larger than it claims to be.
            damaged = not oversized and archive.testzip() is not None
    except Exception:  # zipfile raises many kinds of error on damaged bytes.
        raise Refusal(DAMAGED) from None
    if oversized:
        raise too_large(f"it unpacks to more than {MAX_BYTES >> 20} MB")
    if damaged:
        raise Refusal(DAMAGED)


def _sheets(data: bytes, watch: Watch) -> list[BookSheet]:
    """Returns the sheets that the child process read, or refuses with the reason why it failed."""
    from operator_app.files.reading.child import run_reader  # psutil is slow to import.

    ran = run_reader(data, watch)
    if ran.stderr.strip() == b"password":
        raise Refusal(_PROTECTED)
    if ran.returncode and b"memory allocation" in ran.stderr:
        raise too_large("a sheet reaches over too many rows and columns, or is damaged")
    if ran.returncode:
        raise Refusal(DAMAGED)
    return list(pickle.loads(ran.stdout))
