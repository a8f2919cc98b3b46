import hashlib

import msgspec
import pytest

from db import chain
from db.chain import EMPTY_SEAL, entry_hash, has_hash

HEADER = (1, "booking", "2026-03-02T08:00:00+00:00", "desk")


def test_the_quick_hash_writes_every_letter_as_the_format_does(monkeypatch):
    letters = [chr(code) for code in (*range(0xD800), *range(0xE000, 0x10400), 0x10FFFF)]
    for name in ("".join(letters), *letters[:200]):
        parts = {"seats": [(1, 0, name, None, -(2**63))], "legs": [(1, 0), (1, 1)]}
        expected = entry_hash(EMPTY_SEAL, HEADER, parts)
        with monkeypatch.context() as patch:
            patch.delattr(chain, "entry_hash")
            assert has_hash(expected, EMPTY_SEAL, HEADER, parts)


@pytest.mark.parametrize("value", ["Łódź", "\x7f", b"\xae\x8a-", 1e16])
def test_a_hash_of_another_spelling_is_not_accepted(value):
    parts = {"seats": [(1, 0, value)]}
    spelt = msgspec.json.encode([EMPTY_SEAL, *HEADER, parts])
    assert not has_hash(hashlib.sha256(spelt).hexdigest(), EMPTY_SEAL, HEADER, parts)
    assert has_hash(entry_hash(EMPTY_SEAL, HEADER, parts), EMPTY_SEAL, HEADER, parts)
