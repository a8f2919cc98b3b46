"""The program's entry point."""

import gc
import os
import sys

# A large day is a million small objects, and by default Python would keep searching them.
OBJECTS_BETWEEN_COLLECTIONS = 100_000
# These commands keep nearly all that they make until they end.
_EVERYDAY_COMMANDS = "plan", "settle", "statement"
_OBJECTS_BETWEEN_COLLECTIONS_IN_A_COMMAND = 1_000_000


def start() -> None:
    # The matrices are small, so numpy's threads would only take time to start and to wait.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if len(sys.argv) > 1 and sys.argv[1] in _EVERYDAY_COMMANDS:
        _run_single_command()
        return
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    from operator_app.cli.main import main

    gc.freeze()
    main()


def _run_single_command() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS_IN_A_COMMAND)
    from operator_app.cli.single_command import main

    try:
        main(sys.argv[1:])
    finally:
        gc.freeze()  # Python would otherwise search every object once more as it exits.


if __name__ == "__main__":
    start()
