"""The command that only a bundle has."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import typer

from operator_app import bundled


def smoke_test() -> None:
    """Try this copy of the program in a temporary folder. Your ledger and key are not touched."""
    from bundling.smoke.steps import STEPS
    from bundling.smoke.trial import Failed, Trial

    command, window = ([str(bundled.program(name))] for name in (bundled.COMMAND, bundled.WINDOW))
    with TemporaryDirectory(prefix="platoon-desk å ", ignore_cleanup_errors=True) as folder:
        trial = Trial(command, window, Path(folder))
        for title, step in STEPS.items():
            began_s = time.monotonic()
            try:
                step(trial)
            except Failed as failure:
                print(f"FAILED  {title}\n{failure}\n\nThe smoke test failed.")
                raise typer.Exit(1) from None
            print(f"ok      {title} ({time.monotonic() - began_s:.1f} s)", flush=True)
    print("\nThe smoke test passed.")
