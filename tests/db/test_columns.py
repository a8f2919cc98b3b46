"""The program queries without the ORM, and other programs can still use it."""

import subprocess
import sys

from sqlalchemy import select
from sqlalchemy.orm import Session

from db import tables
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from tests.ledger_tools import fleet_rows, planned


def test_the_mapped_classes_read_what_was_booked(tmp_path):
    desk = Desk(tmp_path / "ledger.sqlite")
    rows = fleet_rows(0, trucks=3)
    accounts.book_plan(desk, planned(desk, rows, "even-out"))
    with desk.database.reading() as connection, Session(connection) as session:
        seats = session.scalars(select(tables.StoredSeat)).all()
        assert sorted(seat.truck for seat in seats) == sorted(row.truck for row in rows)
        assert session.get(tables.Entry, seats[0].entry_id).kind == "booking"


def test_the_ledger_is_used_without_loading_the_orm():
    script = "import sys, db.audit, db.backups, db.booking, db.scheme.outcome; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "sqlalchemy" in loaded
    assert "sqlalchemy.orm" not in loaded
