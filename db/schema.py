"""Which format a file has, and bringing it to the present one."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # `--version` reads FORMATS, and should not wait for SQLAlchemy.
    from sqlalchemy import Connection

# "PlDk", in SQLite's header.
APPLICATION_ID = 0x506C446B
# Alembic's revisions, oldest first. Listed here because Alembic is slow to import.
FORMATS = ("1", "2", "3")
SCRIPTS = Path(__file__).with_name("migrations")
_statements_by_scripts: dict[tuple[Path, str], list[str]] = {}


def format_of(connection: "Connection") -> str | None:
    """Returns the ledger's format, such as "2", or None for a file with nothing in it yet."""
    if not connection.exec_driver_sql("SELECT count(*) FROM sqlite_master").scalar():
        return None
    return str(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar())


def migrate(connection: "Connection") -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(SCRIPTS).replace("%", "%%"))
    command.upgrade(config, FORMATS[-1])
    connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")


def create(connection: "Connection") -> None:
    """Makes an empty ledger. Only a process's first one runs the migrations, which take long."""
    scripts = SCRIPTS, FORMATS[-1]
    if scripts not in _statements_by_scripts:
        migrate(connection)
        made = "SELECT sql FROM sqlite_master WHERE sql NOT NULL ORDER BY rowid"
        _statements_by_scripts[scripts] = list(connection.exec_driver_sql(made).scalars())
        return
    for statement in _statements_by_scripts[scripts]:
        connection.exec_driver_sql(statement)
    connection.exec_driver_sql("INSERT INTO alembic_version VALUES (?)", (FORMATS[-1],))
    connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")
