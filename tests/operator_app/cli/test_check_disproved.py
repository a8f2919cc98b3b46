"""What one company's own files disprove fails, and what only looks odd is pointed out."""

import copy
import json
from datetime import date, timedelta
from decimal import Decimal

import pytest

from core.names import draw_ticket
from core.periods import Period
from core.planner import make_plan
from core.roster import Company, resolve
from core.statements.issuing import Details
from core.watch import Watch
from operator_app.desk import accounts
from operator_app.desk.desk import Desk
from operator_app.files.writing.signed_statement import signed_statement_bytes
from tests.amending_tools import rows_of
from tests.fleets import terms_with
from tests.ledger_tools import day
from tests.signed_statements import KEY, signed_again

SWEDISH, GERMAN = "SE4550000000058398257466", "DE89370400440532013000"
# In the second week, and A draws the lead as on the first day.
SAME_LEADER_DAY = 9
WEEKS = [Period(day(7 * number), day(7 * number + 6)) for number in range(4)]


def book(desk, day_number, model="even-out", seed=0, **terms):
    """A is of Alfa and B of Beta, and they are ready in the same minute."""
    rows, terms = rows_of("AB", day_number), terms_with(**terms)
    trips = resolve(rows, terms, desk.register(rows), seed).trips
    return accounts.book_plan(desk, make_plan(trips, terms, model, seed=seed))[0]


def close(desk, period, iban=SWEDISH):
    """Returns the file of Beta."""
    details = Details(iban=iban, bic="ESSESESS")
    desk.save_companies([Company(name, details=details) for name in ("Alfa", "Beta")], {})
    accounts.settle(desk, period, close=True)
    (statement,) = accounts.statements(desk, period, "Beta", Watch())
    return json.loads(signed_statement_bytes(statement, KEY))


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    """Four weeks. The first one's trip is reversed and booked again in the third and the fourth."""
    desk, files = Desk(tmp_path_factory.mktemp("weeks") / "ledger.sqlite"), []
    booking_id = book(desk, 0)
    files.append(close(desk, WEEKS[0]))
    book(desk, SAME_LEADER_DAY)
    files.append(close(desk, WEEKS[1]))
    for week in WEEKS[2:]:
        accounts.reverse(desk, booking_id, "Wrong ferry")
        booking_id = book(desk, 0)
        files.append(close(desk, week))
    return files


@pytest.fixture
def weeks(originals):
    return copy.deepcopy(originals)


@pytest.fixture
def paths_of(write):
    def paths_of(*files):
        return [write(json.dumps(signed_again(each)), f"{n}.json") for n, each in enumerate(files)]

    return paths_of


@pytest.fixture
def check(run, paths_of):
    def check(*files):
        return json.loads(run("check", *paths_of(*files), "--json").out)

    return check


def add_up(file):
    """Makes the sums follow the lines, as a careful forger would."""
    statement = file["statement"]
    total = sum(Decimal(line["payment"]) for line in statement["lines"])
    owed = {
        "owes_you": str(max(total, Decimal("0.00"))),
        "you_owe": str(max(-total, Decimal("0.00"))),
    }
    payer, payee = ("Alfa", "Beta") if total > 0 else ("Beta", "Alfa")
    statement.update(payment=str(total), gross=[{"company": "Alfa", **owed}])
    statement["transfers"][0].update({"from": payer, "to": payee, "amount": str(abs(total))})


def bill_again(file, line, **changes):
    first_day = file["statement"]["from"]
    file["statement"]["lines"].append(line | {"booking": 99, "counts_on": first_day} | changes)
    add_up(file)


def test_the_honest_files_pass_with_no_note(weeks, check):
    result = check(*weeks)
    assert (result["problems"], result["notes"]) == ([], [])


@pytest.mark.parametrize("spelling", ["same", "seconds", "offset"])
def test_the_same_truck_and_minute_under_a_new_number_fails(weeks, check, spelling):
    (line,) = weeks[0]["statement"]["lines"]
    left = line["left"]
    other = {
        "same": left,
        "seconds": left.replace(":00+", ":30+"),
        "offset": left.replace("T08", "T07").replace("+01:00", "Z"),
    }[spelling]
    assert (other == left) == (spelling == "same")
    bill_again(weeks[0], line, left=other)
    (problem,) = check(weeks[0])["problems"]
    assert "Bookings 1 and 99 both have" in problem


