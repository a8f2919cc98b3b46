import pytest

from core.errors import Refusal
from tests.operator_app.files.sheet_tools import load, ods, sample


def xls_with_filepass(method):
    """The record is written over those that follow the workbook's opening one."""
    data = sample("struck-parts.xls")
    start = data.index(b"\x09\x08\x10\x00") + 20
    return data[:start] + b"\x2f\0\x06\0" + method + b"\0abcd" + data[start + 10 :]


PROTECTED = {
    "xlsx": sample("password.xlsx"),
    "xls with xor": xls_with_filepass(b"\0"),
    "xls with rc4": xls_with_filepass(b"\1"),
    "ods": ods(
        table="<\x01",
        manifest="<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>",
    ),
}


@pytest.mark.parametrize("kind", PROTECTED)
def test_an_encrypted_workbook_is_called_protected(kind):
    with pytest.raises(Refusal, match="protected by a password"):
        load(PROTECTED[kind])
