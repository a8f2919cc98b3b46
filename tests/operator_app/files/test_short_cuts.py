"""The readers' quick ways give what the thorough ones give."""

import random
from itertools import count

import pytest

from core.errors import Cancelled
from core.watch import Watch
from operator_app.files.reading.cells import BadCell, watched
from operator_app.files.reading.numbers import read_number
from operator_app.files.reading.options import NUMBER_FIELDS


def outcome(cell, field, mark):
    try:
        return repr(read_number(cell, field, "SEK", mark))
    except BadCell as fault:
        return str(fault)


@pytest.mark.parametrize("field", sorted(NUMBER_FIELDS))
def test_plain_digits_read_like_those_with_a_plus_sign(field):
    draw = random.Random(field)
    for _ in range(200):
        number = round(draw.random() * 10 ** draw.randrange(7), draw.randrange(4))
        thorough = outcome(f"+{number:.15g}", field, ".")
        assert outcome(f"{number:.15g}", field, ".") == thorough
        assert {outcome(number, field, mark) for mark in (".", ",", None)} == {thorough}


@pytest.mark.parametrize("length", [0, 1, 499, 500, 501, 1000, 1234])
def test_watching_loses_no_item(length):
    assert list(watched(range(length), Watch())) == list(range(length))


def test_watching_reads_no_further_than_it_is_asked_and_stops_soon():
    source, seen = count(), []
    with pytest.raises(Cancelled):
        for item in watched(source, Watch(cancelled=lambda: len(seen) > 600)):
            seen.append(item)
    assert (len(seen), next(source)) == (1000, 1001)
