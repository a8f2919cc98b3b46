import copy
import hashlib
import json
import random
from decimal import Decimal
from itertools import count

import pytest

from tests.signed_statements import OTHER_KEY, signed_again, two_months

ONE, TWO = "Company 1", "Company 2"


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    return two_months(tmp_path_factory.mktemp("signed") / "ledger.sqlite")


@pytest.fixture
def files(originals):
    return copy.deepcopy(originals)


@pytest.fixture
def check(run, write, desk):
    """Returns the JSON result for these contents."""
    numbers = count()

    def check(*contents, key=None):
        texts = (each if isinstance(each, bytes) else json.dumps(each) for each in contents)
        paths = [write(text, f"{next(numbers)}.json") for text in texts]
        ran = run("check", *paths, "--json", *(["--key", key] if key else []))
        result = json.loads(ran.out)
        assert ran.code == (not result["ok"]) == bool(result["problems"])
        assert not desk.path.exists()
        return result

    return check


def line_of(file, model, *, leads=False):
    return next(
        line
        for line in file["statement"]["lines"]
        if (line["model"], line["entry"], line["made"]) == (model, "booking", "planned")
        and line["legs"]
        and (line["trucks"][0]["truck"] == line["truck"]) == leads
    )


def add(holder, key, amount):
    holder[key] = str(Decimal(holder[key]) + Decimal(amount))


def test_statements_pass_alone_in_pairs_and_across_two_months(files, check):
    lines = [line for each in files.values() for line in each["statement"]["lines"]]
    assert len({line["model"] for line in lines}) == 6
    assert {"corrected", "reversal"} <= {line[key] for line in lines for key in ("made", "entry")}
    for file in files.values():
        assert check(file)["problems"] == []
        assert file == signed_again(file)
    assert check(files[3, ONE], files[3, TWO])["problems"] == []
    result = check(*files.values())
    assert result["problems"] == []
    assert any("Stable payments" in note for note in result["notes"])


def test_the_key_must_be_the_one_that_is_given(files, check):
    file = files[3, ONE]
    fingerprint = hashlib.sha256(bytes.fromhex(file["public_key"])).hexdigest()[:32]
    assert (
        check(file, key=f"{fingerprint[:4]} {fingerprint[4:].upper()}")["fingerprint"]
        == fingerprint
    )
    forged = signed_again(file, OTHER_KEY)
    assert "that you gave" in check(forged, key=fingerprint)["problems"][0]
    assert "of the first statement" in check(files[4, ONE], forged)["problems"][0]


def test_without_a_key_it_says_that_anyone_could_have_signed(files, run, write):
    ran = run("check", write(json.dumps(files[3, ONE]), "march.json"))
    assert ran.out.startswith("The statement passes")
    assert "Anyone can sign a file" in ran.out


def test_any_changed_byte_of_the_statement_fails(files, check):
    data, chance = json.dumps(files[4, TWO], separators=(",", ":")).encode(), random.Random(0)
    for at in chance.sample(range(data.index(b'"statement"'), len(data)), 25):
        assert not check(data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :])["ok"]


@pytest.mark.parametrize("model", ["even-out", "market", "cooperative", "spontaneous"])
def test_a_changed_payment_fails_though_the_totals_add_up(files, check, model):
    statement, line = files[3, ONE]["statement"], line_of(files[3, ONE], model)
    other = line_of(files[3, ONE], "stable")
    for holder in (line, line["legs"][0]):
        add(holder, "payment", "-1.00")
    add(other, "payment", "1.00")
    add(statement, "unpaired", "1.00")
    (problem, *_) = check(signed_again(files[3, ONE]))["problems"]
    assert f"Booking {line['booking']}: {line['truck']} has a payment of" in problem


@pytest.mark.parametrize("model", ["even-out", "score", "spontaneous"])
def test_another_leader_fails(files, check, model):
    line = line_of(files[3, ONE], model)
    line["trucks"][0], line["trucks"][-1] = line["trucks"][-1], line["trucks"][0]
    line["legs"] = line["legs"][:1]
    problems = check(signed_again(files[3, ONE]))["problems"]
    assert any(
        f"Booking {line['booking']}:" in each and "by the rules" in each for each in problems
    )


def test_a_ticket_that_was_not_drawn_fails(files, check):
    line = line_of(files[3, ONE], "even-out")
    line["trucks"][0]["ticket"] = "0" * 64
    (problem,) = check(signed_again(files[3, ONE]))["problems"]
    assert f"Booking {line['booking']}:" in problem
    assert "a ticket that the draw" in problem


