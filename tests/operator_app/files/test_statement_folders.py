"""A statement's first page in each language, and the folders with their e-mail drafts."""

from dataclasses import replace
from email import message_from_bytes, policy
from functools import partial

import pytest

from core.errors import Cancelled
from core.planner import make_plan
from core.watch import Watch
from operator_app.desk import accounts, statement_folders
from operator_app.files.writing import exports
from operator_app.files.writing.email_draft import draft_bytes
from operator_app.files.writing.slips import slips_paper
from operator_app.files.writing.statement_files import files_for
from tests.fleets import random_trips, terms_with
from tests.operator_app.files.test_exports import pages_of, words_in
from tests.payment_tools import APRIL, APRIL_DAYS, MARCH, close_both, close_march
from tests.road_bookings import book_every_model
from tests.signed_statements import MARCH as MARCH_DAYS

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture
def pages(run, tmp_path):
    def written(company, *options):
        assert run("statement", company, *options, "--out", tmp_path / "s.pdf").code == 0
        return pages_of(tmp_path / "s.pdf")

    return written


def edit_company(desk, name, **changes):
    companies = desk.register([]).companies.values()
    edited = [replace(each, **changes) if each.name == name else each for each in companies]
    desk.save_companies(edited, {})


def april_folders(desk, out):
    """Returns April's files, and what writes them."""
    out.mkdir()
    export = statement_folders.prepare(desk, APRIL_DAYS, Watch())
    files = files_for(
        out, export.statements, export.suffixes, export.companies, export.recipients, drafts=True
    )
    return files, partial(files.write, export.private_key, export.fingerprint, spread=export.spread)


def test_the_first_page_follows_the_running_account(run, pages):
    close_both(run)
    first, *rest = pages("Boreal", *APRIL)
    assert "You pay 115.00 SEK" in first
    assert "Open after the previous statement -262.50" in first
    assert "+200.00 Brought forward -62.50 Balance of this period -52.50 To pay -115.00" in first
    assert "Seed 0." in first
    assert "never drove with" not in first
    assert "score" not in " ".join(rest)
    carried = pages("Delta", *MARCH)[0]
    assert "Nothing is due" in carried
    assert "Carried to the next statement -26.25" in carried


def test_the_gain_terms_and_scores_cover_every_model(desk, pages):
    book_every_model(desk, 0)
    (statement,) = accounts.statements(desk, MARCH_DAYS, "Company 1", Watch())
    net = sum(line.sign * line.seat.net for line in statement.lines)
    first, *rest = pages("Company 1", *MARCH)
    assert f"You gained {net / 100:.2f} SEK" in first
    assert first.count("Fuel at") == len({line.booking.departure.model for line in statement.lines})
    assert "Opening score" in rest[-1]
    german = " ".join(pages("Company 1", *MARCH, "--language", "de"))
    english = "leader", "follower", "each", "point", "Saving", "Booking", " of ", " to ", "Page"
    assert [word for word in english if word in german] == []


def test_a_statement_is_in_the_companys_language_else_the_terminals(run, desk, pages, tmp_path):
    close_march(run)
    desk.save_terms(replace(desk.terms(), slip_language="sv"))
    edit_company(desk, "Alfa", language="de")
    assert "Sie erhalten 262,50 SEK" in pages("Alfa", *MARCH)[0]
    assert "Ni betalar 262,50 SEK" in pages("Boreal", *MARCH)[0]
    assert "Do otrzymania 262,50 SEK" in pages("Alfa", *MARCH, "--language", "pl")[0]
    run("statement", "Alfa", *MARCH, "--out", tmp_path / "s.csv")
    assert "You receive" in words_in(tmp_path / "s.csv")
    assert (
        run("statement", "Alfa", *MARCH, "--out", tmp_path / "x.pdf", "--language", "fi").code == 1
    )


def test_two_closed_months_together_are_an_overview(run, pages):
    close_both(run)
    both = pages("Boreal", "--from", "2026-03-01", "--to", "2026-04-30")
    assert all("OVERVIEW" in page and "DRAFT" not in page for page in both)
    assert "Balance of these days -315.00 SEK" in both[0]
    assert "You pay" not in both[0]


def test_a_company_with_no_trips_gets_one_page_with_its_debt(run, pages):
    close_both(run)
    may = "--from", "2026-05-01", "--to", "2026-05-31"
    run("settle", *may, "--close")
    (page,) = pages("Boreal", *may)
    assert "You had no trips in this period." in page
    assert "You pay 115.00 SEK" in page


