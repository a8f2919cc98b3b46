"""What a check of signed statements found."""

from dataclasses import dataclass, field

from core.statements.document import Document


@dataclass
class Findings:
    # The statements that could be opened, by their file's name.
    documents: list[tuple[str, Document]] = field(default_factory=list)
    # That of the first one's key, and whether it was compared with one that the user gave.
    fingerprint: str | None = None
    key_given: bool = False
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
