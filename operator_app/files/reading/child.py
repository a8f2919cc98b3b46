"""Starts the child process that reads a workbook, and limits its time and memory.

This module runs in the parent. The code that runs in the child is in `workbook_reader`.
"""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import count
from pathlib import Path

import psutil

from core.watch import Watch
from operator_app import bundled
from operator_app.files.reading.cells import too_large

PATIENCE_S = 60
MEMORY_BYTES = 3 << 30
POLL_S = 0.02
# Finding a process's children means reading about every process of the computer.
POLLS_BETWEEN_SEARCHES = 10
_START = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from operator_app.files.reading.workbook_reader.process import main; main()"
)


def reader_command() -> list[str]:
    if bundled.is_bundled():
        return [str(bundled.program(bundled.COMMAND)), bundled.READ_WORKBOOK]
    return [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[3])]


def run_reader(data: bytes, watch: Watch) -> subprocess.CompletedProcess[bytes]:
    """Gives the workbook to a child process, and returns that process's result.

    The child is killed if it takes too long or too much memory, or if the user cancels. Its memory
    is measured from here, since only Linux enforces a limit that a process sets itself.
    """
    deadline = time.monotonic() + PATIENCE_S
    child = subprocess.Popen(
        reader_command(),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    with child, ThreadPoolExecutor(1) as thread:
        output = thread.submit(child.communicate, data)
        try:
            for poll in count():
                if wait([output], POLL_S).done:
                    break
                watch.expired()
                if time.monotonic() > deadline:
                    raise too_large(f"it could not be opened in {PATIENCE_S} seconds")
                if poll % POLLS_BETWEEN_SEARCHES == 0:
                    processes = _with_descendants(child.pid)
                with suppress(psutil.Error):  # A process may have just ended.
                    if sum(process.memory_info().rss for process in processes) > MEMORY_BYTES:
                        megabytes = MEMORY_BYTES >> 20
                        raise too_large(f"opening it takes over {megabytes:,} MB of memory")
        finally:
            if not output.done():
                for process in _with_descendants(child.pid):
                    with suppress(psutil.Error):
                        process.kill()
    return subprocess.CompletedProcess(child.args, child.returncode, *output.result())


def _with_descendants(pid: int) -> list[psutil.Process]:
    """Returns the process and all that it started.

    On Windows, a virtual environment's Python only starts the real one, which does the work.
    """
    try:
        process = psutil.Process(pid)
        return [*process.children(recursive=True), process]
    except psutil.NoSuchProcess:
        return []