def test_a_reissue_names_what_it_replaces_and_shows_partners_vat_numbers(run, desk, pages):
    close_march(run)
    (alfa,) = accounts.statements(desk, MARCH_DAYS, "Alfa", Watch())
    details = alfa.parties.of(alfa.company_id)
    edit_company(desk, "Alfa", details=replace(details, address="New Street 1"))
    edit_company(desk, "Boreal", details=replace(details, vat="SE556036079301"))
    assert run("reissue", *MARCH).code == 0
    first = pages("Alfa", *MARCH)[0]
    assert "Revision 2" in first
    assert f"This replaces statement {alfa.number}." in first
    assert "Boreal SE556036079301 262.50" in first


def test_reading_all_at_once_gives_each_companys_own_statement(desk):
    book_every_model(desk, 0)
    accounts.reverse(desk, 1, "Did not leave")
    together = accounts.statements(desk, MARCH_DAYS, None, Watch())
    assert len(together) > 1
    for statement in together:
        assert accounts.statements(desk, MARCH_DAYS, statement.company, Watch()) == [statement]


@pytest.mark.parametrize("cores", [1, 2])
def test_each_folder_has_a_draft_with_its_own_files(run, desk, tmp_path, monkeypatch, cores):
    monkeypatch.setattr(statement_folders, "LEAST_TRIPS_TO_SPREAD", 0)
    monkeypatch.setattr(statement_folders, "usable_cores", lambda: cores)
    close_both(run)
    edit_company(desk, "Boreal", language="sv")
    _, write = april_folders(desk, out := tmp_path / "out")
    write(Watch())
    assert run("check", *out.glob("*/*.json")).code == 0
    drafts = sorted(out.glob("*/*.eml"))
    messages = [message_from_bytes(path.read_bytes(), policy=policy.default) for path in drafts]
    assert len(messages) == 4
    for path, message in zip(drafts, messages, strict=True):
        attached = {part.get_filename(): part.get_content() for part in message.iter_attachments()}
        beside = {file.name: file.read_bytes() for file in path.parent.iterdir() if file != path}
        assert attached == beside
        assert len(attached) == 3
        assert message["X-Unsent"] == "1"
    assert messages[1]["Subject"].startswith("Avräkning för Boreal")
    assert "Ni betalar: 115,00 SEK" in messages[1].get_body().get_content()


def test_cancel_leaves_whole_folders_and_lists_them(run, desk, tmp_path):
    close_both(run)
    files, write = april_folders(desk, out := tmp_path / "out")
    with pytest.raises(Cancelled):
        write(Watch(cancelled=lambda: bool(files.written)))
    assert sorted(out.glob("*/*")) == sorted(files.written)
    assert "4 of 16 files" in files.progress_text()


@pytest.mark.parametrize(
    ("name", "email", "to"),
    [
        ("A\r\nBcc: b@example.com", "a@example.com", "a@example.com"),
        ("=?utf-8?q?A=0ABcc:_b@example.com?=", "", None),
        ("Przedsiębiorstwo " * 9 + "{x}", "a@åkeri.example", "a@xn--keri-poa.example"),
        ("A", "a@example.com\nBcc: b@example.com", None),
        ("A", "a<b@example.com", None),
    ],
)
def test_names_in_a_drafts_headers_stay_text(run, desk, name, email, to):
    close_march(run)
    (alfa,) = accounts.statements(desk, MARCH_DAYS, "Alfa", Watch())
    renamed = replace(alfa, company=name, accounts={name: alfa.company_id})
    content = draft_bytes(renamed, "en", email, {})
    message = message_from_bytes(content, policy=policy.default)
    assert message["Subject"] == f"Statement for {' '.join(name.split())}, 2026-03-01 to 2026-03-31"
    assert (message["To"], message["Bcc"]) == (to, None)


@pytest.mark.parametrize(
    ("code", "said"), [("en", "3 trucks, 1 platoon"), ("pl", "3 pojazdy, 1 konwój")]
)
def test_the_board_is_in_the_terminals_language_and_shows_no_payment(tmp_path, code, said):
    terms = replace(terms_with(), slip_language=code)
    plan = make_plan(random_trips(1, 3, terms, span_min=0), terms, "even-out")
    exports.write_plan(tmp_path / "b.pdf", plan, [], Watch())
    (page,) = pages_of(tmp_path / "b.pdf")
    assert said in page
    assert [each for each in ("70.00", "70,00", "35.00", "35,00", "SEK") if each in page] == []


def test_a_slip_has_the_terminals_whole_name(tmp_path):
    name = "Trelleborgs Hamn och Färjeterminal Aktiebolag, Östra infarten"
    terms = replace(terms_with(), terminal_name=name)
    plan = make_plan(random_trips(1, 3, terms, span_min=0), terms, "even-out")
    (tmp_path / "s.pdf").write_bytes(slips_paper(plan).pdf_bytes(Watch()))
    assert pages_of(tmp_path / "s.pdf")[0].count(name) == 3
