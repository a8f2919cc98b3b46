"""The program's entry point."""

import gc
import os
import sys

# A large day is a million small objects, and by default Python would keep searching them.
OBJECTS_BETWEEN_COLLECTIONS = 100_000
# `plan` keeps nearly all that it makes until it ends.
_OBJECTS_BETWEEN_COLLECTIONS_IN_A_PLAN = 1_000_000


def start() -> None:
    # The matrices are small, so numpy's threads would only take time to start and to wait.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.argv[1:2] == ["plan"]:
        _plan()
        return
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    from operator_app.cli.main import main

    gc.freeze()
    main()


def _plan() -> None:
    """Runs the command `plan`, without loading the others."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS_IN_A_PLAN)
    from operator_app.cli.plan_only import main

    try:
        main()
    finally:
        gc.freeze()  # Python would otherwise search every object once more as it exits.


if __name__ == "__main__":
    start()
