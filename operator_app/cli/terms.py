"""The command that shows and stores the ledger's terms."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from core.wording import first_few
from operator_app.cli import options
from operator_app.cli.ledger import desk_to_read
from operator_app.cli.storing import having_stored
from operator_app.cli.terminal import progress, warn
from operator_app.desk.desk import Desk, today
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import open_source
from operator_app.files.roads_file import with_roads
from operator_app.files.terms_file import Overlay, lay_over, terms_json, terms_toml
from operator_app.reports.plan_json import json_text
from operator_app.reports.plan_report import counted

NAMED_PLACES = 40


def terms(
    context: typer.Context,
    file: Annotated[
        Path | None,
        typer.Option("--set", metavar="FILE", help="Lay this TOML over the terms, and store them."),
    ] = None,
    db: options.Db = None,
    as_json: options.AsJson = False,
    roads: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Add a table of place, km and via to the roads."),
    ] = None,
    columns: Annotated[
        list[str] | None,
        typer.Option("--column", metavar="FIELD=HEADER", help="Which column holds a field."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet.")] = None,
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="Such as cp1250.")] = None,
) -> None:
    """Print the ledger's terms and roads as TOML, or store those of a file."""
    if roads is not None:
        if file is not None:
            raise typer.BadParameter("use it without --set.", param_hint="--roads")
        desk = Desk(options.ledger(context, db))
        chosen = options.chosen_columns(columns, ("place", "km", "via", "from"))
        reading = ImportOptions(today(desk.terms()), chosen, sheet, encoding)
        _store_roads(desk, roads, reading, as_json=as_json)
        return
    if file is None:
        stored = desk_to_read(context, db).terms()
        # In another code page, the saved output could be read back as other letters.
        toml = terms_toml(stored, only_ascii=sys.stdout.encoding.lower() != "utf-8")
        print(json_text(terms_json(stored)) if as_json else toml)
        return
    desk = Desk(options.ledger(context, db))
    overlay = lay_over(file, desk.terms())
    desk.save_terms(overlay.terms)
    kept = {"kept_places": overlay.kept_places, "kept_via": overlay.kept_via}
    text = f"Stored the terms in {desk.path}. Bookings keep the terms that they were made with."
    with having_stored(f"Stored the terms in {desk.path}.", desk):
        print(json_text(terms_json(overlay.terms) | kept) if as_json else text)
        warn([*overlay.warnings, *_kept_notes(overlay)])


def _store_roads(desk: Desk, file: Path, reading: ImportOptions, *, as_json: bool) -> None:
    with progress("Reading") as watch:
        stored, names, notes = with_roads(desk.terms(), open_source(file), reading, watch)
    desk.save_terms(stored)
    text = f"Stored {counted(len(names), 'place')} in {desk.path}."
    with having_stored(text, desk):
        print(json_text(terms_json(stored) | {"imported": names}) if as_json else text)
        warn(notes)


def _kept_notes(overlay: Overlay) -> Iterator[str]:
    """Yields notes on the places and vias that stay although the file does not name them."""
    if overlay.kept_places:
        places = first_few(overlay.kept_places, NAMED_PLACES)
        yield (
            f"Kept, though the file does not name them under [routes]: {places}. To "
            'remove a place, list it there with "" for its distance.'
        )
    if vias := [f"{place} via {before}" for place, before in overlay.kept_via.items()]:
        named = first_few(vias, NAMED_PLACES)
        yield (
            f"Kept, though the file does not name them under [via]: {named}. To remove a "
            'via, list its place there with "" for the place before.'
        )
