"""What crosses between processes arrives whole, or is refused in plain words."""

import os
import pickle
import struct
import sys
from functools import partial
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from pathlib import Path

import pytest

from core.errors import Gone, Refusal
from core.watch import Watch
from db.faults import Damaged
from operator_app.desk import processes
from operator_app.files.reading.options import Question
from operator_app.files.reading.typed import BadValue

HALF_A_MESSAGE = struct.pack("!i", 1000) + bytes(500)
on_byte_pipes = pytest.mark.skipif(sys.platform == "win32", reason="Its pipes keep messages whole.")

DIE_WHILE_ANSWERING = f"""
import os
from multiprocessing.connection import Connection

def send_half(pipe, outcome, os=os):
    os.write(pipe.fileno(), {HALF_A_MESSAGE!r})
    os._exit(1)

Connection.send = send_half
"""


@on_byte_pipes
def test_a_worker_that_dies_in_mid_message_is_reported():
    with pytest.raises(Refusal, match="was ended"):
        list(processes.results_of([partial(exec, DIE_WHILE_ANSWERING)], Watch(), cores=1))


@on_byte_pipes
def test_a_worker_ends_quietly_when_its_parent_dies_in_mid_message(monkeypatch):
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr("gc.set_threshold", lambda *_: None)
    sent = []
    monkeypatch.setattr(Connection, "send", lambda _, outcome: sent.append(outcome))
    parent, worker = Pipe()
    with parent:
        os.write(parent.fileno(), HALF_A_MESSAGE)
    with worker:
        processes._serve(worker, (700, 10, 10))
    assert sent == []


def test_the_long_jobs_own_fault_is_not_taken_for_a_lost_worker():
    with pytest.raises(EOFError):
        list(processes.results_of([], Watch(), partial(pickle.loads, b""), cores=1))


@pytest.mark.parametrize(
    "refusal",
    [
        Refusal("No."),
        Gone(Path("ledger.sqlite")),
        Damaged(Path("ledger.sqlite"), "a page is torn"),
        BadValue("ready", "That is no time."),
        Question("There are two sheets.", "sheet", "--sheet", ("May", "June")),
    ],
    ids=lambda refusal: type(refusal).__name__,
)
def test_a_refusal_is_the_same_after_pickling(refusal):
    copy = pickle.loads(pickle.dumps(refusal))
    assert (type(copy), str(copy), vars(copy)) == (type(refusal), str(refusal), vars(refusal))
