"""From a file to trips."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

import resources
from core.day import Roster
from core.errors import Refusal
from core.models import DEFAULT_MODEL
from core.money import money
from core.planner import make_plan
from core.plans import Plan
from core.roster import Problem, Register, Row, resolve
from core.spellings.doubts import NAME_FIELDS, Doubt, respelt
from core.terms import Terms, amend
from core.trips import Trip
from core.watch import UNWATCHED, Watch
from operator_app.desk import days, spellings
from operator_app.desk.desk import Desk, default_terms, today
from operator_app.files.reading.cells import Sheet, Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import Reading, load_sheet, read_roster
from operator_app.reports.plan_report import NumberText, counted, grouped

SAMPLE = "sample-roster.csv"
SAMPLE_TERMS = "sample-terms.toml"


@dataclass(frozen=True)
class Loaded:
    """A list turned into trips.

    `reading` holds only the rows that became trips, and all problems.
    """

    reading: Reading
    trips: list[Trip]
    doubts: list[Doubt]

    def with_problems(self, more: Sequence[Problem]) -> "Loaded":
        """Returns the list with these problems too, and without the rows that have them."""
        faulty = {problem.row for problem in more}
        reading = replace(
            self.reading,
            rows=[row for row in self.reading.rows if row.id not in faulty],
            problems=sorted([*self.reading.problems, *more], key=lambda problem: problem.row),
        )
        return Loaded(reading, [trip for trip in self.trips if trip.id not in faulty], self.doubts)


def sample_terms() -> Terms:
    changes = tomllib.loads(resources.read(SAMPLE_TERMS).decode(), parse_float=Decimal)
    return amend(default_terms(), changes)


def planned_sample(*, shared_roads: bool = True) -> Plan:
    terms = sample_terms() if shared_roads else replace(sample_terms(), via={})
    trips = resolve(sample_rows(terms), terms, Register(), seed=0).trips
    return make_plan(trips, terms, DEFAULT_MODEL)


def without_roads_text(show: NumberText = grouped) -> str:
    """Returns a sentence on what the sample nets without shared roads, to show beside its plan."""
    plan = planned_sample(shared_roads=False)
    net = money(sum(departure.net for departure in plan.departures))
    return (
        "Without shared roads, platooning only to the same destination, these trucks net "
        f"{show(net)} {plan.terms.currency}."
    )


def practice_desk(folder: Path) -> Desk:
    """Returns a desk on a new ledger, with the sample's trucks waiting today."""
    desk = Desk(folder / "sample.sqlite")
    desk.save_terms(sample_terms())
    days.save_roster(desk, days.open_last_day(desk), Roster(tuple(sample_rows(desk.terms()))))
    return desk


def sample_rows(terms: Terms) -> list[Row]:
    options = ImportOptions(today(terms))
    return read_roster(
        load_sheet(Source(SAMPLE, resources.read(SAMPLE)), options), options, terms
    ).rows


def check_sheet(
    sheet: Sheet,
    options: ImportOptions,
    terms: Terms,
    desk: Desk,
    seed: int = 0,
    watch: Watch = UNWATCHED,
    beside: Sequence[Row] = (),
) -> Loaded:
    """Reads a sheet, applies the known spellings, and turns its good rows into trips.

    `beside` are the rows that the day has already, whose names count as known.
    """
    reading = read_roster(sheet, options, terms, watch)
    answers = spellings.answers(desk) | dict(options.spellings)
    rows, changed = respelt(reading.rows, answers)
    register = desk.register(rows)
    names = {field: [row.value(field) for row in rows] for field in NAME_FIELDS}
    doubts = spellings.doubts_about(desk, names, answers, terms, register, beside)
    doubts += spellings.doubts_about_plates(desk, rows, answers, register, beside)
    resolved = resolve(rows, terms, register, seed)
    watch.report(1)
    notes = [
        *reading.notes,
        *(f'Read "{old}" as "{new}".' for old, new in changed.items()),
        *resolved.notes,
    ]
    loaded = Loaded(replace(reading, rows=list(rows), notes=notes), resolved.trips, doubts)
    return loaded.with_problems(resolved.problems)


def load_roster(
    source: Source,
    options: ImportOptions,
    terms: Terms,
    desk: Desk,
    seed: int = 0,
    *,
    skip_bad_rows: bool = False,
) -> Loaded:
    """Reads a file into trips for a command. Refuses with all questions and bad cells at once."""
    loaded = check_source(source, options, terms, desk, seed)
    return refuse_or_skip_faults(loaded, source.name, skip=skip_bad_rows)


def check_source(
    source: Source, options: ImportOptions, terms: Terms, desk: Desk, seed: int
) -> Loaded:
    try:
        return check_sheet(load_sheet(source, options), options, terms, desk, seed)
    except Refusal as fault:
        raise Refusal(f"Cannot read {source.name}. {fault}") from None


def refuse_or_skip_faults(loaded: Loaded, file_name: str, *, skip: bool) -> Loaded:
    """Returns the list with notes on its doubts and skipped rows, or refuses it."""
    reading = loaded.reading
    faults = [reading.describe(problem) for problem in reading.problems]
    bad_rows = counted(len({problem.row for problem in reading.problems}), "bad row")
    if reading.questions:
        raise Refusal(
            "\n".join([f"Cannot read {file_name}.", *map(str, reading.questions), *faults])
        )
    if faults and not (skip and loaded.trips):
        remedy = "Correct the file, or use --skip-bad-rows" if loaded.trips else "Correct the file"
        raise Refusal("\n".join([f"{file_name} has {bad_rows}:", *faults, f"{remedy}."]))
    if faults:
        reading.notes.extend([*faults, f"Skipped {bad_rows}."])
    reading.notes.extend(
        f'"{each.name}" looks like "{each.match}", but counts as another {each.noun}.{each.hint} '
        f'If it is the same, use --same "{each.name}={each.match}".'
        for each in loaded.doubts
    )
    if not loaded.trips:
        reading.notes.append(f"{file_name} has headers, but no trucks.")
    return loaded
