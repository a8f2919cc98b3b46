"""Telling an encrypted workbook from a damaged one."""

import io
import re
import zipfile

# An encrypted XLSX is a compound file, whose directory has this entry.
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le").ljust(64, b"\0") + b"\x22\0"
# In XLS, a FILEPASS record follows the workbook's opening record and any WRITEPROT record.
_FILEPASS = re.compile(
    rb"\x09\x08(?:\x10\0..\x05\0.{12}|\x08\0..\x05\0.{4})(?:\x86\0\0\0)?\x2f\0", re.DOTALL
)
_MANIFEST = "META-INF/manifest.xml"
MANIFEST_BYTES = 1 << 20


def needs_password(data: bytes) -> bool:
    if not data.startswith(b"PK"):
        return _ENCRYPTED_PACKAGE in data or _FILEPASS.search(data) is not None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if any(part.flag_bits & 1 for part in archive.infolist()):
                return True
            with archive.open(_MANIFEST) as manifest:
                return b":encryption-data" in manifest.read(MANIFEST_BYTES)
    except Exception:  # It is not ODS, or it is damaged, which the next step reports.
        return False
