"""The use case of adding up what the scheme gave."""

from core.periods import Period
from core.scheme.figures import Outcome
from core.watch import UNWATCHED, Watch
from db.scheme.outcome import read_outcome
from operator_app.desk.desk import Desk


def outcome(
    desk: Desk, period: Period, watch: Watch = UNWATCHED, *, with_utility: bool = False
) -> Outcome:
    terms = desk.terms()
    with desk.database.reading_in_steps() as (connection, last_id):
        return read_outcome(connection, last_id, period, terms, watch, with_utility=with_utility)
