"""The gate: its net as a share of the bound with hindsight, and its speed."""

import time
from dataclasses import replace
from functools import cache
from statistics import median

from core.gate.replay import replay
from core.models import MODELS
from core.solvers.shared_roads.game import RoadGame
from core.solvers.shared_roads.set_packing import SetPacking
from core.times import local_time
from core.trips import clusters
from core.watch import Watch
from operator_app.desk.desk import Desk
from operator_app.desk.gate import calling, checking_in
from operator_app.desk.gate.looking import look
from operator_app.files.terms_file import terms_toml
from tests.benchmarks.measuring import print_header, print_row, timed
from tests.fleets import EIGHT
from tests.gate_days import DEPOT, FERRY, PORT_DAY, SMALL_FERRY, gate_day
from tests.gate_tools import list_trucks

DAYS = {"Small ferry": SMALL_FERRY, "Ferry": FERRY, "Depot": DEPOT}
SEEDS = range(10)
WAITING = 60


@cache
def bound(pattern, seed, mixed):
    """The optimum of the linear program, for trucks that are known to come when they do."""
    day = gate_day(pattern, seed, mixed=mixed)
    games = [
        RoadGame(cluster, MODELS["cooperative"], day.terms.max_platoon)
        for cluster in clusters(day.as_they_came)
        if len(cluster) > 1
    ]
    return sum(SetPacking(game).generate([], Watch()) for game in games)


def share(pattern, model, *, mixed=False, spread_factor=1):
    """The net over all seeds, and the trucks that waited and then left alone."""
    net = in_vain = 0
    for seed in SEEDS:
        day = gate_day(pattern, seed, mixed=mixed)
        terms = replace(
            day.terms,
            arrives_early_min=round(spread_factor * pattern.early_min),
            arrives_late_min=round(spread_factor * pattern.late_min),
        )
        for departure in replay(day.listed, day.check_in_min, terms, model, seed=0):
            net += departure.net
            if not departure.is_platoon and departure.wait_min(departure.seats[0]):
                in_vain += 1
    most = sum(bound(pattern, seed, mixed) for seed in SEEDS)
    return f"{100 * net / most:.1f}%, {100 * in_vain / len(SEEDS) / pattern.trucks:.1f}%"


def measure_shares(_):
    print_header("Net, and waited in vain", *DAYS)
    # Stable calls the same platoons as Cooperative.
    for mixed in (False, True):
        for model in ("cooperative", "even-out", "score", "market", "spontaneous"):
            title = f"{MODELS[model].title}, {'mixed' if mixed else 'identical'} trucks"
            print_row(title, *(share(each, model, mixed=mixed) for each in DAYS.values()))
    for title, factor in (("half", 0.5), ("twice", 2), ("none of", 0)):
        cells = (share(each, "even-out", spread_factor=factor) for each in DAYS.values())
        print_row(f"Even out, terms with {title} the true spread", *cells)


def decision_s(folder, model, limit):
    """One minute's calls, from reading the ledger to storing them, with 3,500 trips listed."""
    day = gate_day(PORT_DAY, 0, limit=limit, start_min=EIGHT - 8 * 60)
    desk, seconds = Desk(folder / f"gate-{model}-{limit}.sqlite"), []
    list_trucks(desk, day.terms, day.rows, model)
    for minute in (EIGHT, EIGHT + 120, EIGHT + 240):
        listed = look(desk, minute).snapshot.listed
        for trip in sorted(listed, key=lambda trip: abs(trip.row.ready_min - minute))[:WAITING]:
            checking_in.check_in(desk, trip, minute)
        began_s = time.perf_counter()
        calling.call_due(desk, minute)
        seconds.append(time.perf_counter() - began_s)
        calling.call_due(desk, minute + 60)
        calling.book_left(desk, [call.id for call in look(desk, minute).snapshot.gate.calls])
    return median(seconds)


def replayed(folder, pattern, model, limit):
    day = gate_day(pattern, 0, limit=limit, start_min=EIGHT - 7 * 60)
    lines = ["truck,company,destination,ready,checked_in"]
    for row in day.rows:
        minutes = row.ready_min, day.check_in_min[row.id]
        times = (local_time(minute, day.terms.timezone).isoformat() for minute in minutes)
        lines.append(",".join([row.truck, row.company, row.destination, *times]))
    (folder / "came.csv").write_text("\n".join(lines), "utf-8")
    (folder / "gate.toml").write_text(terms_toml(day.terms), "utf-8")
    options = "--terms", folder / "gate.toml", "--model", model, "--db", folder / "none", "--json"
    run = timed("replay", folder / "came.csv", *options)
    assert run.code == 0
    return f"{run.seconds:.1f} s, {run.peak_mb:.0f} MB"


def measure_speed(folder):
    print_header("The gate", "A decision", "`replay`, 120 trucks", "`replay`, 3,500")
    for model, limit in (("even-out", 3), ("cooperative", 3), ("market", 3), ("even-out", 0)):
        print_row(
            f"{MODELS[model].title}, {f'limit {limit}' if limit else 'no limit'}",
            f"{decision_s(folder, model, limit):.2f} s",
            *(replayed(folder, pattern, model, limit) for pattern in (FERRY, PORT_DAY)),
        )
