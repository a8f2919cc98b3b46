import pytest

from core.spellings.doubts import Doubt, doubts

SAME_COMPANIES = [
    ("Zuraw", "Żuraw"),
    ("Alfa Frakt AB", "Alfa Frakt"),
    ("AB Alfa Frakt", "Alfa Frakt Aktiebolag"),
    ("Ａｌｆａ Ｆｒａｋｔ", "Alfa Frakt"),
    ("Mueller & Soehne GmbH & Co. KG", "Müller und Söhne"),
    ("Lodz Cargo Sp. z o.o.", "Łódź Cargo"),
    ("Boreal Transprot", "Boreal Transport"),
    ("Nord-Last A/S", "Nordlast"),
]
SAME_PLACES = [
    ("Goteborg", "Göteborg"),
    ("Goeteborg", "Göteborg"),
    ("Hamburg.", "Hamburg"),
    ("Stockolm", "Stockholm"),
]
DIFFERENT = [
    ("Company 1", "Company 2"),
    ("Haulier A", "Haulier B"),
    ("Alfa Frakt", "Alfa Trans"),
    ("Lund", "Land"),
    ("Norrköping", "Nyköping"),
    ("AB", "AG"),
    ("東海運輸", "東海運送"),
]


@pytest.mark.parametrize(
    ("field", "new", "known"),
    [("company", *pair) for pair in SAME_COMPANIES] + [("destination", *p) for p in SAME_PLACES],
)
def test_another_spelling_is_doubted_beside_the_ledger_and_within_a_list(field, new, known):
    assert doubts(field, [new], ["Other", known], {}) == [Doubt(field, new, known)]
    assert doubts(field, [new, known, known], [], {}) == [Doubt(field, new, known)]


@pytest.mark.parametrize("pair", DIFFERENT)
def test_different_names_are_not_doubted(pair):
    assert doubts("company", pair, [], {}) == doubts("destination", pair, [], {}) == []


def test_names_that_are_known_or_answered_are_not_doubted_again():
    names = ["Hamburg", "Homburg", "HAMBURG"]
    (doubt,) = doubts("destination", names, [], {})
    assert doubts("destination", names[::-1], [], doubt.answered(same=False)) == []
    assert doubts("destination", names, names[:2], {}) == []
