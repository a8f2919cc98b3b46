"""The program's entry point."""

import gc
import sys

# A large day is a million small objects, and by default Python would keep searching them.
OBJECTS_BETWEEN_COLLECTIONS = 100_000


def start() -> None:
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    if sys.argv[1:2] == ["plan"]:
        from operator_app.cli.plan_only import main
    else:
        from operator_app.cli.main import main

    gc.freeze()
    main()


if __name__ == "__main__":
    start()
