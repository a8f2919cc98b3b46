"""The use case of importing a list into a day. The preview holds the very roster to be saved."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from core.merging import Merge, merge
from core.names import name_key, truck_key
from core.periods import ONE_DAY
from core.roster import ROW_FIELDS, Row
from core.spellings.doubts import Doubt
from core.standing import Standing
from core.times import MINUTES_PER_DAY, local_date
from core.trips import queue_order
from core.watch import Watch
from operator_app.desk import days, spellings
from operator_app.desk.desk import Desk
from operator_app.desk.rosters import check_sheet
from operator_app.files.reading.cells import Sheet, Source
from operator_app.files.reading.headers import find_header, labels
from operator_app.files.reading.options import DateOrder, DecimalMark, ImportOptions
from operator_app.files.reading.roster import Reading, load_sheet

LONGEST_DELAY_MIN = 6 * 60


@dataclass(frozen=True)
class DayChoice:
    """With `together`, the next day's trucks come too, as for a ferry that docks at midnight."""

    day: date
    together: bool = False


@dataclass(frozen=True)
class Preview:
    reading: Reading
    # The number of trucks for each choice.
    choices: Mapping[DayChoice, int]
    chosen: DayChoice
    merge: Merge
    # The chosen day, as the list was merged into it.
    standing: Standing
    doubts: Sequence[Doubt]


@dataclass(frozen=True)
class _Answers:
    columns: Mapping[str, str] = field(default_factory=dict)
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None


def pasted(text: str, day: date) -> Source:
    """Rows without a header are taken in the order of the documented columns."""
    source = Source("Pasted rows", text.rstrip("\r\n").encode(errors="replace") + b"\n")
    if not text.strip() or find_header(load_sheet(source, ImportOptions(day)).grid, {})[1]:
        return source
    first_line = text.strip("\r\n").splitlines()[0]
    separator = next((each for each in "\t;" if each in first_line), ",")
    headers = [*ROW_FIELDS[:4], *(f"column {n}" for n in range(5, first_line.count(separator) + 2))]
    return replace(source, data=f"{separator.join(headers)}\n".encode() + source.data)


def with_remembered_answers(desk: Desk, sheet: Sheet, options: ImportOptions) -> ImportOptions:
    answers = desk.recall(_layout_key(sheet), _Answers) or _Answers()
    return replace(options, **vars(answers))


def remember_answers(desk: Desk, sheet: Sheet, options: ImportOptions) -> None:
    answers = _Answers(options.columns, options.date_order, options.decimal)
    desk.remember(_layout_key(sheet), answers)
    spellings.remember(desk, options.spellings)


def preview(
    desk: Desk,
    current: Standing,
    sheet: Sheet,
    options: ImportOptions,
    chosen: DayChoice | None,
    watch: Watch,
) -> Preview:
    terms = current.terms
    seed, beside = current.choices.seed, current.day.roster.rows
    loaded = check_sheet(sheet, options, terms, desk, seed, watch, beside)
    reading = loaded.reading
    day_of = {row.id: local_date(row.ready_min, terms.timezone) for row in reading.rows}
    counts = Counter(day_of.values()) or {current.day.date: 0}
    choices = {DayChoice(day): counts[day] for day in sorted(counts)}
    likeliest = DayChoice(current.day.date if current.day.date in counts else min(counts))
    ready = [row.ready_min for row in reading.rows]
    if len(counts) == 2 and max(ready) - min(ready) < MINUTES_PER_DAY:
        together = DayChoice(min(counts), together=True)
        choices[together] = len(ready)
        if max(ready) - min(ready) <= MINUTES_PER_DAY // 2:
            likeliest = together
    if len(counts) == 1 and _continues(
        desk, current, evening := min(counts) - ONE_DAY, reading.rows
    ):
        likeliest = DayChoice(evening, together=True)
        choices = {likeliest: len(ready), **choices}
    if chosen is None or chosen not in choices:
        chosen = likeliest
    rows = [row for row in reading.rows if chosen.together or day_of[row.id] == chosen.day]
    standing = days.open_day(desk, chosen.day, current.choices)
    watch.report(1)
    return Preview(
        reading, choices, chosen, merge(standing, rows, reading.columns), standing, loaded.doubts
    )


def _continues(desk: Desk, current: Standing, day: date, rows: Sequence[Row]) -> bool:
    """Whether the list has trucks that were waiting late on that day, now delayed past midnight."""
    waiting = days.open_day(desk, day, current.choices).waiting.values()
    ready_of = {truck_key(t.truck): t.ready_min for t in sorted(waiting, key=queue_order)}
    return any(
        row.ready_min - ready_of[key] <= LONGEST_DELAY_MIN
        for row in rows
        if (key := truck_key(row.truck)) in ready_of
    )


def _layout_key(sheet: Sheet) -> str:
    header_row = sheet.grid[find_header(sheet.grid, {})[0]] if sheet.grid else []
    return "headers " + "|".join(map(name_key, labels(header_row)))
