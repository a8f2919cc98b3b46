"""What a check of signed statements found."""

from dataclasses import dataclass, field

from core.statements.document import Document


@dataclass
class Findings:
    # The statements that could be opened, by their file's name.
    documents: list[tuple[str, Document]] = field(default_factory=list)
    # The fingerprint of the first statement's key, and whether the user gave one to compare.
    fingerprint: str | None = None
    key_given: bool = False
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
