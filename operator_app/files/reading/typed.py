"""Values typed in the window, read by the same rules as the cells of a file."""

from collections.abc import Mapping
from typing import Any

from core.errors import Refusal
from core.terms import Terms
from operator_app.files.reading.columns import ColumnReader
from operator_app.files.reading.header_meanings import Column
from operator_app.files.reading.options import TITLES, ImportOptions
from operator_app.files.reading.table.fields import read_values


class BadValue(Refusal):
    def __init__(self, field: str, text: str) -> None:
        super().__init__(text)
        self.field = field


def read_typed(texts: Mapping[str, str], options: ImportOptions, terms: Terms) -> dict[str, Any]:
    """Returns the value of each text, by field. Raises BadValue for the first fault."""
    cells = {field: [text] for field, text in texts.items()}
    reader = ColumnReader([0], cells, {f: Column(0, TITLES[f]) for f in texts}, options, terms)
    values = read_values(reader)
    if reader.problems:
        problem = reader.problems[0]
        value = f' "{problem.value}"' if problem.value else ""
        raise BadValue(problem.field, f"{TITLES[problem.field]}{value} {problem.fault}.")
    if reader.questions:
        question = reader.questions[0]
        raise BadValue("ready", f"{question.cause} Write the date like 2026-03-02.")
    return {field: column[0] for field, column in values.items()}
