"""What footers, remarks and less usual headers say about a roster, its places or its companies."""

from datetime import date

import pytest

from core.watch import UNWATCHED
from operator_app.files.reading.cells import Source
from operator_app.files.reading.company_details import read_company_details
from operator_app.files.reading.header_meanings import meaning_of
from operator_app.files.reading.options import FIELDS, ImportOptions, Question
from operator_app.files.reading.places import read_roads
from tests.operator_app.files.sheet_tools import html_table
from tests.operator_app.files.test_telling_columns import (
    ALL,
    WITHOUT_B,
    read,
    times,
    trucks,
    with_column,
)

HEADER, TRIP = "truck;company;ready\n", "A 1;X;06:00\n"
IBAN = "SE4650000000012345678901"
OPTIONS = ImportOptions(date(2026, 7, 6))


def roads(text):
    places, faults, notes = read_roads(Source("roads.csv", text.encode()), OPTIONS, UNWATCHED, {})
    assert not faults
    return {place.name: float(place.km) for place in places}, notes


def companies(text):
    listed, faults, _ = read_company_details(Source("all.csv", text.encode()), OPTIONS, UNWATCHED)
    assert not faults
    return {company.name: company.details for company in listed}


def asked(reading):
    return [question.option for question in reading.questions]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("All times are UTC", "08:00"),
        ("# times in EET", "05:00"),
        ("Total: 2 trucks (times in UTC)", "08:00"),
        ("Page 1 of 1;All times UTC", "08:00"),
        ("Alla tider anges i finsk tid;;", "05:00"),
        ("Times are Lithuanian time", "05:00"),
        ("# Print time 17:00 UTC", "06:00"),
    ],
)
def test_a_line_gives_the_zone_wherever_it_stands(line, expected):
    for text in (f"{line}\n{HEADER}{TRIP}", f"{HEADER}{line}\n{TRIP}", f"{HEADER}{TRIP}{line}\n"):
        assert times(read(text)) == [expected], text
        assert times(read(text, columns={"timezone": ""})) == ["06:00"]


def test_a_subtotal_of_a_company_names_no_zone():
    assert times(read(f"{HEADER}{TRIP}Total BST;1;\n")) == ["06:00"]


def test_a_title_and_a_footer_that_disagree_are_asked_about():
    assert asked(read(f"Times in EET\n{HEADER}{TRIP}Times in UTC\n")) == ["timezone"]


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("<h1>All times&nbsp;UTC</h1>{}", "08:00"),
        ("{}<p>Times are in\n EET</p>", "05:00"),
        ("<script>time = 'UTC'</script>{}<p>Server time 17:00 UTC</p>", "06:00"),
    ],
)
def test_the_text_around_a_web_pages_table_gives_the_zone(page, expected):
    table = html_table([["truck", "company", "ready"], ["A 1", "X", "06:00"]])
    assert times(read(f"<html>{page.format(table)}</html>")) == [expected]


def test_a_zone_in_a_rows_remark_is_asked_about():
    assert asked(with_column("Uwagi", "", "czas UTC")) == ["timezone"]
    answered = with_column("Uwagi", "", "czas UTC", columns={"timezone": "Uwagi"})
    assert times(answered) == ["06:00", "08:00", "06:00"]
    assert times(with_column("Notes", "", "Local delivery, time critical")) == ["06:00"] * 3


def test_an_offset_in_minutes_is_not_read_as_hours_and_minutes():
    problems = with_column("UTC offset", "", "120").problems
    assert [(each.row, each.field) for each in problems] == [(3, "timezone")]


@pytest.mark.parametrize(
    "status", ["CANC", "Cancellation", "Rezygnacja", "Stornierung", "Kommer ej", "Borttagen"]
)
def test_other_statuses_that_cancel(status):
    assert trucks(with_column("bookingState", "OK", status)) == WITHOUT_B


@pytest.mark.parametrize("status", ["Confirmed, free cancellation", "Hold removed"])
def test_a_status_that_only_has_such_a_word_is_planned(status):
    assert trucks(with_column("Status", "OK", status)) == ALL


