"""Every message has its three translations, and English does without Babel."""

import ast
import io
import subprocess
import sys
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.pofile import read_po

import operator_app
import resources
from operator_app.reports.language import language_of
from operator_app.reports.slip_wording import slip_wordings

TRANSLATED = "sv", "de", "pl"
# How many of each function's first arguments are messages.
MESSAGE_ARGUMENTS = {"say": 1, "marked": 1, "say_counted": 2}


@cache
def messages_in_source():
    """Returns each message, or its singular and plural, in the order of the source."""
    package = Path(operator_app.__file__).parent
    files = [*package.glob("reports/**/*.py"), *package.glob("files/writing/**/*.py")]
    messages = []
    for file in sorted(files):
        # These say a slip's sentences by their names, and `slip_wording` marks the sentences.
        says_by_name = file.stem in ("slip_report", "slip_wording", "screen_report")
        nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        calls = [node for node in nodes if isinstance(node, ast.Call)]
        for call in sorted(calls, key=lambda call: call.lineno):
            function = ast.unparse(call.func).rpartition(".")[2]
            if function == "say" and says_by_name:
                continue
            arguments = call.args[: MESSAGE_ARGUMENTS.get(function, 0)]
            if texts := [each.value for each in arguments if isinstance(each, ast.Constant)]:
                messages.append(texts[0] if len(texts) == 1 else tuple(texts))
    return list(dict.fromkeys(messages))


def fields_of(text):
    return sorted(field for _, field, *_ in Formatter().parse(text) if field is not None)


@pytest.mark.parametrize("code", TRANSLATED)
def test_every_message_is_translated_with_the_same_placeholders(code):
    catalogue = read_po(io.BytesIO(resources.read(f"languages/{code}.po")))
    messages = [message for message in catalogue if message.id]
    assert {message.id for message in messages} == set(messages_in_source())
    for message in messages:
        if message.pluralizable:
            english, forms = message.id[0], message.string
            assert len(forms) == catalogue.num_plurals
        else:
            english, forms = message.id, [message.string]
        assert all(forms), english
        assert not message.fuzzy, english
        assert [fields_of(form) for form in forms] == [fields_of(english)] * len(forms), english


def test_polish_has_three_plural_forms():
    say_counted = language_of("pl").say_counted
    said = [say_counted("{count} truck", "{count} trucks", count) for count in (1, 2, 5, 12, 22)]
    assert said == ["1 pojazd", "2 pojazdy", "5 pojazdów", "12 pojazdów", "22 pojazdy"]


@pytest.mark.parametrize(
    ("code", "day", "number"),
    [
        ("en", "2026-03-02", "-1234.50"),
        ("sv", "2 mars 2026", "-1\u00a0234,50"),
        ("de", "02.03.2026", "-1.234,50"),
        ("pl", "2 mar 2026", "-1\u00a0234,50"),
    ],
)
def test_numbers_and_dates_follow_the_language(code, day, number):
    words = language_of(code)
    assert (words.day(date(2026, 3, 2)), words.number(Decimal("-1234.50"))) == (day, number)


def test_an_unknown_language_has_no_slip_wording():
    assert list(slip_wordings()) == ["en", *TRANSLATED]
    assert "fi" not in slip_wordings()


def test_an_english_board_does_not_import_babel(rosters, tmp_path):
    command = "plan", rosters / "three-trucks.csv", "--out", tmp_path / "board.pdf"
    ran = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "operator_app", *command],
        capture_output=True,
        text=True,
        check=True,
    )
    modules = {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}
    assert "operator_app.reports.slip_wording" in modules
    assert "babel" not in modules
