"""An e-mail draft with a company's statement attached. The operator's mail program sends it."""

from collections.abc import Mapping
from email.errors import MessageError
from email.header import Header
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from pathlib import Path

from core.statements.account import Statement
from operator_app.reports.language import Language, language_of
from operator_app.reports.statement_front import dates_of, due_of, warning_text

_MEDIA_SUBTYPES = {
    ".pdf": "pdf",
    ".xlsx": "vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".json": "json",
}
# Without this the library would decode the subject and fold it again.
_POLICY = SMTP.clone(refold_source="none")


def draft_bytes(
    statement: Statement, language: str, email: str, attachments: Mapping[Path, bytes]
) -> bytes:
    """Returns an .eml file. Without a usable `email`, the operator fills in the recipient."""
    words = language_of(language)
    message = EmailMessage(_POLICY)
    # It asks the mail program to open the file as a message that is still to be sent.
    message["X-Unsent"] = "1"
    if address := _address(email):
        message["To"] = address
    title = words.say("Statement for {company}", company=statement.company)
    subject = " ".join(f"{title}, {words.period(statement.settlement.period)}".split())
    # All of it is encoded, so that no name can be read as a header or as an encoded word.
    message.set_raw("Subject", Header(subject, "utf-8", header_name="Subject").encode())
    message["Content-Language"] = language
    message.set_content(_body(statement, words), cte="quoted-printable")
    for path, content in attachments.items():
        subtype = _MEDIA_SUBTYPES.get(path.suffix, "octet-stream")
        message.add_attachment(content, "application", subtype, filename=path.name)
    return message.as_bytes()


def _address(email: str) -> Address | None:
    """Returns the one mailbox that the text names, or None if a header cannot hold it as it is."""
    mailbox, _, domain = email.rpartition("@")
    if not mailbox or not mailbox.isascii() or "=?" in email:
        return None
    try:
        return Address(addr_spec=f"{mailbox}@{domain.encode('idna').decode()}")
    except (ValueError, IndexError, MessageError):
        return None


def _body(statement: Statement, words: Language) -> str:
    action, amount = due_of(statement, words)
    facts = [
        *dates_of(statement, words),
        (action, f"{words.number(amount)} {statement.settlement.currency}"),
    ]
    paragraphs = [
        words.say("Hello,"),
        words.say(
            "The platooning statement for {company} is attached. Its first page has the details.",
            company=statement.company,
        ),
        warning_text(statement, words),
        "\n".join(f"{label}: {value}" for label, value in facts),
        f"{words.say('Kind regards')}\n{statement.parties.terminal_name}",
    ]
    return "\n\n".join(filter(None, paragraphs))
