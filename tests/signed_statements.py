"""Two closed months with everything that a ledger can hold, and ways to forge their statements."""

import json
from datetime import date

from nacl.signing import SigningKey

from core.models import MODELS
from core.periods import Period
from core.planner import make_plan
from core.watch import Watch
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from operator_app.files.writing.signed_statement import signed_statement_bytes
from tests.fleets import trips_of
from tests.ledger_tools import fleet_rows
from tests.road_bookings import TREE, book_every_model

MARCH = Period(date(2026, 3, 1), date(2026, 3, 31))
APRIL = Period(date(2026, 4, 1), date(2026, 4, 30))
KEY, OTHER_KEY = bytes(range(32)), bytes(32)


def book_fleet(desk, day_number, model):
    rows = fleet_rows(day_number, trucks=7, mixed=True, span_min=3)
    return accounts.book_plan(
        desk, make_plan(trips_of(rows, TREE, desk.register(rows)), TREE, model)
    )


def two_months(path):
    """By month and company, the signed files' content."""
    desk = Desk(path)
    book_every_model(desk, 0)
    for number, model in enumerate(MODELS, 10):
        book_fleet(desk, number, model)
    platoons = [b for b in accounts.bookings(desk, MARCH) if len(b.departure.seats) > 3]
    by_model = {each.departure.model: each for each in reversed(platoons)}
    accounts.reverse(desk, platoons[-1].id, "Never left")
    for model in ("score", "stable"):
        booking = by_model[model]
        accounts.correct(desk, booking.id, [booking.departure.trips[1].truck], "Flat tyre")
    accounts.merge(desk, "Company 0", "Company 2")
    accounts.settle(desk, MARCH, close=True)
    accounts.reverse(desk, by_model["market"].id, "Wrong ferry")
    book_every_model(desk, 35)
    book_fleet(desk, 50, "score")
    accounts.settle(desk, APRIL, close=True)
    return {
        (period.first.month, each.company): json.loads(signed_statement_bytes(each, KEY))
        for period in (MARCH, APRIL)
        for each in accounts.statements(desk, period, None, Watch())
    }


def signed_again(file, key=KEY):
    """As the docs tell an auditor to, with none of the program's code."""
    signer = SigningKey(key)
    text = json.dumps(file["statement"], sort_keys=True, separators=(",", ":"))
    signature = signer.sign(text.encode("ascii")).signature
    return file | {"public_key": bytes(signer.verify_key).hex(), "signature": signature.hex()}
