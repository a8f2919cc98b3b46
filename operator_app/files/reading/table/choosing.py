"""Which column holds which field."""

from operator_app.files.reading.cells import watched
from operator_app.files.reading.headers import labels, map_columns
from operator_app.files.reading.table.draft import Draft


def choose_columns(draft: Draft, currency: str) -> None:
    has_values = [
        any(
            index < len(row) and row[index] != ""
            for row in watched(draft.body.values(), draft.watch)
        )
        for index in range(len(draft.header_row))
    ]
    draft.columns, draft.questions = map_columns(
        draft.header_row, has_values, draft.options.columns, currency
    )
    used = {column.index for column in draft.columns.values()}
    headers = labels(draft.header_row)
    ignored = [f'"{h}"' for i, h in enumerate(headers) if has_values[i] and i not in used]
    if ignored and not draft.questions:
        draft.notes.append(f"Ignored columns: {', '.join(ignored)}.")
