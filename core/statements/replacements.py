"""Statements that take the place of others: reissued, or closed again after a restore."""

import re
from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from core.statements.document import Document


def first_number(number: str) -> str:
    """Returns the number that a statement had before any reissue."""
    return re.sub(r"-r[0-9]+\Z", "", number)


def replacement_faults(documents: Sequence[Document]) -> Iterator[str]:
    """Yields a problem if statements replace each other, or a reissue changes an amount."""
    by_number = {each.number: each for each in documents}
    for each in documents:
        for number in _replaced_by_new_closing(each):
            if number in by_number and by_number[number].seal == each.seal:
                yield f"Statement {each.number} replaces {number}, which has the same seal."
                return
        for earlier in documents:
            if _is_reissued_as(earlier, each) and _amounts(earlier) != _amounts(each):
                yield (
                    f"Statement {each.number} reissues {earlier.number}, but changes more than "
                    "its details."
                )
    try:
        TopologicalSorter({each.number: each.replaces for each in documents}).prepare()
    except CycleError as cycle:
        numbers = " and ".join(sorted(set(cycle.args[1])))
        yield f"Statements {numbers} replace each other. Ask the terminal which to pay."


def in_force(documents: Sequence[Document]) -> list[Document]:
    """Returns the statements that none of the others supersedes."""
    undone = _undone_seals(documents)
    return [
        each
        for each in documents
        if each.seal not in undone and not any(_is_reissued_as(each, later) for later in documents)
    ]


def replacement_notes(documents: Sequence[Document]) -> Iterator[str]:
    """Yields what to do about each replaced statement, whether or not it is among these."""
    given, undone = {first_number(each.number) for each in documents}, _undone_seals(documents)
    replaced_by = {number: each.number for each in documents for number in each.replaces}
    for each in documents:
        reissues = [later.number for later in documents if _is_reissued_as(each, later)]
        absent = [number for number in _replaced_by_new_closing(each) if number not in given]
        if each.seal in undone:
            cause = "its days were closed again"
            if each.number in replaced_by:
                cause = f"{replaced_by[each.number]} replaces it"
            yield (
                f"Statement {each.number} is superseded, since {cause}. Do not pay from it. If you "
                "have, tell the terminal before you pay again. It was not compared with the others."
            )
        elif reissues:
            yield f"Statement {each.number} is superseded by its reissue, {reissues[-1]}."
        elif absent:
            yield (
                f"Statement {each.number} replaces {' and '.join(absent)}. If you have already "
                "paid for these days, tell the terminal before you pay again."
            )
        elif each.revision > 1:
            yield f"Statement {each.number} is a reissue with mended details. Pay it only once."
        elif each.mark and not each.replaces:
            yield (
                f"Statement {each.number} was issued after the terminal restored a backup. If you "
                "have another statement for these days, ask the terminal which to pay."
            )


def _replaced_by_new_closing(document: Document) -> list[str]:
    """Returns the numbers that it replaces, apart from those of its own earlier revisions."""
    if document.revision == 1:
        return document.replaces
    own = first_number(document.number)
    return [number for number in document.replaces if first_number(number) != own]


def _undone_seals(documents: Sequence[Document]) -> set[str]:
    """Returns the seals of the closings that were undone, which happens for all at once."""
    replaced = {number for each in documents for number in _replaced_by_new_closing(each)}
    return {each.seal for each in documents if first_number(each.number) in replaced}


def _is_reissued_as(earlier: Document, later: Document) -> bool:
    is_same = first_number(earlier.number) == first_number(later.number)
    return is_same and earlier.revision < later.revision


def _amounts(document: Document) -> tuple[object, ...]:
    """Returns all that a reissue must leave as it was."""
    transfers = [(t.payer, t.payee, t.amount, t.reference) for t in document.transfers]
    sums = document.seal, document.payment, document.running_account, document.scores
    return *sums, transfers, document.terms, document.lines