def test_a_word_after_a_dash_cancels():
    assert trucks(read(f"{HEADER}{TRIP}B 2 - CANCELLED;X;06:00\nC 3;X - Y;06:00\n")) == WITHOUT_B


def test_a_remark_of_cancelling_is_warned_of_under_any_header_and_in_a_footer():
    def warns(reading):
        return any("speaks of cancelling" in note for note in reading.notes)

    assert warns(with_column("slotOutcome", "Arrived", "Cancelled by haulier"))
    assert warns(with_column("Bemerkung", "", "fällt aus"))
    assert warns(read(f"{HEADER}{TRIP}# A 1 is cancelled\n"))
    assert not warns(with_column("Cancellation policy", "Strict", "Free to cancel"))


@pytest.mark.parametrize("headers", ["Vessel;etd", "Fartyg;Avgång", "shipName;departureTime"])
def test_any_departure_beside_a_vessel_is_asked_about(headers):
    text = f"truck;company;{headers}\nA 1;X;Måsen;00:30\n"
    assert asked(read(text)) == ["ready"]
    assert times(read(text, columns={"ready": headers.partition(";")[2]})) == ["00:30"]


@pytest.mark.parametrize(
    "header", ["Utlastningsort", "Verladestelle", "Terminal wyjazdu", "Home depot", "Location"]
)
def test_more_words_for_a_site(header):
    assert asked(with_column(header, "Ystad", "Trelleborg")) == ["only"]


def test_a_night_shift_sorted_by_time_is_warned_of():
    def notes(*clocks):
        rows = "".join(f"2026-07-06;A {n};X;{clock}\n" for n, clock in enumerate(clocks))
        return " ".join(read(f"date;{HEADER}{rows}").notes)

    assert "may belong to Tuesday 7 July" in notes("00:10", "05:40", "22:00")
    assert not notes("06:00", "19:00")


def test_miles_in_unread_text_are_warned_of():
    def warns(notes):
        return any('add "(miles)"' in note for note in notes)

    assert warns(roads("Distances in miles\nPlace;Distance\nLund;100\n")[1])
    assert warns(roads("Place;Distance\nLund;100\n# in miles\n")[1])
    assert warns(read("truck;company;ready;distance;uom\nA 1;X;06:00;100;mi\n").notes)
    assert not warns(roads("Miles Transport\nPlace;km\nLund;100\n")[1])


def test_a_column_of_miles_is_converted():
    assert roads("Place;Miles\nLund;100\n")[0] == {"Lund": pytest.approx(160.934, abs=0.001)}


def test_total_km_between_two_places_may_be_legs_or_not():
    with pytest.raises(Question, match="Do the km count from there"):
        roads("From;To;Total km\nTrelleborg;Malmö;32\nMalmö;Helsingborg;97\n")


@pytest.mark.parametrize("footer", ["Average;20", "Durchschnitt;20", "Source: road atlas"])
def test_a_footer_is_no_place(footer):
    assert roads(f"Place;km\nLund;20\n{footer}\n")[0] == {"Lund": 20}


@pytest.mark.parametrize("footer", ["1 companies;", "End of report;", "(1 rows affected)"])
def test_a_footer_is_no_company(footer):
    text = f"Company;IBAN\nOpen Source;{IBAN}\nSource Logistics;\n{footer}\n"
    assert companies(text) == {"Open Source": {"iban": IBAN}, "Source Logistics": {}}


@pytest.mark.parametrize("mark", ["saknas", "brak", "k.A.", "(null)", "?", "unknown"])
def test_a_word_for_unknown_is_no_address(mark):
    text = f"Przewoźnik;Adres;Nr konta (IBAN)\nAlfa;{mark};{IBAN}\n"
    assert companies(text) == {"Alfa": {"iban": IBAN}}


def test_colour_codes_are_no_part_of_an_address():
    assert companies("company;address\nAlfa;\x1b[32mKajen 2\x1b[0m\n") == {
        "Alfa": {"address": "Kajen 2"}
    }


def test_each_fields_own_name_is_a_known_header():
    for field in set(FIELDS) - {"checked_in", "cancelled"}:
        assert meaning_of(field).field == field
