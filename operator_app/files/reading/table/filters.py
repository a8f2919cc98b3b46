"""Keeping the rows that were asked for, and those of one origin."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache

from core.names import name_key
from core.terms import Terms
from operator_app.files.reading.cells import Cell, text_of
from operator_app.files.reading.header_meanings import Column, meaning_of, quoted
from operator_app.files.reading.options import Question
from operator_app.files.reading.table.draft import Draft, cell_at, listed, rows_text
from operator_app.files.reading.table.fields import ReadyTimes, read_ready_times
from operator_app.files.reading.table.shape import WHOLE_ROW
from operator_app.files.reading.words import is_empty_mark


def value_text(cell: Cell) -> str:
    """Returns the cell as a filter spells it. A date stored as its midnight loses the time."""
    return text_of(cell) if isinstance(cell, str) else text_of(cell).removesuffix(" 00:00:00")


def values_in(rows: Iterable[Sequence[Cell]], index: int) -> Counter[str]:
    """Counts the rows that have each value in a column, under the value's first spelling."""
    spellings: dict[str, str] = {}
    counts: Counter[str] = Counter()
    for cell, count in Counter(cell_at(row, index) for row in rows).items():
        text = value_text(cell)
        counts[spellings.setdefault(name_key(text), text)] += count
    return counts


def counts_text(counts: Counter[str]) -> str:
    return listed(f'"{value[:60]}" ({count:,})' for value, count in counts.most_common())


def keep_only(draft: Draft) -> None:
    """Keeps the rows that have one of the wanted values under every header that is filtered.

    A field's name may be given instead of its header.
    """
    draft.unfiltered = draft.body
    headers, before = draft.headers, len(draft.body)
    index_of = {field: column.index for field, column in draft.columns.items()}
    index_of |= {name_key(header): index for index, header in enumerate(headers)}
    wanted: dict[int, list[str]] = {}
    for header, values in draft.options.only.items():
        if name_key(header) not in index_of:
            cause = f'No column is headed "{header}". The headers are {quoted(headers)}.'
            draft.questions.append(Question(cause, "only", '--only "HEADER=VALUE"', [header]))
            return
        wanted.setdefault(index_of[name_key(header)], []).extend(values)
    for index, values in wanted.items():
        _keep_values(draft, Column(index, headers[index]), values)
    if wanted and not draft.questions:
        kept = " and ".join(
            f"{headers[i]} is {' or '.join(each) or 'empty'}" for i, each in wanted.items()
        )
        draft.notes.append(f"Kept {len(draft.body):,} of {rows_text(before)}, where {kept}.")


def _keep_values(draft: Draft, column: Column, values: Sequence[str]) -> None:
    """Keeps the rows with one of these values in the column, or asks if no row has any."""
    keys, counts = set(map(name_key, values)), values_in(draft.body.values(), column.index)
    present = set(map(name_key, counts))
    missing = quoted(value for value in values if name_key(value) not in present)
    if missing and draft.body:
        cause = f'No row has {missing} under "{column.header}". It has {counts_text(counts)}.'
        if keys.isdisjoint(present):
            draft.questions.append(
                Question(cause, "only", f'--only "{column.header}=VALUE"', [column.header])
            )
            return
        draft.notes.append(cause)
    matches = cache(lambda cell: name_key(value_text(cell)) in keys)
    # Where cells have slipped, the value may be in any of them.
    slipped = {problem.row for problem in draft.problems if problem.field == WHOLE_ROW}
    draft.leave_out(
        number
        for number, row in draft.body.items()
        if not matches(cell_at(row, column.index))
        and not (number in slipped and any(map(matches, row)))
    )


def keep_days(draft: Draft, terms: Terms) -> ReadyTimes | None:
    """Leaves out the rows outside the days asked for. Returns the times, or None with no filter.

    A row whose day cannot be read stays, so that it is reported as bad.
    """
    if not (draft.options.first_day or draft.options.last_day):
        return None
    times = read_ready_times(draft, terms)
    day_of = times.day_of
    first, last = draft.options.first_day or date.min, draft.options.last_day or date.max
    outside = [number for number, day in day_of.items() if day and not first <= day <= last]
    if outside and not any(day and first <= day <= last for day in day_of.values()):
        days = listed(sorted({day for day in day_of.values() if day}))
        cause = f"No truck is ready on the days asked for. The list has {days}."
        draft.questions.append(Question(cause, "days", "--from and --to with days that it has"))
    elif outside:
        draft.notes.append(f"Left out {rows_text(len(outside))} of other days.")
    draft.leave_out(outside)
    return times


def columns_of(draft: Draft, field: str) -> list[Column]:
    """Returns the field's column and, unless the user chose it, others that name it as clearly."""
    if (column := draft.columns.get(field)) is None:
        return []
    own = meaning_of(column.header)
    if own is None or field in draft.options.columns:
        return [column]
    columns = [column]
    for other in draft.ignored:
        meaning = meaning_of(other.header)
        if meaning and meaning.field == field and meaning.vagueness == own.vagueness:
            columns.append(other)
    return columns


def ask_for_one_origin(draft: Draft) -> None:
    """Asks which origin to keep, if the rows have more than one."""
    slipped = {problem.row for problem in draft.problems}
    rows = [row for number, row in draft.body.items() if number not in slipped]
    for column in columns_of(draft, "origin"):
        counts = values_in(rows, column.index)
        for value in [*counts]:
            if not value or is_empty_mark(value, of_name=True):
                del counts[value]
        if len(counts) > 1:
            cause = (
                "The trucks leave from several places, which cannot be planned together. "
                f'"{column.header}" has {counts_text(counts)}.'
            )
            flag = (
                f'--only "{column.header}={counts.most_common(1)[0][0]}" or another of them, or '
                '--column "origin=" if they all leave from here'
            )
            draft.questions.append(Question(cause, "only", flag, [column.header]))
            return
