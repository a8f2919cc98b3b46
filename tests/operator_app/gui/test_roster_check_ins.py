"""Check-ins and driving time in the Plan view's roster."""

from core.times import clock_text

ROSTER = "truck,company,ready,Incheckad,Körtid kvar\nA,Alfa,23:55,23:58,90\nB,Boreal,23:55,,\n"


def test_a_typed_check_in_is_read_near_the_listed_time_and_keeps_the_plan(operator):
    operator.import_text(ROSTER)
    operator.plan()
    operator.edit("B", "Checked in", "00:07")
    standing = operator.session.standing
    first, second = standing.day.roster.rows
    assert clock_text(first.checked_in_min, standing.terms.timezone, standing.day.date) == "23:58"
    assert first.drive_left_min == 90
    assert second.checked_in_min - second.ready_min == 12
    assert not standing.why_out_of_date
