"""Statements that take the place of others, since their days were closed again after a restore."""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from core.statements.document import Document


def replacement_faults(documents: Sequence[Document]) -> Iterator[str]:
    """Yields a problem if statements replace each other, or one of their own closing."""
    seal_of = {each.number: each.seal for each in documents}
    for each in documents:
        for number in each.replaces:
            if seal_of.get(number) == each.seal:
                yield f"Statement {each.number} replaces {number}, which has the same seal."
                return
    try:
        TopologicalSorter({each.number: each.replaces for each in documents}).prepare()
    except CycleError as cycle:
        numbers = " and ".join(sorted(set(cycle.args[1])))
        yield f"Statements {numbers} replace each other. Ask the terminal which to pay."


def superseded_seals(documents: Sequence[Document]) -> set[str]:
    """Returns the seals of the replaced statements.

    Every statement with such a seal is superseded, since a closing is undone for all at once.
    """
    replaced = {number for each in documents for number in each.replaces}
    return {each.seal for each in documents if each.number in replaced}


def replacement_notes(documents: Sequence[Document]) -> Iterator[str]:
    """Yields what to do about each replaced statement, whether or not it is among these."""
    given, superseded = {each.number for each in documents}, superseded_seals(documents)
    replaced_by = {number: each.number for each in documents for number in each.replaces}
    for each in documents:
        if each.seal in superseded:
            cause = "its days were closed again"
            if each.number in replaced_by:
                cause = f"{replaced_by[each.number]} replaces it"
            yield (
                f"Statement {each.number} is superseded, since {cause}. Do not pay from it. If you "
                "have, tell the terminal before you pay again. It was not compared with the others."
            )
        elif absent := [number for number in each.replaces if number not in given]:
            yield (
                f"Statement {each.number} replaces {' and '.join(absent)}. If you have already "
                "paid for these days, tell the terminal before you pay again."
            )
        elif each.mark and not each.replaces:
            yield (
                f"Statement {each.number} was issued after the terminal restored a backup. If you "
                "have another statement for these days, ask the terminal which to pay."
            )
