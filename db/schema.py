"""Which format a file has, and bringing it to the present one."""

from pathlib import Path

from sqlalchemy import Connection

# "PlDk", in SQLite's header.
APPLICATION_ID = 0x506C446B
# Alembic's revisions, oldest first. Listed here because Alembic is slow to import.
FORMATS = ("1", "2", "3")
SCRIPTS = Path(__file__).with_name("migrations")


def format_of(connection: Connection) -> str | None:
    """Returns the ledger's format, such as "2", or None for a file with nothing in it yet."""
    if not connection.exec_driver_sql("SELECT count(*) FROM sqlite_master").scalar():
        return None
    return str(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar())


def migrate(connection: Connection) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(SCRIPTS).replace("%", "%%"))
    command.upgrade(config, FORMATS[-1])
    connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")
