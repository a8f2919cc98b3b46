"""The terminal's key: where it is, where it never is, and what happens when it is lost."""

import base64
import hashlib
import json
import os
import shutil
import stat

import pytest

from db.faults import backup_folder
from operator_app.desk import keys
from tests.ledger_tools import behind_its_back, problems, rehash

MARCH = "--from", "2026-03-01", "--to", "2026-03-31"
APRIL = "--from", "2026-04-01", "--to", "2026-04-30"


@pytest.fixture
def booked(run, write):
    roster = write("truck,company,ready\nA,Alfa,2026-03-02 08:00\nB,Boreal,2026-03-02 08:00\n")
    assert run("plan", roster, "--book").code == 0


@pytest.fixture
def sign(run, tmp_path, booked):
    return lambda name="s.json": run(
        "statement", "Alfa", *MARCH, "--out", tmp_path / name, "--json"
    )


def fingerprint(run, *options):
    return run("key", "--json", *options).json["fingerprint"]


def test_no_ledger_gets_no_key(run, tmp_path):
    assert fingerprint(run) is None
    assert run("key", "--new").code == 1
    assert list(tmp_path.iterdir()) == []


def test_a_draft_is_refused_before_any_key_is_made(run, sign, desk):
    assert "not closed" in sign().err
    assert fingerprint(run) is None
    assert not keys.key_path(desk).exists()


def test_closing_makes_the_key_that_signs(run, sign, desk, tmp_path):
    seal = run("settle", *MARCH, "--close", "--json").json["seal"]
    shown, result = fingerprint(run), sign().json
    public = bytes.fromhex(json.loads((tmp_path / "s.json").read_text())["public_key"])
    assert shown == result["fingerprint"] == hashlib.sha256(public).hexdigest()[:32]
    assert seal == result["seal"] == run("verify", "--json").json["seal"]
    assert run("check", tmp_path / "s.json", "--key", shown).code == 0
    assert os.name == "nt" or stat.S_IMODE(keys.key_path(desk).stat().st_mode) == 0o600


def test_no_ledger_or_backup_holds_a_private_key(run, booked, desk, tmp_path):
    run("settle", *MARCH, "--close")
    secrets = [keys.private_key(desk)]
    run("key", "--new")
    secrets.append(keys.private_key(desk))
    run("backup", tmp_path / "copy")
    run("restore", tmp_path / "copy")
    files = [desk.path, tmp_path / "copy", *backup_folder(desk.path).iterdir()]
    assert (len(files), len(set(secrets))) == (4, 2)
    for key in secrets:
        spellings = key, key.hex().encode(), key.hex().upper().encode(), base64.b64encode(key)[:40]
        assert not [path for path in files for each in spellings if each in path.read_bytes()]


@pytest.mark.parametrize("fault", ["missing", "damaged", "another ledger's"])
def test_a_faulty_key_is_named_and_replaced_only_on_request(run, sign, desk, tmp_path, fault):
    other, path = shutil.copy(desk.path, tmp_path / "other"), keys.key_path(desk)
    run("settle", *MARCH, "--close")
    before = sign("old.json").json
    run("key", "--new", "--db", other)
    content = {"damaged": b"\xff12", "another ledger's": (tmp_path / "other.key").read_bytes()}
    path.write_bytes(content[fault]) if fault in content else path.unlink()
    assert run("settle", *APRIL, "--close").code == 0
    for ran in (sign(), run("key")):
        assert ran.code == 1
        assert all(each in ran.err for each in (str(path), fault, "key --new"))
    new = run("key", "--new", "--json").json
    assert (new["kept"] and (tmp_path / new["kept"]).read_bytes()) == content.get(fault)
    after = sign().json
    assert before["fingerprint"] != after["fingerprint"] == new["fingerprint"]
    assert before["seal"] == after["seal"]
    assert run("check", tmp_path / "old.json", "--key", before["fingerprint"]).code == 0
    assert problems(desk.path) == []


@pytest.mark.parametrize("backup", ["before any key", "before the second"])
def test_a_restored_backup_takes_up_the_key_that_came_after_it(run, sign, tmp_path, backup):
    run("backup", tmp_path / "before any key")
    run("settle", *MARCH, "--close")
    run("backup", tmp_path / "before the second")
    latest = fingerprint(run, "--new")
    assert run("restore", tmp_path / backup).code == 0
    run("settle", *MARCH, "--close")
    assert fingerprint(run) == sign().json["fingerprint"] == latest
    (tmp_path / "ledger.sqlite.key").unlink()
    assert latest in run("key").err


@pytest.mark.parametrize(
    ("forgery", "finding"),
    [
        ("DELETE FROM issues", "dates of its statements are missing"),
        ("UPDATE issues SET due_on = '2020-01-01'", "due before"),
        ("UPDATE public_keys SET public_key = 'x'", "no public key"),
    ],
)
def test_wrong_dates_and_keys_are_caught_under_fresh_hashes(run, booked, desk, forgery, finding):
    run("settle", *MARCH, "--close")
    with behind_its_back(desk.path) as connection:
        connection.execute(forgery)
        rehash(connection)
    assert finding in problems(desk.path)[0]
