"""The use case of replaying a roster: the gate runs over the check-ins that it lists."""

from collections.abc import Sequence
from dataclasses import replace

from core.errors import Refusal
from core.gate.check_ins import checked_in
from core.plans import Plan, Verdict, in_time_order
from core.replays import Replay, hindsight_of
from core.roster import Problem, Row, repeated_trips
from core.terms import Terms
from core.times import clock_text, local_time, minute_of
from core.watch import Watch
from operator_app.desk.desk import Desk, now
from operator_app.desk.rosters import Loaded, check_source, refuse_or_skip_faults
from operator_app.desk.stopwatch import limited
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.table.draft import listed

HINDSIGHT_TIME_LIMIT_S = 1.5
# The share of the progress bar that the calls take. Hindsight takes the rest.
_CALLING_SHARE = 0.8
# A check-in farther than this from its listed time is taken for a mistyped date.
_FARTHEST_DAYS = 7
_FUTURE_REMEDY = "Correct it, or give --date for times without a date"


def load_check_ins(
    source: Source,
    options: ImportOptions,
    terms: Terms,
    desk: Desk,
    seed: int,
    *,
    skip_bad_rows: bool,
    for_booking: bool,
) -> Loaded:
    """Reads a roster with its check-ins. Refuses with all questions and bad cells at once.

    A check-in in the future, or far from its listed time, is bad only `for_booking`, since a
    made-up day may be replayed.
    """
    loaded = check_source(source, replace(options, strict_check_ins=True), terms, desk, seed)
    reading = loaded.reading
    if not reading.questions and "checked_in" not in reading.columns:
        raise Refusal(
            f"{source.name} does not say when the trucks came. Add a column checked_in, or name "
            'one with --column "checked_in=HEADER". To go by listed times, use the command plan.'
        )
    problems = _doubled(loaded, terms, seed)
    future = _in_the_future(loaded, terms)
    future_rows = {problem.row for problem in future}
    far_off = [problem for problem in _far_from_listed(loaded) if problem.row not in future_rows]
    for kind, found in (("in the future", future), ("far from their listed time", far_off)):
        if for_booking:
            problems += found
        elif found:
            reading.notes.append(
                f"Check-ins {kind} cannot be booked, in rows: {listed(p.row for p in found)}. "
                f"{reading.describe(found[0])}"
            )
    return refuse_or_skip_faults(loaded.with_problems(problems), source.name, skip=skip_bad_rows)


def replay_roster(
    loaded: Loaded, terms: Terms, model: str, seed: int, time_limit_s: float, watch: Watch
) -> Replay:
    """Returns the replayed day. The time limit bounds hindsight, and never changes a call."""
    from core.gate.replay import replay  # numpy is slow to import.

    check_in_min = _check_in_minutes(loaded.reading.rows)
    called = replay(loaded.trips, check_in_min, terms, model, seed, watch.stage(0, _CALLING_SHARE))
    plan = Plan(model, "best", seed, terms, in_time_order(called), Verdict(is_checked=False))
    missing = [trip for trip in loaded.trips if trip.id not in check_in_min]
    hindsight = hindsight_of(plan, limited(watch.stage(_CALLING_SHARE, 1), time_limit_s))
    return Replay(plan, missing, hindsight)


def refuse_if_trucks_still_wait(plan: Plan) -> None:
    """Refuses to book a departure in the future, which a later check-in may yet change."""
    now_min = minute_of(now())
    coming = [departure for departure in plan.departures if departure.time_min > now_min]
    if coming:
        trucks = listed(seat.trip.truck for departure in coming for seat in departure.seats)
        last = clock_text(max(each.time_min for each in coming), plan.terms.timezone)
        raise Refusal(
            f"Nothing was booked, since trucks may yet come and change the calls. Still waiting: "
            f"{trucks}. Book the day from {last}, with the check-ins up to then."
        )


def _check_in_minutes(rows: Sequence[Row]) -> dict[int, int]:
    """Returns the check-in of each truck that came, by row id."""
    return {row.id: row.checked_in_min for row in rows if row.checked_in_min is not None}


def _doubled(loaded: Loaded, terms: Terms, seed: int) -> list[Problem]:
    """Returns a problem wherever a truck checks in while it may still be waiting."""
    minutes = _check_in_minutes(loaded.reading.rows)
    came = [checked_in(t, minutes[t.id], terms, seed) for t in loaded.trips if t.id in minutes]
    problems = []
    for repeat in repeated_trips(came, terms):
        other = clock_text(minutes[repeat.other_row or repeat.row], terms.timezone)
        fault = (
            f"checks {repeat.value} in twice: it also came {other}, and the two waits overlap. "
            "Empty one check-in, or correct it"
        )
        written = loaded.reading.raw_text(repeat.row, "checked_in")
        problems.append(Problem(repeat.row, "checked_in", written, fault, repeat.other_row))
    return problems


def _in_the_future(loaded: Loaded, terms: Terms) -> list[Problem]:
    now_min = minute_of(now())
    return [
        Problem(
            row_id,
            "checked_in",
            loaded.reading.raw_text(row_id, "checked_in"),
            f"is in the future, on {local_time(minute, terms.timezone).date()}. {_FUTURE_REMEDY}",
        )
        for row_id, minute in _check_in_minutes(loaded.reading.rows).items()
        if minute > now_min
    ]


def _far_from_listed(loaded: Loaded) -> list[Problem]:
    minutes = _check_in_minutes(loaded.reading.rows)
    return [
        Problem(
            trip.id,
            "checked_in",
            loaded.reading.raw_text(trip.id, "checked_in"),
            f"is over {_FARTHEST_DAYS} days from the listed time. Correct one of the two dates",
        )
        for trip in loaded.trips
        if trip.id in minutes and abs(minutes[trip.id] - trip.ready_min) > _FARTHEST_DAYS * 24 * 60
    ]
