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
from operator_app.files.reading.roster import open_source
from operator_app.files.reading.signed_statement import read_signed

PROBLEMS_A_FILE = 50


def check_statements(paths: Sequence[Path], key: str | None, watch: Watch) -> Findings:
    """`key` is the terminal's fingerprint, in any spacing."""
    wanted = None if key is None else re.sub(r"[\s:-]", "", key).lower()
    if wanted is not None and not re.fullmatch("[0-9a-f]{32}", wanted):
        raise Refusal("A fingerprint has 32 digits and letters from a to f. Copy all of it.")
    found = Findings(key_given=wanted is not None)
    for path, stage in watch.in_steps(paths):
        try:
            problems, notes = _check_file(path, wanted, found, stage)
        except Refusal as refusal:
            problems, notes = [str(refusal)], []
        if (more := len(problems) - PROBLEMS_A_FILE) > 0:
            problems[PROBLEMS_A_FILE:] = [f"It has {more:,} more problems."]
        found.problems += [f"{path.name}: {each}" for each in problems]
        found.notes += [f"{path.name}: {each}" for each in notes]
    if not found.problems:
        _compare(found)
    # Names come from the file, and must not redraw a terminal.
    found.problems, found.notes = list(map(tidy, found.problems)), list(map(tidy, found.notes))
    return found


def _compare(found: Findings) -> None:
    """Its notes come first, since those of single files are much the same at every check."""
    documents = [each for _, each in found.documents]
    found.problems = check_together(documents)
    found.notes[:0] = notes_together(documents)


def _check_file(
    path: Path, wanted: str | None, found: Findings, watch: Watch
) -> tuple[list[str], list[str]]:
    document, fingerprint = read_signed(open_source(path).data)
    found.fingerprint = found.fingerprint or fingerprint
    if fingerprint != (expected := wanted or found.fingerprint):
        whose = "that you gave" if wanted else "of the first statement"
        raise Refusal(
            f"It is signed with the key {fingerprint}, not the key {expected} {whose}. Ask the "
            "terminal whether it has replaced its key before you pay."
        )
    if any(document == each for _, each in found.documents):
        return [], ["It is the same statement as another of these files. Pay it once."]
    found.documents.append((path.name, document))
    return check_one(document, watch)
