import io
from dataclasses import replace
from decimal import Decimal

import pytest

from core.terms import Terms, amend
from operator_app.desk.desk import Desk
from operator_app.files.terms_file import read_terms

NAMES = ["Łódź", 'The "Hub"', "C:\\new", "a.b = [c] # d", "O'Hare", "東京 🚚", "12", "routes"]
ODD = amend(
    Terms(),
    {
        "currency": "EUR",
        "timezone": "America/Argentina/Buenos_Aires",
        "fuel_price": Decimal("1.2345678901234567890123456789012"),
        "wait_cost_per_min": Decimal("1E-9"),
        "middle_saving_percent": Decimal("11.50"),
        "price_steps": [Decimal("0.125"), 1],
        "max_platoon": 3,
        "routes": {name: Decimal("1E+2") + Decimal(n) / 4 for n, name in enumerate(NAMES)},
        "via": dict(zip(NAMES[1:], NAMES, strict=False)),
    },
)


def test_printing_the_terms_makes_no_ledger(run, desk, write):
    printed = write(run("terms").out, "terms.toml")
    assert read_terms(printed, replace(ODD, routes={}, via={})) == desk.terms()
    assert run("terms", "--json").json["fuel_price"] == "15"
    assert not desk.path.exists()


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_printed_terms_read_back_exactly(run, desk, write, tmp_path, monkeypatch, encoding):
    desk.save_terms(ODD)
    with monkeypatch.context() as patch:
        patch.setattr("sys.stdout", pipe := io.TextIOWrapper(io.BytesIO(), encoding))
        run("terms")
        pipe.flush()
    printed, other = write(pipe.buffer.getvalue(), "terms.toml"), tmp_path / "other.sqlite"
    ran = run("terms", "--set", printed, "--db", other)
    assert (ran.code, ran.err) == (0, "")
    assert Desk(other).terms() == ODD
    assert run("terms", "--json", "--db", other).json["via"] == ODD.via


def test_what_the_file_leaves_out_is_kept_and_can_be_removed(run, rosters, desk, write):
    run("terms", "--set", rosters / "fork.toml")
    partial = write('[routes]\nSTOCKHOLM = 650\n[via]\n"göteborg" = "Helsingborg"', "some.toml")
    ran = run("terms", "--set", partial, "--json")
    assert ran.json["kept_places"] == ["Helsingborg", "Göteborg", "Jönköping"]
    assert ran.json["kept_via"] == {"Jönköping": "Helsingborg", "STOCKHOLM": "Jönköping"}
    assert "Helsingborg, Göteborg, Jönköping. To remove a place" in ran.err
    assert "STOCKHOLM via Jönköping. To remove a via" in ran.err
    run("terms", "--set", write('[routes]\nStockholm = ""\n[via]\n"Göteborg" = ""', "less.toml"))
    assert desk.terms().routes == {"Helsingborg": 95, "Göteborg": 305, "Jönköping": 335}
    assert desk.terms().via == {"Jönköping": "Helsingborg"}


@pytest.mark.parametrize(
    ("roads", "message"),
    [
        ('[via]\nKiel = "Ulm"\nUlm = "Kiel"', "Kiel via Ulm via Kiel is a loop"),
        ('[via]\nUlm = "Keil"', "Keil is an unknown place"),
        ('[via]\nKiel = "Ulm"', "Kiel, at 90 km, is no farther than its via, Ulm"),
        ('Bonn = ""\n[via]\nUlm = "Bonn"', "Bonn is an unknown place"),
    ],
)
def test_faulty_roads_are_refused_by_name_and_nothing_is_stored(run, desk, write, roads, message):
    faulty = write(f"fuel_price = 20\n[routes]\nKiel = 90\nUlm = 700\n{roads}", "roads.toml")
    ran = run("terms", "--set", faulty)
    assert ran.code == 1
    assert message in ran.err
    assert list(desk.path.parent.iterdir()) == [faulty]
    desk.save_terms(ODD)
    assert run("terms", "--set", faulty).code == 1
    assert desk.terms() == ODD


def test_a_ledger_with_bookings_keeps_its_currency(run, rosters, write):
    run("plan", rosters / "three-trucks.csv", "--book")
    ran = run("terms", "--set", write('currency = "EUR"', "euros.toml"))
    assert ran.code == 1
    assert "bookings in SEK" in ran.err
