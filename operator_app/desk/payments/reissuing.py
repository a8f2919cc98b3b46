"""The use case of reissuing a closed period's statements with mended details."""

from core.periods import Period
from db.payments import reissuing
from operator_app.desk.desk import Desk, author


def outdated_statements(desk: Desk, period: Period) -> list[str]:
    """Returns the companies whose statements show details that have changed since."""
    terms = desk.terms()
    with desk.database.reading() as connection:
        return list(reissuing.outdated_statements(connection, period, terms))


def reissue(desk: Desk, period: Period) -> list[str]:
    """Reissues all of those, and returns their companies."""
    desk.require_ledger()
    terms = desk.terms()
    with desk.database.writing() as connection:
        return reissuing.reissue(connection, period, terms, author())
