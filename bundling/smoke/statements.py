"""The smoke test's statement folders, written inside the window's own program."""

import sys
import traceback
from datetime import date
from functools import partial
from pathlib import Path

from bundling.smoke.month_end import DAY, DAY_BY_LANGUAGE, STATEMENTS_FOLDER
from bundling.smoke.trial import LEDGER
from core.periods import Period
from core.statements.recipient import Recipient
from core.watch import Watch
from operator_app.desk import statement_folders
from operator_app.desk.desk import Desk
from operator_app.desk.processes import results_of
from operator_app.files.writing.statement_files import files_for


def try_statements(folder: Path) -> None:
    try:
        _write_folders(folder)
    except Exception:  # Uncaught, it would wait in a message box on Windows.
        sys.exit(traceback.format_exc())


def _write_folders(folder: Path) -> None:
    """Writes them in a worker process, which the window would use only for thousands of trips."""
    day = date.fromisoformat(DAY)
    export = statement_folders.prepare(Desk(folder / LEDGER), Period(day, day), Watch())
    for language in DAY_BY_LANGUAGE:
        target = folder / STATEMENTS_FOLDER / language
        target.mkdir(parents=True)
        recipients = dict.fromkeys(export.companies, Recipient(language))
        files = files_for(
            target, export.statements, export.suffixes, export.companies, recipients, drafts=True
        )
        files.write(export.private_key, export.fingerprint, Watch(), partial(results_of, cores=1))
