"""Ledgers that many tests start from, which are made once and then copied."""

from copy import deepcopy
from functools import wraps

from core.terms import Terms
from operator_app.desk.desk import ledger_path, today


def made_once(fill):
    """Decorates a function that fills the commands' ledger, and takes only the `run` fixture.

    Later calls get a copy of the ledger, its key and its backups. Closings and payments carry their
    day, so each day on the program's clock has its own copy. A ledger in use is filled for real.
    """
    made_by_day = {}

    @wraps(fill)
    def fill_or_copy(run):
        ledger, day = ledger_path(None), today(Terms())
        if _files_of(ledger):
            return fill(run)
        if day in made_by_day:
            result, files = made_by_day[day]
            for name, content, mode in files:
                path = ledger.parent / name
                path.parent.mkdir(exist_ok=True)
                path.write_bytes(content)
                path.chmod(mode)
            return deepcopy(result)
        result = fill(run)
        files = [
            (path.relative_to(ledger.parent), path.read_bytes(), path.stat().st_mode)
            for path in _files_of(ledger)
        ]
        made_by_day[day] = deepcopy(result), files
        return result

    return fill_or_copy


def _files_of(ledger):
    paths = [*ledger.parent.glob(f"{ledger.name}*"), *ledger.parent.glob(f"{ledger.name}-*/*")]
    return [path for path in paths if path.is_file()]
