"""Reading a gate system's file, and working out what it changes in the days' lists."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date

import db
from core.day import Day
from core.errors import Refusal
from core.merging import LONGEST_DELAY_MIN, update_day
from core.names import truck_key
from core.periods import ONE_DAY
from core.roster import Row
from core.times import MINUTES_PER_DAY, local_date
from core.watch import Watch
from operator_app.desk import days, importing
from operator_app.desk.desk import Desk
from operator_app.desk.rosters import Loaded, check_sheet
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions, Question
from operator_app.files.reading.roster import Reading, load_sheet
from operator_app.reports.plan_report import counted

# For each plate key, the listed minutes of its trips, each with the day whose list has it.
KnownTrips = Mapping[str, list[tuple[int, date]]]
AROUND_NOW_MIN = 6 * 60
ANSWER_IT = "Import the file once in the Plan view, and answer there."


@dataclass(frozen=True)
class ListChanges:
    reading: Reading
    # Each day that changes, as it is stored and as it is to be.
    days: list[tuple[Day, Day]]
    # The file's rows that have not left.
    unbooked: list[Row]


def changes_from(desk: Desk, source: Source, now_min: int, watch: Watch) -> ListChanges:
    """Returns what the file changes, and saves nothing. Refuses a file that leaves any doubt."""
    zone = desk.terms().timezone
    today = local_date(now_min, zone)
    reading = _sure_reading(desk, source, now_min, watch)
    dates = {local_date(row.ready_min, zone) for row in reading.rows}
    dates |= {trip.day or today for trip in reading.cancelled}
    known = _known_trips(desk, {day + step * ONE_DAY for day in dates for step in (-1, 0, 1)})
    rows_of, cancelled_of = defaultdict(list), defaultdict(list)
    for row in reading.rows:
        rows_of[_day_for(row.truck, row.ready_min, known, zone)].append(row)
    for trip in reading.cancelled:
        day = trip.day or today
        if trip.ready_min is not None:
            day = _day_for(trip.truck, trip.ready_min, known, zone)
        cancelled_of[day].append((trip.truck, trip.ready_min))
    changed, unbooked = [], []
    for day in watch.through(sorted(rows_of.keys() | cancelled_of.keys())):
        standing = days.open_day(desk, day, desk.choices())
        update = update_day(standing, rows_of[day], reading.columns, cancelled_of[day])
        unbooked += [row for row in rows_of[day] if update.outcomes[row.id] != "booked"]
        if update.roster != standing.day.roster:
            changed.append((standing.day, replace(standing.day, roster=update.roster)))
    return ListChanges(reading, changed, unbooked)


def _sure_reading(desk: Desk, source: Source, now_min: int, watch: Watch) -> Reading:
    if not source.data:
        raise Refusal("It is empty. If this lasts, have the gate system write it again.")
    terms, seed = desk.terms(), desk.choices().seed
    today = local_date(now_min, terms.timezone)
    options = ImportOptions(today, strict_check_ins=True)
    try:
        sheet = load_sheet(source, options, watch)
    except Question as question:
        raise Refusal(
            f"{question.cause} Have the gate system write one table, as UTF-8 CSV or XLSX."
        ) from None
    if sheet.ends_abruptly:
        raise Refusal(
            "Its last line has no line end, so it may be cut off. If this lasts, have the gate "
            "system write it again and end every line."
        )
    options = importing.with_remembered_answers(desk, sheet, options)

    def read_on(day: date) -> Loaded:
        with desk.database.reading() as connection:
            beside = db.unbooked.load_rows(connection, day)
        return check_sheet(sheet, replace(options, day=day), terms, desk, seed, watch, beside)

    try:
        loaded = read_on(today)
        _refuse_doubts(loaded)
        rows = loaded.reading.rows
        shifts = _day_shifts(rows, _known_trips(desk, [today - ONE_DAY]), now_min)
        # Reading again moves only the times that have no date, and minds a clock change.
        for shift in set(shifts.values()):
            shifted = read_on(today + shift * ONE_DAY)
            _refuse_doubts(shifted)
            moved = {row.id: row for row in shifted.reading.rows if shifts.get(row.id) == shift}
            rows = [moved.get(row.id, row) for row in rows]
    except Question as question:
        raise Refusal(f"{question.cause} {ANSWER_IT}") from None
    return replace(loaded.reading, rows=rows)


def _day_shifts(rows: list[Row], yesterdays: KnownTrips, now_min: int) -> dict[int, int]:
    """Returns, by row id, the days to add to a time that was read as today's for lack of a date."""
    nearest = {row.id: round((now_min - row.ready_min) / MINUTES_PER_DAY) for row in rows}
    is_around_now = all(
        abs(row.ready_min + nearest[row.id] * MINUTES_PER_DAY - now_min) <= AROUND_NOW_MIN
        for row in rows
    )
    if is_around_now:
        return {row_id: shift for row_id, shift in nearest.items() if abs(shift) == 1}
    if _is_of_last_night(rows, yesterdays, now_min):
        return {row.id: -1 for row in rows}
    return {
        row.id: -1
        for row in rows
        if row.checked_in_min is not None and row.checked_in_min > now_min + MINUTES_PER_DAY // 2
    }


def _is_of_last_night(rows: list[Row], yesterdays: KnownTrips, now_min: int) -> bool:
    """Tells whether times without a date, which were read as today's, are yesterday's."""
    came = [row.checked_in_min for row in rows if row.checked_in_min is not None]
    if came:
        return min(came) > now_min + MINUTES_PER_DAY // 2
    return any(
        listed_min == row.ready_min - MINUTES_PER_DAY and now_min - listed_min <= LONGEST_DELAY_MIN
        for row in rows
        for listed_min, _ in yesterdays.get(truck_key(row.truck), ())
    )


def _refuse_doubts(loaded: Loaded) -> None:
    reading = loaded.reading
    if reading.questions:
        raise Refusal(f"{reading.questions[0].cause} {ANSWER_IT}")
    if reading.problems:
        bad_rows = counted(len({problem.row for problem in reading.problems}), "bad row")
        faults = "\n".join(map(reading.describe, reading.problems))
        raise Refusal(f"It has {bad_rows}, to correct in the gate system:\n{faults}")
    if loaded.doubts:
        doubt = loaded.doubts[0]
        raise Refusal(f'Is "{doubt.name}" the same {doubt.noun} as "{doubt.match}"? {ANSWER_IT}')


def _known_trips(desk: Desk, dates: Iterable[date]) -> KnownTrips:
    known = defaultdict(list)
    with desk.database.reading() as connection:
        for day in dates:
            for row in db.unbooked.load_rows(connection, day):
                known[truck_key(row.truck)].append((row.ready_min, day))
    return known


def _day_for(truck: str, ready_min: int, known: KnownTrips, timezone: str) -> date:
    """Returns the day whose list has this trip already, or else the day on which it is due.

    So a trip is not listed twice when it moves past midnight, or was imported with its evening.
    """
    near = [
        (abs(listed_min - ready_min), day)
        for listed_min, day in known.get(truck_key(truck), ())
        if abs(listed_min - ready_min) <= LONGEST_DELAY_MIN
    ]
    return min(near)[1] if near else local_date(ready_min, timezone)
