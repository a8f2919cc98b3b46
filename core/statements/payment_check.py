"""Whether a statement can be paid as it stands: its due date, bank details and references."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from core.errors import Refusal
from core.statements.details import DETAIL_TITLES, checked_detail
from core.statements.document import Document


def payment_faults(document: Document) -> Iterator[str]:
    """Yields the faults in the due date, the bank details and the references.

    A missing IBAN or BIC is no fault, since a terminal may close a period without them.
    """
    from stdnum import iso11649  # It is slow to import.

    if document.due < document.issued:
        yield f"It is due on {document.due}, before it was issued on {document.issued}."
    for each in document.transfers:
        title = f"The transfer from {each.payer} to {each.payee}"
        for name, text in (("iban", each.iban), ("bic", each.bic)):
            try:
                checked_detail(name, text)
            except Refusal:
                yield f"{title} has the {DETAIL_TITLES[name]} “{text}”, which is not valid."
        if not iso11649.is_valid(each.reference):
            yield f"{title} has the reference “{each.reference}”, which is not valid."


def repeated_references(documents: Sequence[Document]) -> Iterator[str]:
    """Yields a problem for each reference that stands twice on one company's statements."""
    numbers: dict[tuple[int, str], list[str]] = defaultdict(list)
    for document in documents:
        for each in document.transfers:
            numbers[document.account, each.reference].append(document.number)
    for (_, reference), found_on in numbers.items():
        if len(found_on) > 1:
            yield (
                f"The reference {reference} is given to more than one transfer, on "
                f"{' and '.join(dict.fromkeys(found_on))}."
            )
