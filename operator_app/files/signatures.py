"""Ed25519 signatures over a statement, and a public key's fingerprint."""

import hashlib
import json
from typing import Any


def signed_bytes(statement: Any) -> bytes:
    """Returns what is signed: the statement as ASCII JSON, with sorted keys and no spaces."""
    return json.dumps(statement, sort_keys=True, separators=(",", ":")).encode()


def fingerprint(public_key: bytes) -> str:
    return hashlib.sha256(public_key).hexdigest()[:32]


def public_key_of(private_key: bytes) -> bytes:
    from nacl.signing import SigningKey  # PyNaCl is slow to import.

    return bytes(SigningKey(private_key).verify_key)


def sign(statement: Any, private_key: bytes) -> bytes:
    from nacl.signing import SigningKey

    return SigningKey(private_key).sign(signed_bytes(statement)).signature


def is_signed(statement: Any, signature: bytes, public_key: bytes) -> bool:
    from nacl.exceptions import CryptoError
    from nacl.signing import VerifyKey

    try:
        VerifyKey(public_key).verify(signed_bytes(statement), signature)
    except CryptoError:
        return False
    return True
