"""The use case of importing a list into a day. The preview holds the very roster to be saved."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from core.merging import LONGEST_DELAY_MIN, DayUpdate, come_early, update_day
from core.names import name_key, truck_key
from core.periods import ONE_DAY
from core.roster import Row
from core.spellings.doubts import Doubt
from core.standing import Standing
from core.times import MINUTES_PER_DAY, local_date
from core.trips import queue_order
from core.watch import Watch
from operator_app.desk import days, spellings
from operator_app.desk.desk import Desk
from operator_app.desk.rosters import check_sheet
from operator_app.files.reading.cells import Sheet, Source
from operator_app.files.reading.header_meanings import find_header, labels, meaning_of
from operator_app.files.reading.options import DateOrder, DecimalMark, ImportOptions
from operator_app.files.reading.roster import Reading
from operator_app.files.reading.table.content import has_date
from operator_app.files.reading.table.draft import listed


@dataclass(frozen=True)
class DayChoice:
    """A day to import into. With `together`, the trucks of after midnight go on that day too."""

    day: date
    together: bool = False


@dataclass(frozen=True)
class Preview:
    reading: Reading
    # The number of trucks for each choice.
    choices: Mapping[DayChoice, int]
    chosen: DayChoice
    merge: DayUpdate
    # The chosen day, as it stood before the update.
    standing: Standing
    doubts: Sequence[Doubt]
    # The day after, and the ids of its trips that now come on the chosen day.
    next_day: Standing
    early_ids: Collection[int]


@dataclass(frozen=True)
class _Answers:
    """The answers that are remembered for the next list with the same headers."""

    columns: Mapping[str, str] = field(default_factory=dict)
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    only: Mapping[str, Sequence[str]] = field(default_factory=dict)


def pasted(text: str) -> Source:
    return Source("Pasted rows", text.rstrip("\r\n").encode(errors="replace") + b"\n")


def with_remembered_answers(desk: Desk, sheet: Sheet, options: ImportOptions) -> ImportOptions:
    """Returns the options with the answers given for the last list that had these headers."""
    answers = desk.recall(_headers_key(sheet), _Answers) or _Answers()
    return replace(options, **vars(answers))


def remember_answers(desk: Desk, sheet: Sheet, options: ImportOptions) -> None:
    only = {h: values for h, values in options.only.items() if not _picks_a_day(h, values, options)}
    answers = _Answers(options.columns, options.date_order, options.decimal, only)
    desk.remember(_headers_key(sheet), answers)
    spellings.remember(desk, options.spellings)


def _picks_a_day(header: str, values: Sequence[str], options: ImportOptions) -> bool:
    """Tells whether a filter selects by date.

    The next list is of another day, so it is not kept.
    """
    meaning = meaning_of(header)
    return (
        any(map(has_date, values))
        or header in (options.columns.get("ready"), options.columns.get("date"))
        or (meaning is not None and meaning.field in ("ready", "date"))
    )


def preview(
    desk: Desk,
    current: Standing,
    sheet: Sheet,
    options: ImportOptions,
    chosen: DayChoice | None,
    watch: Watch,
) -> Preview:
    """Returns what importing the sheet would do, and the days that it could go on. Saves nothing.

    If `chosen` is not among those days, the likeliest one is taken.
    """
    terms = current.terms
    seed, beside = current.choices.seed, current.day.roster.rows
    loaded = check_sheet(sheet, options, terms, desk, seed, watch, beside)
    reading = loaded.reading
    day_of = {row.id: local_date(row.ready_min, terms.timezone) for row in reading.rows}
    counts = Counter(day_of.values()) or {current.day.date: 0}
    choices = {DayChoice(day): counts[day] for day in sorted(counts)}
    likeliest = DayChoice(current.day.date if current.day.date in counts else min(counts))
    listed_on = {(truck_key(row.truck), day_of[row.id]) for row in reading.rows}
    ready = [row.ready_min for row in reading.rows]
    if len(counts) == 2 and max(ready) - min(ready) < MINUTES_PER_DAY:
        together = DayChoice(min(counts), together=True)
        choices[together] = len(ready)
        if max(ready) - min(ready) <= MINUTES_PER_DAY // 2:
            likeliest = together
    day_before = min(counts) - ONE_DAY
    if len(counts) == 1 and _continues(desk, current, day_before, reading.rows):
        likeliest = DayChoice(day_before, together=True)
        choices = {likeliest: len(ready), **choices}
    # A day may have nothing but cancellations.
    for day in sorted({trip.day for trip in reading.cancelled if trip.day}):
        choices.setdefault(DayChoice(day), 0)
    if chosen is None or chosen not in choices:
        chosen = likeliest
    # A cancellation with a time counts on any day: its ferry may be on the evening before's roster.
    cancelled = [
        (trip.truck, trip.ready_min)
        for trip in reading.cancelled
        if trip.ready_min is not None or trip.day in (None, chosen.day)
    ]
    if not chosen.together and set(day_of.values()) - {chosen.day}:
        one_day = replace(options, first_day=chosen.day, last_day=chosen.day)
        loaded = check_sheet(sheet, one_day, terms, desk, seed, watch, beside)
        reading = loaded.reading
    standing = days.open_day(desk, chosen.day, current.choices)
    update = update_day(standing, reading.rows, reading.columns, cancelled)
    next_day = days.open_day(desk, chosen.day + ONE_DAY, current.choices)
    new_rows = [
        row
        for row in reading.rows
        if update.outcomes[row.id] == "new"
        and (truck_key(row.truck), next_day.day.date) not in listed_on
    ]
    if early := come_early(next_day, new_rows, reading.columns):
        moved = {row.id: row for row in early.values()}
        rows = [moved.get(row.id, row) for row in reading.rows]
        update = update_day(standing, rows, reading.columns, cancelled)
        trucks = listed(row.truck for row in moved.values())
        reading.notes.insert(0, f"Now early, and moved here from {next_day.day.date}: {trucks}.")
    watch.report(1)
    return Preview(reading, choices, chosen, update, standing, loaded.doubts, next_day, set(early))


def _continues(desk: Desk, current: Standing, day: date, rows: Sequence[Row]) -> bool:
    """Tells whether the list has trucks that were waiting late on that day, now past midnight."""
    waiting = days.open_day(desk, day, current.choices).waiting.values()
    ready_of = {truck_key(t.truck): t.ready_min for t in sorted(waiting, key=queue_order)}
    return any(
        row.ready_min - ready_of[key] <= LONGEST_DELAY_MIN
        for row in rows
        if (key := truck_key(row.truck)) in ready_of
    )


def _headers_key(sheet: Sheet) -> str:
    """Returns the name of the setting that holds the answers for lists with these headers."""
    header_row = sheet.grid[find_header(sheet.grid, {})[0]] if sheet.grid else []
    return "headers " + "|".join(map(name_key, labels(header_row)))