@pytest.mark.parametrize(
    ("forge", "message"),
    [
        (lambda s: add(s, "payment", "0.01"), "Its lines add up to"),
        (lambda s: add(s["transfers"][0], "amount", "0.01"), "Its transfers come to"),
        (lambda s: [add(s["gross"][0], key, "5.00") for key in ("owes_you", "you_owe")], "gross"),
        (lambda s: add(s["scores"][0], "closing", "0.000001"), "closes at"),
        (lambda s: s["lines"].append(s["lines"][0]), "is billed 2 times"),
        (lambda s: s["lines"].pop(1), "but has no line"),
        (lambda s: s["lines"][0].update(counts_on="2026-04-01"), "outside the period"),
        (
            lambda s: add(line_of({"statement": s}, "score")["legs"][0], "score_change", "0.1"),
            "rules give",
        ),
    ],
)
def test_figures_that_do_not_add_up_fail(files, check, forge, message):
    forge(files[3, ONE]["statement"])
    assert message in " ".join(check(signed_again(files[3, ONE]))["problems"])


def move_stable_money(statement):
    for holder, key in (
        (line_of({"statement": statement}, "stable"), "payment"),
        (statement, "unpaired"),
    ):
        add(holder, key, "0.01")
    add(statement, "payment", "0.01")
    transfer = statement["transfers"][0]
    add(transfer, "amount", "0.01" if transfer["to"] == statement["company"] else "-0.01")


def shift_scores(statement):
    for key in ("opening", "closing"):
        add(statement["scores"][0], key, "1")


@pytest.mark.parametrize(
    ("forge", "beside", "message"),
    [
        (lambda s: s.update(seal="0" * 64), (3, TWO), "different seals"),
        (move_stable_money, (3, TWO), "different transfers"),
        (lambda s: s["lines"][0].update(made="by hand"), (3, TWO), "tell it differently"),
        (shift_scores, (4, ONE), "but opens at"),
        (
            lambda s: s.update(to="2026-04-01", number=s["number"].replace("0331", "0401")),
            (4, ONE),
            "same days",
        ),
    ],
)
def test_a_forgery_that_passes_alone_fails_beside_another_statement(
    files, check, forge, beside, message
):
    forge(files[3, ONE]["statement"])
    forged = signed_again(files[3, ONE])
    assert check(forged)["problems"] == []
    assert message in " ".join(check(forged, files[beside])["problems"])


def test_a_booking_cannot_be_billed_in_two_months(files, check):
    lone = next(line for line in files[3, ONE]["statement"]["lines"] if not line["legs"])
    files[4, ONE]["statement"]["lines"].append(lone | {"counts_on": "2026-04-01"})
    (problem,) = check(files[3, ONE], signed_again(files[4, ONE]))["problems"]
    assert f"Booking {lone['booking']}: {lone['truck']} is billed twice" in problem


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "damaged"),
        (b"%PDF-1.4", "ends in .json"),
        (b"[" * 200_000, "nested far deeper"),
        (b'{"format": 1.0}', "not a whole number"),
        (b'{"format": 1, "format": 1}', "stands twice"),
        (b'{"format": 1' + b"0" * 9_000 + b"}", "damaged"),
        (b" " * (51 << 20), "larger than the 50 MB"),
    ],
    ids=range(7),
)
def test_a_file_that_is_no_statement_gets_a_plain_refusal(check, content, message):
    assert message in check(content)["problems"][0]


def leaves(holder):
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        yield holder, key
        if isinstance(value, dict | list):
            yield from leaves(value)


ODD = [
    None,
    True,
    -1,
    0,
    1,
    99,
    2**70,
    "",
    "0",
    "9" * 12,
    "0.00",
    "-5.00",
    "\ud800\x1b",
    [],
    {},
    [0, 0],
    "0001-01-01",
    "9999-12-31",
    "market",
    "stable",
    "reversal",
]


def test_signed_nonsense_never_gives_a_traceback(files, check):
    chance, failed = random.Random(0), 0
    for _ in range(150):
        file = json.loads(json.dumps(files[4, ONE]))
        for holder, key in chance.sample(list(leaves(file["statement"])), chance.randint(1, 2)):
            holder[key] = chance.choice(ODD)
        failed += not check(signed_again(file), files[4, TWO])["ok"]
    assert failed > 100


def test_half_a_character_in_a_name_is_refused(files, check):
    files[4, ONE]["statement"]["lines"][0]["trucks"][-1]["truck"] = "\ud800"
    assert "damaged" in check(signed_again(files[4, ONE]))["problems"][0]
