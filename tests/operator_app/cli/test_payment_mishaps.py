"""Steps of getting paid that come in an unlucky order. All values are made up."""

from tests.operator_app.cli.test_bank_file import ids, set_iban
from tests.payment_tools import (
    APRIL,
    EXAMPLE,
    MARCH,
    book_two_months,
    close_both,
    close_march,
    open_amounts,
    references,
)

IBAN = "DE89370400440532013000"


def bank_table(write, *lines):
    return write("\n".join(["Date,Amount,Text", *lines, ""]), "bank.csv")


def test_a_line_from_before_its_period_is_listed_as_it_is_refused_by_hand(run, write):
    boreal = close_march(run)["Boreal"]
    assert run("paid", boreal, "--on", "2026-02-28").code == 1
    table = bank_table(write, f"2026-02-28,100.00,{boreal}", f"2026-03-01,62.50,{boreal}")
    imported = run("paid", "--import", table, "--json").json
    assert [each["on"] for each in imported["recorded"]] == ["2026-03-01"]
    assert "before 2026-03-01 to 2026-03-31" in imported["unmatched"][0]["reason"]
    assert open_amounts(run)[0]["Boreal"] == "-200.00"


def test_nothing_is_recorded_between_companies_that_have_been_merged(run, write):
    book_two_months(run)
    terms = (EXAMPLE / "terms.toml").read_text().replace("true", "false")
    run("terms", "--set", write(terms, "terms.toml"))
    run("settle", *MARCH, "--close")
    boreal = references(run)["Boreal"]
    run("merge", "Boreal", "Alfa")
    for command, *options in (["paid"], ["paid", "--amount", "5"], ["write-off", "--reason", "x"]):
        refused = run(command, boreal, *options)
        assert refused.code == 1
        assert "have been merged into Alfa" in refused.err
    assert run("payments", "--json").json["payments"] == []


def test_money_that_comes_after_a_write_off_is_warned_of_and_the_remedy_works(run, write):
    boreal = close_march(run)["Boreal"]
    run("write-off", boreal, "--reason", "Bankrupt")
    imported = run("paid", "--import", bank_table(write, f"2026-04-14,262.50,{boreal}"), "--json")
    (warning,) = imported.json["warnings"]
    assert "Boreal has paid 262.50 SEK more than was open" in warning
    assert "Reverse write-off 1" in warning
    assert warning in imported.err
    run("reverse-payment", 1, "--reason", "It came")
    assert not any("Boreal" in amounts for amounts in open_amounts(run))


def test_a_payment_by_hand_names_the_write_off_of_a_merged_company(run):
    close_both(run)
    april = references(run)
    run("write-off", april["Delta"], "--reason", "Bankrupt")
    run("merge", "Delta", "Boreal")
    assert "write-off" not in run("paid", april["Boreal"]).out
    assert "Reverse write-off 3" in run("paid", april["Boreal"], "--amount", "52.50").out


def test_an_import_names_each_overpaid_account_once(run, write):
    march = close_march(run)
    lines = [f"2026-04-{day},262.50,{march['Boreal']}" for day in (14, 15)]
    table = bank_table(write, *lines, f"2026-04-14,-262.50,{march['Alfa']}")
    assert run("paid", "--import", table, "--json").json["warnings"] == [
        "Boreal has paid 262.50 SEK more than was open, which is carried to the next closing."
    ]
    assert run("paid", "--import", table, "--json").json["warnings"] == []


def test_a_second_bank_file_under_the_same_name_keeps_the_unpaid_first(run, desk, tmp_path):
    close_both(run)
    out = tmp_path / "payouts.xml"
    set_iban(desk, "Cirrus", "")
    first_id = run("bank-file", *APRIL, "--out", out, "--json").json["message_id"]
    run("bank-file", *APRIL, "--out", out)
    assert list(tmp_path.glob("*.xml")) == [out]
    first = out.read_bytes()

    set_iban(desk, "Cirrus", IBAN)
    second = run("bank-file", *APRIL, "--out", out)
    kept = tmp_path / f"payouts-{first_id}.xml"
    assert kept.read_bytes() == first
    assert f"is kept as {kept}" in second.err
    assert ids(out)[2] == [references(run)["Cirrus"]]


def test_a_restore_names_the_bank_files_that_it_forgets(run, tmp_path):
    close_march(run)
    before, after = tmp_path / "before.sqlite", tmp_path / "after.sqlite"
    run("backup", before)
    written = run("bank-file", *MARCH, "--out", tmp_path / "payouts.xml", "--json").json
    run("backup", after)
    assert run("restore", after, "--json").json["lost"]["bank_files"] == []
    restored = run("restore", before, "--json")
    assert restored.json["lost"]["bank_files"] == [written["message_id"]]
    assert f"{written['message_id']}, for 262.50, would be forgotten" in restored.err
