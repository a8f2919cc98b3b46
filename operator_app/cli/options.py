"""Options that several commands share."""

import inspect
import math
from collections.abc import Callable, Sequence
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, TypedDict, cast

import typer

from core.models import MODELS
from core.names import tidy
from core.spellings.doubts import NAME_FIELDS, answer_key
from operator_app.desk.desk import ledger_path
from operator_app.files.reading.options import FIELDS, DateOrder, DecimalMark

ModelName = StrEnum("ModelName", {name: name for name in MODELS})  # type: ignore[misc]
Command = Callable[..., None]
_READING = "Reading the roster"


class RosterArguments(TypedDict):
    """What every command that reads a roster is given, by its parameters' names."""

    roster: Path
    terms_file: Path | None
    seed: int
    day: date | None
    columns: list[str] | None
    sheet: str | None
    encoding: str | None
    date_order: DateOrder | None
    decimal: DecimalMark | None
    skip_bad_rows: bool
    same: list[str] | None
    only: list[str] | None
    first_day: date | None
    last_day: date | None


def roster_arguments(context: typer.Context) -> RosterArguments:
    return cast(RosterArguments, context.params)


def same_as(other: Command, **defaults: Any) -> Callable[[Command], Command]:
    """Returns a decorator that gives a command the other's options, with these new defaults."""
    signature = inspect.signature(other)
    parameters = [
        each.replace(default=defaults.get(name, each.default))
        for name, each in signature.parameters.items()
    ]

    def with_options(command: Command) -> Command:
        # Typer reads the options from these two.
        vars(command)["__signature__"] = signature.replace(parameters=parameters)
        command.__annotations__ = other.__annotations__
        return command

    return with_options


def parse_day(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a date. Write it like 2026-03-02.") from None
    if not 1900 < day.year < 9000:
        raise typer.BadParameter(f"the year {day.year} is out of range.")
    return day


def ledger(context: typer.Context, db: Path | None) -> Path:
    """Returns the ledger's path. `--db` may stand after the command's name or before it."""
    return ledger_path(db or context.obj)


def chosen_columns(pairs: list[str] | None, fields: Sequence[str] = FIELDS) -> dict[str, str]:
    """Returns the header for each field, from the values of `--column`."""
    columns = {}
    for pair in pairs or []:
        field, equals, header = pair.partition("=")
        field = field.strip().lower()
        if not equals or field not in fields:
            raise typer.BadParameter(
                f"write FIELD=HEADER, where FIELD is one of {', '.join(fields)}.",
                param_hint="--column",
            )
        columns[field] = header.strip()
    return columns


def chosen_spellings(pairs: list[str] | None) -> dict[str, str]:
    """Returns the values of `--same`, each as an answer for every kind of name."""
    answers: dict[str, str] = {}
    for pair in pairs or []:
        name, _, meant = map(tidy, pair.partition("="))
        if not name or not meant:
            raise typer.BadParameter(
                'write NAME=KNOWN, such as "Goteborg=Göteborg".', param_hint="--same"
            )
        answers |= {answer_key(field, name): meant for field in NAME_FIELDS}
    return answers


def chosen_values(pairs: list[str] | None) -> dict[str, list[str]]:
    """Returns the values to keep under each header, from the values of `--only`."""
    values: dict[str, list[str]] = {}
    for pair in pairs or []:
        header, equals, value = map(tidy, pair.partition("="))
        if not header or not equals:
            raise typer.BadParameter(
                'write HEADER=VALUE, such as "Origin=Trelleborg".', param_hint="--only"
            )
        values.setdefault(header, []).append(value)
    return values


def _positive_seconds(seconds: float) -> float:
    if math.isnan(seconds) or seconds <= 0:
        raise typer.BadParameter("write a number of seconds above zero.")
    return seconds


Roster = Annotated[
    Path, typer.Argument(metavar="ROSTER", help="A CSV, TSV, XLSX, XLS or ODS file.")
]
Db = Annotated[
    Path | None,
    typer.Option(
        "--db", metavar="FILE", help="The ledger. Default: PLATOON_DESK_DB, then your data folder."
    ),
]
FROM = typer.Option("--from", parser=parse_day, metavar="YYYY-MM-DD", help="The first day.")
TO = typer.Option("--to", parser=parse_day, metavar="YYYY-MM-DD", help="The last day, included.")
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")]
TermsFile = Annotated[
    Path | None, typer.Option("--terms", metavar="FILE", help="TOML that overrides the terms.")
]
Seed = Annotated[
    int, typer.Option(min=-(2**63), max=2**63 - 1, metavar="N", help="Seeds the draws.")
]
TimeLimit = Annotated[
    float,
    typer.Option(
        "--time-limit", metavar="S", callback=_positive_seconds, help="Seconds for a plan."
    ),
]
Day = Annotated[
    date | None,
    typer.Option(
        "--date",
        parser=parse_day,
        metavar="YYYY-MM-DD",
        help="For times without a date. Default: today.",
        rich_help_panel=_READING,
    ),
]
Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="FIELD=HEADER",
        help="Which column holds a field. Repeatable.",
        rich_help_panel=_READING,
    ),
]
SheetName = Annotated[
    str | None,
    typer.Option("--sheet", metavar="NAME", help="The workbook's sheet.", rich_help_panel=_READING),
]
Encoding = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Such as utf-8 or cp1250.", rich_help_panel=_READING),
]
Order = Annotated[
    DateOrder | None,
    typer.Option(help="The order of day, month and year.", rich_help_panel=_READING),
]
DecimalOption = Annotated[
    DecimalMark | None, typer.Option(help="The decimal mark.", rich_help_panel=_READING)
]
Same = Annotated[
    list[str] | None,
    typer.Option(
        "--same",
        metavar="NAME=KNOWN",
        help="Another spelling of a company, place or plate. Repeatable; kept with --book.",
        rich_help_panel=_READING,
    ),
]
Only = Annotated[
    list[str] | None,
    typer.Option(
        "--only",
        metavar="HEADER=VALUE",
        help="Keep the rows with this value. Repeatable.",
        rich_help_panel=_READING,
    ),
]
FirstDay = Annotated[date | None, FROM]
LastDay = Annotated[date | None, TO]
SkipBadRows = Annotated[
    bool,
    typer.Option(
        "--skip-bad-rows", help="Go on without the rows at fault.", rich_help_panel=_READING
    ),
]
