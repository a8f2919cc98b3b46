"""Opening an XLSX, XLS or ODS file: it is checked here, and then read by a child process."""

import io
import pickle
import re
import zipfile
from contextlib import suppress

from core.errors import Refusal
from core.watch import Watch
from operator_app.files.reading.cells import MAX_BYTES, BookSheet, Sheet, too_large
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.sheet_choice import DAMAGED, choose_sheet

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PROTECTED = "It is protected by a password. Save a copy without one."
# An encrypted XLSX is a compound file, whose directory has this entry.
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le").ljust(64, b"\0") + b"\x22\0"
# In XLS, a FILEPASS record follows the workbook's opening record and any WRITEPROT record.
_FILEPASS = re.compile(
    rb"\x09\x08(?:\x10\0..\x05\0.{12}|\x08\0..\x05\0.{4})(?:\x86\0\0\0)?\x2f\0", re.DOTALL
)
MANIFEST_BYTES = 1 << 20


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, COMPOUND_FILE))


def read_workbook(data: bytes, options: ImportOptions, watch: Watch) -> Sheet:
    if data.startswith(ZIP):
        _check_archive(data)
    elif _ENCRYPTED_PACKAGE in data or _FILEPASS.search(data):
        raise Refusal(_PROTECTED)
    return choose_sheet(_sheets(data, watch), options, watch)


def _check_archive(data: bytes) -> None:
    """Refuses a zip archive that is encrypted, too large when unpacked, or damaged."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if _is_encrypted(archive):
                raise Refusal(_PROTECTED)
            if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
                raise too_large(f"it unpacks to more than {MAX_BYTES >> 20} MB")
            # The checksums also catch a part that is larger than it claims to be.
            if archive.testzip() is not None:
                raise Refusal(DAMAGED)
    except Refusal:
        raise
    except Exception:  # zipfile raises many kinds of error on damaged bytes.
        raise Refusal(DAMAGED) from None


def _is_encrypted(archive: zipfile.ZipFile) -> bool:
    manifest = b""
    # Only ODS has a manifest. If it is damaged, the checksums tell.
    with suppress(Exception), archive.open("META-INF/manifest.xml") as file:
        manifest = file.read(MANIFEST_BYTES)
    return b":encryption-data" in manifest or any(part.flag_bits & 1 for part in archive.infolist())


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
