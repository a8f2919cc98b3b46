"""What a check of signed statements says, to an accountant and as JSON."""

from decimal import Decimal

from core.names import tidy
from core.statements.findings import Findings
from core.statements.one_check import has_unproven_amounts
from core.statements.replacements import in_force
from operator_app.reports.plan_json import Json
from operator_app.reports.plan_report import counted
from operator_app.reports.table import Heading, Table, Value


def headline(found: Findings) -> str:
    if found.problems:
        return f"The check failed, with {counted(len(found.problems), 'problem')}."
    count = len(found.documents)
    is_only_added_up = any(has_unproven_amounts(each) for _, each in found.documents)
    if count == 1:
        amounts = "add up" if is_only_added_up else "follow from its terms"
        text = f"The statement passes: it is as it was signed, and its amounts {amounts}."
    else:
        amounts = "add up" if is_only_added_up else "follow from their terms"
        text = (
            f"The {count:,} statements pass: they are as they were signed, their amounts "
            f"{amounts}, and they agree with each other."
        )
    if not found.notes:
        return text
    notes = "note" if len(found.notes) == 1 else counted(len(found.notes), "note")
    return f"{text} Read the {notes} before you pay."


def note_texts(found: Findings) -> list[str]:
    """Returns the notes, each after "Note:" so that none is taken for a problem."""
    return [f"Note: {each}" for each in found.notes]


def key_text(found: Findings) -> str:
    if found.fingerprint is None:
        return ""
    spaced = in_fours(found.fingerprint)
    if found.key_given:
        return "" if found.problems else f"Signed with the key that you gave: {spaced}."
    return (
        f"Signed with the key {spaced}. Anyone can sign a file, so compare that with the "
        "fingerprint that the terminal gave you by another way."
    )


def in_fours(code: str) -> str:
    """Returns a fingerprint, an IBAN or a reference in groups of four characters."""
    code = code.replace(" ", "")
    return " ".join(code[start : start + 4] for start in range(0, len(code), 4))


def statements_table(found: Findings) -> Table:
    headings = [
        *map(Heading, ("File", "Company", "Number", "Due")),
        Heading("Lines", "count"),
        Heading("Balance", "payment"),
        Heading("Currency"),
    ]
    numbers_in_force = {each.number for each in in_force([each for _, each in found.documents])}
    rows: list[list[Value]] = [
        [
            *map(tidy, (name, each.company, each.number)),
            "Superseded" if each.number not in numbers_in_force else str(each.due),
            len(each.lines),
            Decimal(each.payment),
            tidy(each.currency),
        ]
        for name, each in found.documents
    ]
    return Table("Statements", headings, rows)


def check_json(found: Findings) -> Json:
    return {
        "ok": not found.problems,
        "fingerprint": found.fingerprint,
        "problems": found.problems,
        "notes": found.notes,
    }
