"""The columns of a list without a header, told by what they hold."""

from collections.abc import Callable, Collection

from core.names import name_key
from operator_app.files.reading.cells import Cell, text_of
from operator_app.files.reading.header_meanings import ask_between
from operator_app.files.reading.options import Question
from operator_app.files.reading.table import content
from operator_app.files.reading.table.draft import Draft

_DOCUMENTED_ORDER = {"truck": 0, "company": 1, "destination": 3}


def infer_columns(draft: Draft, places: Collection[str]) -> tuple[dict[str, str], list[Question]]:
    """Returns the header inferred for each field, and a question where several columns fit."""
    headers, chosen = draft.headers, draft.options.columns
    taken = set(map(name_key, chosen.values()))
    samples = [draft.sample(index) for index in range(len(headers))]
    free = [i for i, header in enumerate(headers) if samples[i] and name_key(header) not in taken]
    inferred: dict[str, str] = {}
    questions = []

    def columns_like(looks: Callable[[Cell], bool]) -> list[int]:
        """Returns the indexes of the free columns in which most cells pass the test."""
        return [index for index in free if content.mostly(looks, samples[index])]

    def settle(field: str, candidates: list[int]) -> None:
        """Gives the field its one candidate column, or asks if there are several."""
        if field in chosen or not candidates:
            return
        if len(candidates) == 1:
            inferred[field] = headers[candidates[0]]
            free.remove(candidates[0])
            return
        shown = ", ".join(f'"{headers[i]}" ({text_of(samples[i][0])[:30]})' for i in candidates[:9])
        cause = f"The list has no header, and {shown} could each be {field}."
        questions.append(ask_between(cause, field, [headers[i] for i in candidates[:9]]))

    known = set(map(name_key, places))
    third = [2] if 2 in free else []
    settle("ready", columns_like(content.is_time) or columns_like(content.may_be_time) or third)
    settle("date", columns_like(lambda cell: content.has_date(cell) and not content.is_time(cell)))
    settle("status", [i for i in free if any(map(content.says_cancelled, samples[i]))])
    recognised = {
        "truck": columns_like(content.is_plate),
        "company": columns_like(content.has_word("carrier_words")),
        "destination": columns_like(lambda cell: name_key(text_of(cell)) in known),
    }
    # The order truck, company, ready, destination holds unless content or a choice contradicts it.
    as_documented = (inferred | dict(chosen)).get("ready") == "column 3" and all(
        (not recognised[field] or index in recognised[field])
        and name_key(chosen.get(field, f"column {index + 1}")) == f"column{index + 1}"
        for field, index in _DOCUMENTED_ORDER.items()
    )
    for field, index in _DOCUMENTED_ORDER.items():
        names = columns_like(content.is_name)
        if as_documented and index in (names if field == "destination" else free):
            settle(field, [index])
        else:
            others = {i for other, each in recognised.items() if other != field for i in each}
            likely = [i for i in recognised[field] if i in free]
            settle(field, likely or [i for i in names if i not in others])
    return inferred, questions
