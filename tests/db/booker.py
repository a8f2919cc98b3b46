"""A process that books day after day, once told to: `booker.py LEDGER FIRST_DAY DAYS`."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))

from core.errors import Refusal
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from tests.ledger_tools import fleet_rows, planned

print("ready", flush=True)
input()
desk, first = Desk(Path(sys.argv[1])), int(sys.argv[2])
for number in range(first, first + int(sys.argv[3])):
    plan = planned(desk, fleet_rows(number, trucks=40, span_min=100))
    print("booking", flush=True)
    try:
        accounts.book_plan(desk, plan)
        print("booked", flush=True)
    except Refusal as refusal:
        print("repeat" if "already in booking" in str(refusal) else refusal, flush=True)
