"""A closed statement as signed JSON."""

import msgspec

from core.errors import Refusal
from core.statements.account import Statement
from core.statements.building import document_of
from core.statements.issuing import Issue
from core.watch import UNWATCHED, Watch
from operator_app.files.signatures import public_key_of, sign, signed_bytes
from operator_app.reports.ledger_report import period_text


def issue_of(statement: Statement) -> Issue:
    """Returns what the statement was issued with at closing. Refuses a draft."""
    if statement.settlement.billed_in:
        raise Refusal(f"{period_text(statement.settlement)} Sign those periods' statements.")
    if statement.issue is None:
        raise Refusal(
            f"{statement.settlement.period} is not closed, so its statement is a draft and cannot "
            "be signed. Close the period first, or write a PDF."
        )
    return statement.issue


def signed_statement_bytes(
    statement: Statement, private_key: bytes, watch: Watch = UNWATCHED
) -> bytes:
    """Returns the JSON file that holds the statement, its signature and the public key."""
    document = document_of(statement, issue_of(statement), watch)
    content = msgspec.to_builtins(document)
    file = {
        "format": document.file_format,
        "public_key": public_key_of(private_key).hex(),
        "signature": sign(content, private_key).hex(),
        "statement": content,
    }
    return signed_bytes(file) + b"\n"
