"""Every line of the table in `rosters/office/README.md`, through the command."""

import re
from pathlib import Path

import pytest

from tests.office_tools import CLEAN, DAY, offered, planned, trips

OFFICE = Path(__file__).parents[2] / "rosters" / "office"
LINES = re.findall(
    r"^\| `(.+?)` \| (.+?) \|(.*)\|$", (OFFICE / "README.md").read_text("utf-8"), re.MULTILINE
)
# The option that each question or warning offers.
ANSWERS = {
    ("two-depots.csv", "Asks"): ("--only", "Origin=Trelleborg"),
    ("odd-destination-header.csv", "Warns or asks"): ("--column", "destination=Drop zone"),
    ("start-and-arrival.csv", "Reads, or asks"): ("--column", "ready=Start"),
    ("vehicle-type.csv", "Warns or asks"): ("--column", "truck=Number"),
    ("group-headings.csv", "Reads, or asks"): ("--column", "destination=Group heading"),
    ("company-suffix.csv", "Warns or asks"): ("--same", "Alfa Frakt AB=Alfa Frakt"),
    ("lost-accent.csv", "Warns or asks"): ("--same", "Goteborg=Göteborg"),
}


def at(*times):
    return [
        (*trip[:2], f"2026-03-{time}", trip[3]) for trip, time in zip(CLEAN, times, strict=True)
    ]


OTHER_TRIPS = {
    "weekdays.csv": at("02T08:00", "02T08:02", "03T08:03", "03T08:05"),
    "plus-one.csv": at("02T23:55", "02T23:58", "03T00:01", "03T00:03"),
    "lost-accent.csv": [(*trip[:3], trip[3].replace("Hamburg", "Göteborg")) for trip in CLEAN],
}


def test_no_line_of_the_table_is_missed():
    assert len(LINES) == (OFFICE / "README.md").read_text("utf-8").count("\n| `") >= 33


@pytest.mark.parametrize(("name", "result", "note"), LINES, ids=[f"{a}: {b}" for a, b, _ in LINES])
def test_an_office_roster_gives_its_right_result(run, name, result, note):
    given = re.search(r"With `(.+?)`", note)
    options = given[1].split() if given else () if "Without `--date`" in note else DAY
    command = ("plan", OFFICE / name, "--json", *options)
    ran = run(*command)
    if answer := ANSWERS.get((name, result)):
        assert ran.code == 1 or result == "Warns or asks"
        ran = run(*command, *offered(ran, *answer))
    elif name == "truck-to-be-confirmed.csv":
        assert (ran.code, "--skip-bad-rows" in ran.err) == (1, True)
        ran = run(*command, "--skip-bad-rows")
    if name == "calculated-midnight.xlsx":
        assert sorted(trip[2] for trip in trips(ran)) == ["2026-03-02T23:56", "2026-03-03T00:00"]
    else:
        assert trips(ran) == OTHER_TRIPS.get(name, CLEAN)
    if "200 miles" in note:
        assert {round(truck["distance_km"], 1) for truck in planned(ran)} == {321.9}
