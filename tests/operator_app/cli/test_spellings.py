import pytest

HEADER = "truck,company,ready,destination\n"


def companies(ran):
    return [each["company"] for each in ran.json["companies"]]


def test_a_likely_spelling_is_warned_of_and_following_the_advice_joins_it_for_good(run, write):
    run("plan", write(f"{HEADER}A,Żuraw,8:00,Göteborg\n"), "--date", "2026-03-01", "--book")
    roster = write(f"{HEADER}B,Zuraw,8:00,Goteborg\nC,Żuraw,8:01,Göteborg\n")
    warned = run("plan", roster, "--json")
    assert companies(warned) == ["Zuraw", "Żuraw"]
    advice = [
        line.split('--same "')[1][:-2] for line in warned.err.splitlines() if "--same" in line
    ]
    assert advice == ["Zuraw=Żuraw", "Goteborg=Göteborg"]
    run("plan", roster, "--book", *(each for pair in advice for each in ("--same", pair)))
    later = run("plan", roster, "--json")
    assert (companies(later), later.json["totals"]["platoons"]) == (["Żuraw"], 1)
    assert 'Read "Zuraw" as "Żuraw".' in later.err
    assert "--same" not in later.err


@pytest.mark.parametrize("row", ["TBC,Alfa,8:00,Kiel", "B,t.b.a.,8:00,Kiel", "B,Alfa,8:00,?"])
def test_a_placeholder_is_not_a_name(run, write, row):
    ran = run("plan", write(f"{HEADER}A,Alfa,8:00,Kiel\n{row}\n"))
    assert ran.code == 1
    assert "Row 3" in ran.err
    assert "is not a name" in ran.err


def test_a_plate_in_full_width_letters_is_the_same_truck(run, write):
    ran = run("plan", write(f"{HEADER}ABC 123,Alfa,8:00,Kiel\nＡＢＣ　１２３,Alfa,8:01,Kiel\n"))
    assert "the two waits overlap" in ran.err


def test_full_width_digits_and_a_terminals_colours_do_not_change_a_row(run, write):
    roster = write(
        "truck,company,ready,km\nA,\x1b[32mAlfa\x1b[0m,8:00,３４０\nB,Alfa,8:00,340\nC,Alfa,8:00,340\n"
    )
    (platoon,) = run("plan", roster, "--json").json["departures"]
    assert {(each["company"], each["distance_km"]) for each in platoon["trucks"]} == {("Alfa", 340)}
