"""The use case of a company that checks its statements. It needs no ledger."""

import re
from collections.abc import Sequence
from pathlib import Path

from core.errors import Refusal
from core.names import tidy
from core.statements.cross_check import check_together, notes_together
from core.statements.findings import Findings
from core.statements.one_check import check_one
from core.watch import Watch
from core.wording import first_lines
from operator_app.files.reading.roster import open_source
from operator_app.files.reading.signed_statement import read_signed

PROBLEMS_A_FILE = 50


def check_statements(paths: Sequence[Path], key: str | None, watch: Watch) -> Findings:
    """Checks each signed file, and then all of them against each other.

    `key` is the terminal's fingerprint, in any spacing.
    """
    wanted = None if key is None else re.sub(r"[\s:-]", "", key).lower()
    if wanted is not None and not re.fullmatch("[0-9a-f]{32}", wanted):
        raise Refusal("A fingerprint has 32 digits and letters from a to f. Copy all of it.")
    findings = Findings(key_given=wanted is not None)
    for path, stage in watch.in_steps(paths):
        try:
            problems, notes = _check_file(path, wanted, findings, stage)
        except Refusal as refusal:
            problems, notes = [str(refusal)], []
        problems = first_lines(problems, PROBLEMS_A_FILE, "It has {} more problems.")
        findings.problems += [f"{path.name}: {each}" for each in problems]
        findings.notes += [f"{path.name}: {each}" for each in notes]
    if not findings.problems:
        _compare(findings)
    # Names come from the file, and must not redraw a terminal.
    findings.problems = [tidy(problem) for problem in findings.problems]
    findings.notes = [tidy(note) for note in findings.notes]
    return findings


def _compare(findings: Findings) -> None:
    """Adds what shows between the statements to the findings.

    These notes go first, since those of single files are much the same at every check.
    """
    documents = [each for _, each in findings.documents]
    findings.problems = check_together(documents)
    findings.notes = notes_together(documents) + findings.notes


def _check_file(
    path: Path, wanted: str | None, findings: Findings, watch: Watch
) -> tuple[list[str], list[str]]:
    """Adds the file's statement to the findings, and returns its problems and notes."""
    document, fingerprint = read_signed(open_source(path).data)
    findings.fingerprint = findings.fingerprint or fingerprint
    expected = wanted or findings.fingerprint
    if fingerprint != expected:
        whose = "that you gave" if wanted else "of the first statement"
        raise Refusal(
            f"It is signed with the key {fingerprint}, not the key {expected} {whose}. Ask the "
            "terminal whether it has replaced its key before you pay."
        )
    if any(document == each for _, each in findings.documents):
        return [], ["It is the same statement as another of these files. Pay it once."]
    findings.documents.append((path.name, document))
    return check_one(document, watch)
