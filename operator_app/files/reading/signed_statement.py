"""Opening a signed statement, which may come from anybody."""

import json
import re
from typing import Annotated, Any, NamedTuple, NoReturn

import msgspec

from core.errors import Refusal
from core.statements.document import Document, Hash
from operator_app.files.reading.cells import MAX_BYTES
from operator_app.files.signatures import fingerprint, is_signed

KNOWN_FORMATS = (1, 2)
_AGAIN = "Ask the terminal to send the statement's JSON file again."


class _Envelope(msgspec.Struct):
    format: int
    public_key: Hash
    signature: Annotated[str, msgspec.Meta(pattern=r"\A[0-9a-f]{128}\Z")]
    statement: dict[str, Any]


class SignedStatement(NamedTuple):
    document: Document
    fingerprint: str


def read_signed(data: bytes) -> SignedStatement:
    """Returns the statement. Refuses a file that is not one, or that was changed after signing."""
    if len(data) > MAX_BYTES:
        raise Refusal(
            f"It is larger than the {MAX_BYTES >> 20} MB that a statement may have. {_AGAIN}"
        )
    if data.startswith((b"%PDF", b"PK")):
        raise Refusal(
            "It is the statement to read, not the signed one. Check the file that ends in .json."
        )
    try:
        content = json.loads(
            data,
            object_pairs_hook=_without_repeats,
            parse_float=_no_float,
            parse_constant=_no_float,
        )
        envelope = msgspec.convert(content, _Envelope)
        if envelope.format not in KNOWN_FORMATS:
            raise Refusal(f"It has format {envelope.format}. Install a newer release to check it.")
        public_key = bytes.fromhex(envelope.public_key)
        if not is_signed(envelope.statement, bytes.fromhex(envelope.signature), public_key):
            raise Refusal(
                "Its signature does not match, so it was changed after it was signed. Do not pay "
                f"from it. {_AGAIN}"
            )
        document = msgspec.convert(envelope.statement, Document)
        return SignedStatement(document, fingerprint(public_key))
    except RecursionError:
        raise Refusal(f"It is nested far deeper than any statement. {_AGAIN}") from None
    except (ValueError, msgspec.ValidationError) as fault:
        cause = re.sub(r"\s+", " ", str(fault))[:150]
        raise Refusal(f"It is damaged, or is not a signed statement ({cause}). {_AGAIN}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Builds a JSON object, but refuses a repeated key, which programs could read differently."""
    if len(content := dict(pairs)) < len(pairs):
        raise ValueError("a key stands twice")
    return content


def _no_float(text: str) -> NoReturn:
    raise ValueError(f"{text} is not a whole number")
