"""Writes the latest format's ledger and its expected output: `python -m tests.ledgers`.

It is the ledger of format 1, upgraded and used further. Never run this for a released format.
"""

import io
import json
import shutil
from contextlib import redirect_stdout, suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from core.day import Roster
from core.periods import Period
from core.standing import Choices
from db.schema import FORMATS
from operator_app.cli.main import main
from operator_app.desk import accounts, days
from operator_app.desk.desk import Desk
from operator_app.desk.gate import calling
from operator_app.desk.payments import recording, reissuing
from tests.gate_tools import book_all, check_in, gate_of, list_trucks
from tests.ledger_tools import day
from tests.road_bookings import TREE, book_every_model, road_plan, road_rows

FOLDER = Path(__file__).parent
REST_OF_MARCH = Period(date(2026, 3, 5), date(2026, 3, 31))


def use_further(desk):
    """Every model on shared roads, a reversal, a correction, a merger, a saved day, the gate."""
    book_every_model(desk, 20)
    platoons = [each for each in accounts.bookings(desk, None) if each.departure.number]
    accounts.reverse(desk, platoons[0].id, "took the coast road")
    accounts.correct(desk, platoons[1].id, [platoons[1].departure.leader.truck], "flat tyre")
    accounts.merge(desk, "Company One", "Company 1", ["Company One"])
    terms, choices = desk.terms(), desk.choices()
    desk.save_terms(TREE)
    standing = days.open_day(desk, day(28), Choices("market"))
    standing = days.save_roster(desk, standing, Roster(tuple(road_rows(28))))
    days.keep_plan(desk, standing, road_plan(desk, 28, "market"))
    use_the_gate(desk)
    get_paid(desk)
    desk.save_terms(terms)
    desk.remember("choices", choices)


def use_the_gate(desk):
    """A called platoon with a cut trip, a parting from it, a wait in vain, and a truck waiting."""
    rows = road_rows(27)
    rows[1] = replace(rows[1], drive_left_min=150)
    list_trucks(desk, TREE, rows)
    minute = rows[0].ready_min
    together = [check_in(desk, row.truck, minute) for row in rows[:3]]
    while gate_of(desk).waiting:
        calling.call_due(desk, minute)
        minute += 1
    single = check_in(desk, rows[3].truck, minute)
    calling.send_now(desk, single.id, minute + 7)
    book_all(desk)
    *_, platoon = (each for each in accounts.bookings(desk, None) if each.departure.is_platoon)
    assert platoon.departure.called and len(platoon.departure.trips) == len(together)
    accounts.correct(desk, platoon.id, [], "road works", [(rows[2].truck, Decimal("87.5"))])
    check_in(desk, rows[4].truck, minute + 8)


def get_paid(desk):
    """A closing through the terminal that a restore undoes and that is repeated; then a payment, a
    write-off, a reversed payment and a reissue."""
    bank = {"terminal_iban": "SE4550000000058398257466", "terminal_bic": "ESSESESS"}
    terms = replace(TREE, settle_through_terminal=True, terminal_name="Quay 2", **bank)
    desk.save_terms(terms)
    backup = Path(desk.path).with_name("backup.sqlite")
    output_of("backup", desk.path, backup)
    accounts.settle(desk, REST_OF_MARCH, close=True)
    output_of("restore", desk.path, backup)
    desk = Desk(desk.path)
    accounts.settle(desk, REST_OF_MARCH, close=True)
    transfers = [item.transfer for item in recording.owed(desk).items]
    first, second, *_ = (each.reference for each in transfers if each.is_through_terminal)
    mistaken = recording.pay(desk, first, 100)
    recording.reverse_payment(desk, mistaken.id, "another company's")
    recording.pay(desk, first)
    recording.write_off(desk, second, "bankrupt")
    desk.save_terms(replace(terms, terminal_address="Quay Street 2"))
    reissuing.reissue(desk, REST_OF_MARCH)


def output_of(command, path, *files):
    with redirect_stdout(io.StringIO()) as printed, suppress(SystemExit):
        main([*command.split(), *map(str, files), "--json", "--db", str(path)])
    return json.loads(printed.getvalue())


def write_latest():
    commands = [*json.loads((FOLDER / "format-1.json").read_text()), "payments"]
    with TemporaryDirectory() as scratch:
        path = shutil.copy(FOLDER / "format-1.db", Path(scratch) / "ledger.sqlite")
        use_further(Desk(path))
        outputs = {command: output_of(command, path) for command in commands}
        assert outputs["verify"]["ok"], outputs["verify"]
        shutil.copy(path, FOLDER / f"format-{FORMATS[-1]}.db")
    text = json.dumps(outputs, indent=1)
    (FOLDER / f"format-{FORMATS[-1]}.json").write_text(f"{text}\n", newline="\n")


if __name__ == "__main__":
    write_latest()
