import pytest


@pytest.fixture(params=["terms", "plan", "compare", "study"])
def with_terms(request, run, rosters, write):
    arguments = {
        "terms": ["--set"],
        "study": ["--runs", 1, "--max-trucks", 2, "--terms"],
    }.get(request.param, [rosters / "three-trucks.csv", "--terms"])
    return lambda text: run(request.param, *arguments, write(text, "terms.toml"))


def test_amounts_left_in_the_old_currency_are_named(with_terms):
    ran = with_terms('currency = "EUR"')
    assert ran.code == 0
    assert "fuel costs 15 EUR a litre and waiting costs 10 EUR a minute" in ran.err


def test_an_amount_that_the_file_gives_is_not_questioned(run, write):
    ran = run("terms", "--set", write('currency = "NOK"\nfuel_price = 15', "terms.toml"))
    assert "converted: waiting costs 10 NOK a minute. Set wait_cost_per_min in" in ran.err
    assert run("terms", "--set", write('currency = "NOK"', "terms.toml")).err == ""
