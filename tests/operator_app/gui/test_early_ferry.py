"""A ferry that comes early across midnight."""

from datetime import date

from core.times import local_date
from operator_app.desk import days

MONDAY, TUESDAY = date(2026, 3, 2), date(2026, 3, 3)
HEADER = "truck,company,ready\n"


def rows_on(operator, day):
    session = operator.window.session
    return days.open_day(session.desk, day, session.standing.choices).day.roster.rows


def test_its_trips_move_to_the_day_before(operator, rosters):
    for name in ("early-ferry-1.csv", "early-ferry-2.csv", "early-ferry-2.csv"):
        operator.import_text((rosters / "field" / name).read_text(encoding="utf-8"))
    moved = rows_on(operator, MONDAY)
    assert [local_date(row.ready_min, "Europe/Stockholm") for row in moved] == [MONDAY, MONDAY]
    assert not rows_on(operator, TUESDAY)


def test_a_moved_trip_keeps_its_values_and_a_later_trip_stays(operator):
    first = "A,X,2026-03-03 00:10,Kiel\nB,X,2026-03-03 09:00,Kiel\n"
    operator.import_text(f"truck,company,ready,destination\n{first}")
    operator.import_text(f"{HEADER}A,X,2026-03-02 23:50\nB,X,2026-03-02 23:50\n")
    assert [row.destination for row in rows_on(operator, MONDAY)] == ["Kiel", ""]
    assert [row.truck for row in rows_on(operator, TUESDAY)] == ["B"]
