"""How a command ends once it has stored something."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from core.errors import Refusal
from operator_app.cli.terminal import progress, warn
from operator_app.desk import backups
from operator_app.desk.desk import Desk


@contextmanager
def having_stored(what: str, desk: Desk | None = None) -> Iterator[None]:
    """Wraps the rest of a command that has just stored something.

    If the rest fails, the user is told that `what` was stored all the same. If it succeeds, the
    daily backup of `desk` is made.
    """
    try:
        yield
        sys.stdout.flush()
        if desk:
            with progress("Backing up") as watch:
                if warning := backups.back_up_daily(desk, watch):
                    warn([warning])
    except BaseException as fault:
        warn([f"{what} That is stored, though the command did not finish."])
        if isinstance(fault, OSError) and not isinstance(fault, BrokenPipeError):
            raise Refusal(f"Cannot print the result: {fault.strerror}.") from None
        raise
