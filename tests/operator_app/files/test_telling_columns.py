"""Columns, titles and brackets that change the plan: cancellations, zones, sites and ferries."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest

from operator_app.desk.desk import default_terms
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.roster import load_sheet, read_roster

ALL, WITHOUT_B = ["A 1", "B 2", "C 3"], ["A 1", "C 3"]


def read(text, **choices):
    options = ImportOptions(date(2026, 7, 6), **choices)
    sheet = load_sheet(Source("list.csv", text.encode()), options)
    return read_roster(sheet, options, default_terms())


def with_column(header, others, second, **choices):
    rows = [f"{truck};X;06:00;Kiel;{second if truck == 'B 2' else others}" for truck in ALL]
    return read("\n".join([f"truck;company;ready;destination;{header}", *rows]), **choices)


def trucks(reading):
    assert not reading.questions
    assert not reading.problems
    return [row.truck for row in reading.rows]


def clock(minute):
    return f"{datetime.fromtimestamp(60 * minute, ZoneInfo('Europe/Stockholm')):%H:%M}"


def times(reading):
    assert trucks(reading)
    return [clock(row.ready_min) for row in reading.rows]


@pytest.fixture
def field(rosters):
    return lambda name, **choices: read(
        (rosters / "field" / f"{name}.csv").read_text(encoding="utf-8"), **choices
    )


@pytest.mark.parametrize("name", ["is-cancelled", "cancelled-at", "cancelled-holds-date"])
def test_a_cancelled_truck_is_left_out_and_named(field, name):
    reading = field(name)
    assert trucks(reading) == ["AAA 101", "CCC 303"]
    assert any("Left out as cancelled: row 3 BBB 202" in note for note in reading.notes)


@pytest.mark.parametrize(
    "column",
    [
        "isCanceled|0|1",
        "Cancelled?|N|Y",
        "Cancelled (Y/N)|N|Y",
        "no_show|f|t",
        "is_deleted|0.0|1",
        "canceled_on|NULL|2026-07-01",
        "cancelled_at|0000-00-00 00:00:00|2026-07-01 10:00",
        "Avbokad den||2026-07-01",
        "Storniert am|-|1.7.2026",
        "Czy anulowano|nie|tak",
        "Annulé le||1.7.2026",
        "Geannuleerd op||1.7.2026",
        "Cancelled|not cancelled|cancelled",
    ],
)
def test_a_clear_mark_cancels(column):
    assert trucks(with_column(*column.split("|"))) == WITHOUT_B


@pytest.mark.parametrize(
    "column",
    [
        "cancellation_reason||Weather",
        "cancelled_by||Eva",
        "Cancelled||maybe",
        "Stornodatum||1.7.2026",
        "Avbokningsorsak||Sjuk",
        "Data anulowania||1.7.2026",
        "Motif d'annulation||Panne",
        "active|true|false",
        "Aktiv|ja|nej",
        "not cancelled|yes|no",
        "Outcome|Done|Cancelled",
    ],
)
def test_a_doubtful_mark_is_asked_about_and_both_answers_work(column):
    header, *cells = column.split("|")
    [question] = with_column(header, *cells).questions
    assert f'--column "cancelled={header}" or --column "cancelled="' in str(question)
    assert trucks(with_column(header, *cells, columns={"cancelled": header})) == WITHOUT_B
    assert trucks(with_column(header, *cells, columns={"cancelled": ""})) == ALL


@pytest.mark.parametrize(
    "column",
    [
        "active|true|true",
        "not cancelled|yes|yes",
        "is_cancelled|false|false",
        "Cancellation policy|Strict|Free to cancel",
        "cancel_by|2026-07-01|2026-07-02",
        "Stornofrist||1.7.2026",
        "Avbokningsavgift|0|500",
        "can_cancel|no|yes",
        "Zone|North|Z",
        "Zone|1|2",
        "Delivery zone|A|B",
        "Delivery site|North|South",
        "Site contact|Eva|Per",
        "Site|North|north",
    ],
)
def test_a_harmless_column_changes_nothing(column):
    header, *cells = column.split("|")
    assert times(with_column(header, *cells)) == ["06:00"] * 3


@pytest.mark.parametrize("column", ["active|true|true", "is_cancelled|false|false"])
def test_a_chosen_column_without_marks_cancels_nothing(column):
    header, *cells = column.split("|")
    assert trucks(with_column(header, *cells, columns={"cancelled": header})) == ALL


def test_a_bracket_cancels():
    assert trucks(read("truck,company,ready\nA 1,X,8:00\nB 2 (avbokad),X,8:00\n")) == ["A 1"]


def test_zones_of_the_field_files(field):
    assert times(field("zone-in-header")) == ["05:00", "05:02"]
    assert times(field("zone-in-title")) == ["08:00", "08:02"]
    assert times(field("zone-in-column")) == ["08:00", "08:00", "08:02"]


@pytest.mark.parametrize(
    ("expected", "headers"),
    [
        ("05:00", "Ready (EET)|Ready (Europe/Helsinki)|Ready UTC+3|ready_eest|Klar (finsk tid)"),
        ("05:00", "Abfahrt [GMT +03:00]|Ready (+03:00)|Ready (MSK)"),
        ("08:00", "Ready (Z)|ready_utc|Ready (UTC time)|readyUtc|UTC time"),
        ("06:00", "Ready (CET)|Ready (local time)|Ready (est.)|Ready (hh:mm)|Ready (CEST, UTC+2)"),
        ("06:00", "Ready (+/- 10 min)|Ready (0-24)|Ready local|Godzina wyjazdu (z bazy)"),
    ],
)
def test_a_header_gives_the_zone_of_ready_times_and_check_ins(expected, headers):
    for header in headers.split("|"):
        reading = read(f"truck;company;{header};checked in\nA 1;X;06:00;06:00\n")
        assert times(reading) == [expected], header
        assert clock(reading.rows[0].checked_in_min) == expected


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Alla tider i UTC", "08:00"),
        ("Zeitzone: Europe/Riga", "05:00"),
        ("Gate list (GMT+1)", "07:00"),
        ("Printed 05:00 UTC", "06:00"),
        ("GMT Cargo", "06:00"),
        ("Lista z bramy", "06:00"),
        ("Gate list, call +46 40 123", "06:00"),
        ("Gate list (+1)", "06:00"),
    ],
)
def test_a_title_gives_the_zone(title, expected):
    assert times(read(f"{title}\n\ntruck;company;ready\nA 1;X;06:00\n")) == [expected]


@pytest.mark.parametrize("header", ["tz", "Tidszon", "Zone", "UTC offset", "Strefa czasowa"])
def test_a_column_gives_each_rows_zone(header):
    assert times(with_column(header, "+03:00", "UTC")) == ["05:00", "08:00", "05:00"]


def test_an_unclear_zone_is_asked_about():
    text = "truck;company;Ready (EST)\nA 1;X;06:00\n"
    assert [each.option for each in read(text).questions] == ["timezone"]
    assert times(read(text, columns={"timezone": ""})) == ["06:00"]
    assert [each.option for each in with_column("site_tz", "UTC", "UTC").questions] == ["timezone"]
    assert [(each.row, each.field) for each in with_column("tz", "", "Mars").problems] == [
        (3, "timezone")
    ]


def test_a_ferrys_departure_is_asked_about(field):
    assert '--column "ready=ETA"' in str(field("ferry-etd-eta").questions[0])
    assert times(field("ferry-etd-eta", columns={"ready": "ETA"})) == ["06:30", "06:32"]


@pytest.mark.parametrize(
    "headers",
    ["Ship;Departure;ETA", "Fartyg;Avgång;Beräknad ankomst", "Schiff;Abfahrt;ETA", "Ferry;ETD;Due"],
)
def test_other_words_for_a_ferrys_departure(headers):
    reading = read(f"truck;company;{headers}\nA 1;X;Måsen;00:30;06:30\n")
    assert [each.option for each in reading.questions] == ["ready"]


def test_a_night_shift_under_one_date_is_warned_of(field):
    assert any("row 4" in note and "1 April" in note for note in field("night-shift-date").notes)
    rows = "".join(f"2026-03-31,A {hour},X,{hour}:00\n" for hour in (12, 20, 6))
    assert not read(f"date,truck,company,ready\n{rows}").notes


def test_two_sites_are_asked_about(field):
    assert '--only "facility_id=SITE-' in str(field("dock-two-sites").questions[0])
    assert trucks(field("dock-two-sites", only={"facility_id": ["SITE-N"]})) == ["V-101"]
    both = field("dock-two-sites", columns={"origin": ""})
    assert not any("destination=facility_id" in note for note in both.notes)


@pytest.mark.parametrize(
    "header", ["Site", "plant_code", "Warehouse name", "Werk", "Anläggning", "Magazyn", "from_hub"]
)
def test_other_words_for_a_site(header):
    assert [each.option for each in with_column(header, "North", "South").questions] == ["only"]
