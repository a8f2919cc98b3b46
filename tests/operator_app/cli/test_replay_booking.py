"""A replay books only what can have happened."""

from datetime import datetime

import pytest

HEADER = "truck,company,ready,checked_in,destination,distance_km\n"


@pytest.fixture
def set_clock(monkeypatch):
    def set_clock(time):
        instant = datetime.fromisoformat(f"2026-03-02T{time}+01:00")
        monkeypatch.setattr("operator_app.desk.gate.replaying.now", lambda: instant)

    return set_clock


def test_a_truck_that_still_waits_is_not_booked_as_left(run, write, desk, set_clock):
    roster = write(
        HEADER + "A,Alfa,2026-03-02 08:00,08:00,Kiel,900\nB,Boreal,2026-03-02 07:50,,Kiel,900\n"
    )
    (departure,) = run("replay", roster, "--json").json["departures"]
    left_at = departure["time"][11:16]
    assert left_at > "08:01"
    set_clock("08:01")
    refused = run("replay", roster, "--book")
    assert refused.code == 1
    assert f"Still waiting: A. Book the day from 2026-03-02 {left_at}" in refused.err
    assert not desk.path.exists()
    assert run("replay", roster).code == 0
    set_clock(left_at)
    assert run("replay", roster, "--book", "--json").json["booking_ids"] == [1]


@pytest.mark.parametrize("came", ["2025-03-02 08:00", "2026-04-02 08:00"])
def test_a_check_in_far_from_its_listed_time_is_not_booked(run, write, came):
    late = "A,Alfa,2026-03-02 08:00,2026-03-04 08:00,Kiel,400\n"
    roster = write(f"{HEADER}{late}B,Boreal,2026-03-02 08:00,{came},Kiel,400\n")
    refused = run("replay", roster, "--book")
    assert refused.code == 1
    assert f'Row 3, column checked_in: "{came}" is over 7 days from the listed' in refused.err
    assert "Row 2" not in refused.err
    replayed = run("replay", roster)
    assert replayed.code == 0
    assert "over 7 days from the listed" in replayed.err