def test_the_same_trip_under_a_new_number_in_the_next_period_fails(weeks, check):
    bill_again(weeks[1], weeks[0]["statement"]["lines"][0])
    assert check(weeks[1])["problems"] == []
    (problem,) = check(weeks[0], weeks[1])["problems"]
    assert "Bookings 1 and 99 both have" in problem


def test_it_is_a_note_where_a_missing_statement_may_hold_the_reversal(weeks, check):
    result = check(weeks[0], weeks[3])
    assert result["problems"] == []
    assert "Bookings 1 and 4 both have" in result["notes"][0]


def test_a_truck_that_leaves_again_before_it_can_have_arrived_is_pointed_out(weeks, check):
    (line,) = weeks[0]["statement"]["lines"]
    bill_again(weeks[0], line, left=line["left"].replace("T08", "T09"))
    result = check(weeks[0])
    assert result["problems"] == []
    assert "B leaves again in booking 99, 60 minutes after" in result["notes"][0]


def test_a_reversal_must_tell_of_the_trip_that_was_booked(weeks, check):
    reversal = next(each for each in weeks[2]["statement"]["lines"] if each["entry"] == "reversal")
    reversal["left"] = reversal["left"].replace("T08", "T15")
    assert "does not take back" in check(weeks[0], weeks[2])["problems"][0]


def test_a_stable_reversal_of_another_amount_is_pointed_out(desk, check):
    accounts.reverse(desk, book(desk, 0, "stable"), "Never left")
    book(desk, 1, "stable")
    file = close(desk, WEEKS[0])
    reversal = next(each for each in file["statement"]["lines"] if each["entry"] == "reversal")
    reversal["payment"] = str(Decimal(reversal["payment"]) - 1)
    add_up(file)
    file["statement"].update(gross=[], unpaired=file["statement"]["payment"])
    assert "The two should cancel" in check(file)["notes"][0]
    reversal["left"] = reversal["left"].replace("T08", "T15")
    (problem,) = check(file)["problems"]
    assert "does not take back" in problem


def test_a_reversal_of_a_trip_that_its_period_never_billed_fails(weeks, check):
    (line,) = weeks[0]["statement"]["lines"]
    line.update(
        {key: str(0 - Decimal(line[key])) for key in ("payment", "saving")}, entry="reversal"
    )
    add_up(weeks[0])
    gross = weeks[0]["statement"]["gross"][0]
    gross["owes_you"], gross["you_owe"] = (
        str(0 - Decimal(gross[k])) for k in ("you_owe", "owes_you")
    )
    (problem,) = check(weeks[0])["problems"]
    assert "does not bill" in problem


@pytest.mark.parametrize("truck", [0, 1])
def test_a_ticket_dated_two_days_before_its_trip_fails(weeks, check, truck):
    member = weeks[0]["statement"]["lines"][0]["trucks"][truck]
    earlier = date.fromisoformat(member["ticket_date"]) - timedelta(2)
    member.update(ticket_date=str(earlier), ticket=draw_ticket(0, earlier, member["truck"]))
    (problem,) = check(weeks[0])["problems"]
    assert f"a ticket dated {earlier}" in problem


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("iban", SWEDISH[:-1] + "7", "IBAN"),
        ("bic", "ESSE", "BIC"),
        ("reference", "RF19539007547034", "reference"),
        ("reference", "", "reference"),
    ],
)
def test_invalid_bank_details_fail(weeks, check, key, value, message):
    weeks[0]["statement"]["transfers"][0][key] = value
    (problem,) = check(weeks[0])["problems"]
    assert message in problem


def test_one_reference_for_two_periods_fails(weeks, check):
    first, second = (each["statement"]["transfers"][0] for each in weeks[:2])
    second["reference"] = first["reference"]
    (problem,) = check(*weeks[:2])["problems"]
    assert "more than one transfer" in problem


def test_it_may_be_due_on_the_day_of_issue_but_not_before(weeks, check):
    weeks[0]["statement"].update(issued="2026-04-02", due="2026-04-02")
    assert check(weeks[0])["problems"] == []
    weeks[0]["statement"].update(due="2026-04-01")
    assert "before it was issued" in check(weeks[0])["problems"][0]


