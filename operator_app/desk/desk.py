"""A terminal's desk: its ledger file, and the terms, companies and choices kept there."""

import getpass
import hashlib
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime
from functools import cached_property
from pathlib import Path
from typing import TypeVar
from zoneinfo import ZoneInfo

import platformdirs
import tzlocal

import db
from core.errors import Refusal
from core.models import DEFAULT_MODEL
from core.names import name_key, tidy, truck_key
from core.roster import Company, Register, Row
from core.standing import Choices
from core.terms import Terms

Kind = TypeVar("Kind")


def data_folder() -> Path:
    return platformdirs.user_data_path("platoon-desk", appauthor=False)


def named_ledger(chosen: Path | None) -> Path | str | None:
    """Returns the ledger that `--db` or else PLATOON_DESK_DB names, if either does."""
    return chosen or os.environ.get("PLATOON_DESK_DB")


def ledger_path(chosen: Path | None) -> Path:
    named = named_ledger(chosen)
    try:
        return Path(named).expanduser() if named else data_folder() / "ledger.sqlite"
    except RuntimeError:
        raise Refusal(
            f"{named} begins with an unknown user's folder. Write the whole path."
        ) from None


def ledger_format() -> str:
    """Returns the format that this release writes, and to which it upgrades older ledgers."""
    return db.schema.FORMATS[-1]


def window_settings_path() -> Path:
    return data_folder() / "window.ini"


def ledger_key(path: Path) -> str:
    """Returns the key under which the window's settings note that it has had this ledger open."""
    whole = os.path.normcase(os.path.normpath(path.absolute()))
    return f"ledger-{hashlib.sha256(os.fsencode(whole)).hexdigest()[:32]}"


def _window_had_open(path: Path) -> bool:
    """Returns whether the window's settings name this ledger.

    They are read as plain bytes, since commands do not load Qt.
    """
    try:
        return ledger_key(path).encode() in window_settings_path().read_bytes()
    except OSError:
        return False


def default_terms() -> Terms:
    try:
        return Terms(timezone=ZoneInfo(tzlocal.get_localzone_name() or "UTC").key)
    except (KeyError, ValueError, OSError):
        return Terms()


def now() -> datetime:
    return datetime.now(UTC)


def today(terms: Terms) -> date:
    return now().astimezone(ZoneInfo(terms.timezone)).date()


def author() -> "db.chain.Author":
    """Returns the login name and the present time, for a new entry."""
    try:
        name = getpass.getuser()
    except (KeyError, OSError, ImportError):
        name = "unknown"
    return db.chain.Author(tidy(name), now())


class Desk:
    """One ledger file, with the terms, companies and choices that are kept in it.

    The file is made by the first thing that is stored, unless it is `known` to have existed.
    """

    def __init__(self, path: Path, *, known: bool = False) -> None:
        self.path = path
        self._known = known or _window_had_open(path)
        if not self._has_no_file_yet:
            _ = self.database  # A faulty ledger is refused at once, and an old one upgraded.

    @cached_property
    def database(self) -> "db.database.Database":
        return db.backups.open_ledger(self.path, known=self._known)

    @property
    def has_ledger(self) -> bool:
        return not self._has_no_file_yet and (self.database.known or self.database.exists)

    def require_ledger(self) -> None:
        if not self.has_ledger:
            raise Refusal(f"There is no ledger at {self.path} yet. The first booking makes it.")

    @property
    def _has_no_file_yet(self) -> bool:
        """Returns whether the ledger was never made, so that its slow libraries need not load.

        A ledger that has vanished gives False, so that it is opened, and refused as gone.
        """
        is_loaded = "database" in vars(self)  # That is where `cached_property` keeps it.
        if self._known or is_loaded:
            return False
        try:
            self.path.stat()
        except OSError as fault:
            return isinstance(fault, FileNotFoundError)
        return False

    @property
    def stored_at(self) -> int | None:
        """Returns the file's time of change in ns, which moves whenever anybody writes to it."""
        try:
            return self.path.stat().st_mtime_ns
        except OSError:
            return None

    def terms(self) -> Terms:
        if self._has_no_file_yet:
            return default_terms()
        with self.database.reading() as connection:
            terms = db.unbooked.load_setting(connection, "terms", Terms) or default_terms()
            return replace(
                terms, currency=db.settling.ledger_currency(connection) or terms.currency
            )

    def save_terms(self, terms: Terms) -> None:
        with self.database.writing() as connection:
            if (fixed := db.settling.ledger_currency(connection)) not in (None, terms.currency):
                raise Refusal(
                    f"currency: this ledger has bookings in {fixed}. Keep that, or start another "
                    "ledger for another currency, with File > New ledger in the window."
                )
            db.unbooked.save_setting(connection, "terms", terms)

    def choices(self) -> Choices:
        return self.recall("choices", Choices) or Choices(DEFAULT_MODEL)

    def recall(self, key: str, kind: type[Kind]) -> Kind | None:
        """Returns the setting that `remember` stored under this key, or None."""
        if self._has_no_file_yet:
            return None
        with self.database.reading() as connection:
            return db.unbooked.load_setting(connection, key, kind)

    def remember(self, key: str, value: object) -> None:
        with self.database.writing() as connection:
            db.unbooked.save_setting(connection, key, value)

    def register(self, rows: Iterable[Row] = ()) -> Register:
        """Returns what the ledger knows of every company, and of the trucks of these rows."""
        if self._has_no_file_yet:
            return Register()
        with self.database.reading() as connection:
            trucks = db.scores.known_trucks(connection, (truck_key(row.truck) for row in rows))
            return Register(db.companies.known_companies(connection), trucks)

    def recent_destinations(self) -> list[str]:
        """Returns the latest bookings' destinations, which the spelling check takes as known."""
        if self._has_no_file_yet:
            return []
        with self.database.reading() as connection:
            return db.history.recent_destinations(connection)

    def save_companies(self, edited: Sequence[Company], renamed: Mapping[str, str]) -> None:
        """Renames companies and stores their settings, all or none.

        `renamed` gives new names by old ones. The `edited` companies bear their new names.
        """
        if len({name_key(company.name) for company in edited}) < len(edited):
            raise Refusal("Two companies have the same name. Give each its own.")
        with self.database.writing() as connection:
            for old, new in renamed.items():
                db.companies.rename_company(connection, old, new, author())
            known = db.companies.known_companies(connection)
            for company in edited:
                holder = known.get(name_key(company.name), company).name
                if name_key(holder) != name_key(company.name):
                    raise Refusal(
                        f'"{company.name}" is an earlier name of {holder}. Choose another.'
                    )
                db.companies.save_company(connection, company)
