"""What both of the bundle's programs run. They also stand in for Python as child processes."""

import io
import os
import sys
from pathlib import Path

from operator_app import bundled


def main() -> None:
    match sys.argv[1:]:
        case [bundled.READ_WORKBOOK]:
            from operator_app.files.reading.workbook_reader import process

            process.main()
        case [bundled.TRY_WINDOW, folder]:
            from bundling.smoke.window import try_window

            try_window(Path(folder))
        case [bundled.TRY_STATEMENTS, folder]:
            from bundling.smoke.statements import try_statements

            try_statements(Path(folder))
        case _:
            _run_program()


def _run_program() -> None:
    from multiprocessing import freeze_support

    freeze_support()  # A worker process never returns from this.
    from bundling.smoke.command import smoke_test
    from operator_app.__main__ import start
    from operator_app.cli.main import app

    _honour_pythonutf8()
    app.command()(smoke_test)
    start()


def _honour_pythonutf8() -> None:
    """Applies PYTHONUTF8=1 to the streams, since a bundled Python ignores that variable."""
    if os.environ.get("PYTHONUTF8") != "1":
        return
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=stream.errors)


if __name__ == "__main__":
    main()