def test_one_day_at_ten_times_the_fuel_price_is_pointed_out(desk, check, run, paths_of):
    for day_number, price in enumerate([15, 15, 150, 15]):
        book(desk, day_number, fuel_price=Decimal(price))
    file = close(desk, WEEKS[0])
    result = check(file)
    assert result["problems"] == []
    (note,) = result["notes"]
    assert note.startswith(
        "The fuel price changes: 15 on 2026-03-02 (booking 1), 150 on 2026-03-04 (booking 3), "
        "15 on 2026-03-05 (booking 4)."
    )
    ran = run("check", *paths_of(file))
    assert ran.code == 0
    assert "Read the note before you pay" in ran.out.splitlines()[0]
    assert note in ran.out


def test_many_changes_cannot_hide_the_highest_value(desk, check):
    for day_number in range(12):
        book(desk, day_number, fuel_price=Decimal(150 if day_number == 10 else 9 + day_number))
    (note,) = check(close(desk, Period(day(0), day(20))))["notes"]
    assert "the highest is 150 on 2026-03-12 (booking 11)" in note


def test_terms_seeds_and_ibans_that_change_between_periods_are_pointed_out(desk, check):
    book(desk, 0)
    first = close(desk, WEEKS[0])
    book(desk, 7, seed=4, max_platoon=4)
    second = close(desk, WEEKS[1], GERMAN)
    assert first["statement"]["transfers"][0]["to"] == second["statement"]["transfers"][0]["to"]
    result = check(second, first)
    assert result["problems"] == []
    iban, seed, limit = result["notes"]
    assert f"{SWEDISH} on {first['statement']['number']}, {GERMAN} on" in iban
    assert seed.startswith("The seed of the draw changes: 0 on 2026-03-02 (booking 1), 4 on")
    assert limit.startswith("The size limit of a platoon changes: none on")


def test_amounts_that_were_only_added_up_are_named(desk, check, run, paths_of):
    book(desk, 0, "stable")
    book(desk, 1)
    file = close(desk, WEEKS[0])
    assert "You pay 52.50 and receive 0.00 SEK" in check(file)["notes"][-1]
    assert "follow from its terms" not in run("check", *paths_of(file)).out


def test_the_window_shows_the_notes(desk, operator, paths_of):
    from operator_app.gui.checking.form import CheckForm

    book(desk, 0)
    book(desk, 1, fuel_price=Decimal(150))
    form = CheckForm(operator.window, paths_of(close(desk, WEEKS[0])))
    operator.settle(form)
    assert "Read the note" in form.headline.text()
    assert form.headline.property("tone") != "good"
    assert "Note: The fuel price changes" in form.findings.toPlainText()
    form.reject()


@pytest.fixture
def closed_twice(desk, run, tmp_path):
    """Beta's and Alfa's files from before a restore, and Beta's from after it."""
    book(desk, 0)
    assert run("backup", tmp_path / "copy").code == 0
    book(desk, 1)
    old = close(desk, WEEKS[0])
    (partners,) = accounts.statements(desk, WEEKS[0], "Alfa", Watch())
    assert run("restore", tmp_path / "copy").code == 0
    restored = Desk(desk.path)
    book(restored, 2)
    return old, json.loads(signed_statement_bytes(partners, KEY)), close(restored, WEEKS[0])


def test_a_replaced_statement_is_superseded_and_fails_nothing(closed_twice, check, run, paths_of):
    old, _, new = (each["statement"]["number"] for each in closed_twice)
    result = check(*closed_twice)
    assert result["problems"] == []
    own, partners = result["notes"]
    assert f"{old} is superseded, since {new} replaces it" in own
    assert "is superseded, since its days were closed again" in partners
    assert run("check", *paths_of(*closed_twice)).out.count("Superseded") == 2
    alone = check(closed_twice[2])
    assert alone["problems"] == []
    assert f"{new} replaces {old}" in alone["notes"][0]


def test_statements_cannot_escape_comparison_by_replacing_each_other(closed_twice, check):
    old, _, new = closed_twice
    old["statement"]["replaces"] = [new["statement"]["number"]]
    assert "replace each other" in check(old, new)["problems"][0]
    old["statement"]["replaces"] = [old["statement"]["number"]]
    assert "the same seal" in check(old)["problems"][0]


def test_a_repeated_closing_that_names_nothing_still_overlaps(closed_twice, check):
    old, _, new = closed_twice
    del new["statement"]["replaces"]
    assert "restored a backup" in check(new)["notes"][0]
    assert "same days" in check(old, new)["problems"][0]
    new["statement"]["seal"] = old["statement"]["seal"]
    assert "not that of its seal" in check(new)["problems"][0]
