"""A slip in each driver's language."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from string import Formatter

import pytest

from core.languages import LANGUAGES
from core.names import name_key
from core.planner import make_plan
from core.roster import Company
from core.watch import Watch
from operator_app.files.writing.slips import slips_paper
from operator_app.reports.plan_report import grouped
from operator_app.reports.slip_wording import slip_wordings
from operator_app.reports.truck_report import TruckReport
from tests.fleets import random_trips, terms_with
from tests.operator_app.files.test_exports import pages_of

pytestmark = pytest.mark.usefixtures("qapp")


def three(model="even-out"):
    return make_plan(random_trips(1, 3, terms_with(), span_min=0), terms_with(), model)


def last_slip(plan, folder, terminal="en", company=""):
    last = plan.departures[0].trips[-1]
    terms = replace(plan.terms, slip_language=terminal, terminal_name="Ystad {Hamn}")
    companies = {name_key(last.company): Company(last.company, language=company)}
    paper = slips_paper(plan, {last.id}, Watch(), terms, companies)
    (folder / "s.pdf").write_bytes(paper.pdf_bytes(Watch()))
    return pages_of(folder / "s.pdf")[0]


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_language_has_every_sentence_with_the_same_fields(language):
    def fields(code):
        return {
            name: sorted(field for _, field, *_ in Formatter().parse(text) if field)
            for name, text in slip_wordings()[code].sentences.items()
        }

    words = slip_wordings()[language]
    assert fields(language) == fields("en")
    assert [len(set(words.say(each).split())) for each in ("weekdays", "months")] == [7, 12]


@pytest.mark.parametrize(
    ("language", "day", "number"),
    [
        ("en", "Monday 2 March 2026", "1,234.50"),
        ("sv", "måndag 2 mars 2026", "1\u00a0234,50"),
        ("de", "Montag, 2. März 2026", "1.234,50"),
        ("pl", "poniedziałek, 2 marca 2026", "1\u00a0234,50"),
    ],
)
def test_dates_and_numbers_follow_the_language(language, day, number):
    words = slip_wordings()[language]
    assert (words.date(date(2026, 3, 2)), words.number(Decimal("1234.50"))) == (day, number)


@pytest.mark.parametrize(
    ("terminal", "company", "told"),
    [
        ("en", "", "105.00 SEK on fuel. Your company is billed 35.00 SEK. The driver pays nothing"),
        ("sv", "", "105,00 SEK i bränsle. Ditt åkeri faktureras 35,00 SEK. Du som förare betalar"),
        ("sv", "de", "105,00 SEK an Kraftstoff. Ihrer Firma werden 35,00 SEK berechnet."),
        ("de", "pl", "105,00 SEK na paliwie. Twoja firma zapłaci 35,00 SEK. Kierowca nic nie"),
    ],
)
def test_a_slip_is_in_the_companys_language_else_the_terminals(tmp_path, terminal, company, told):
    page = last_slip(three(), tmp_path, terminal, company)
    assert told in page
    assert "Ystad {Hamn}" in page


def test_under_score_a_slip_gives_points_and_no_bill(tmp_path):
    page = last_slip(three("score"), tmp_path, "de")
    assert "Punkte für diesen Lkw: −" in page
    assert "Ihrer Firma wird nichts berechnet." in page


def test_a_follower_is_told_only_the_plate_ahead():
    (platoon,) = three().departures
    told = TruckReport(terms_with().timezone, date(2026, 3, 2), grouped, {}, {})
    expected = f"Follows {platoon.trips[1].truck} at 08:00, in place 3"
    assert told.place(platoon, platoon.seats[2]) == expected
