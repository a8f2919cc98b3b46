"""`plan` on the shared roads of southern Sweden."""

from functools import partial

from tests.benchmarks.measuring import print_header, print_row, saved, timed
from tests.benchmarks.plans import KINDS, TITLES, plan
from tests.road_fleets import SOUTH_SWEDEN, road_rows, south_sweden

MODELS = "cooperative", "stable", "even-out", "score", "market", "spontaneous"
# Each roster's title, trucks and span in minutes, and the models with their further arguments.
SPEED_CASES = (
    ("a ferry", 180, 20, ["cooperative", "stable"]),
    (
        "a day",
        3500,
        1420,
        ["cooperative", "cooperative --time-limit 5", "even-out", "score", "market"],
    ),
)


def on_roads(folder, rows, limit):
    *arguments, terms_file = saved(folder, rows, limit)
    terms_file.write_text(terms_file.read_text() + SOUTH_SWEDEN.read_text("utf-8"), "utf-8")
    return *arguments, terms_file


def measure(folder):
    """Shares are of Cooperative's proven bound, so a share of the optimum is at least as much."""
    for title, trucks, span_min in (("A ferry", 180, 20), ("A day", 3500, 1420)):
        cells = {model: [] for model in MODELS}
        for mixed, limit in KINDS:
            rows = road_rows(1, trucks, south_sweden(), mixed=mixed, span_min=span_min)
            arguments, bound = on_roads(folder, rows, limit), None
            for model, row in cells.items():
                run = plan(folder, arguments, model)
                made = run.json
                bound = bound or made["upper_bound"]
                parts = [
                    f"{run.seconds:.1f} s",
                    f"{100 * float(made['totals']['net']) / bound:.1f}%",
                    *[f"{run.peak_mb:.0f} MB"] * (trucks > 180),
                ]
                if model != "spontaneous" and not made["equilibrium"]:
                    parts.append(f"regret {made['max_regret']:.0f}")
                row.append(", ".join(parts))
        print_header(title, *TITLES)
        for model, row in cells.items():
            print_row(model, *row)


def measure_speed(folder, checkouts=()):
    """Mixed trucks with a limit of 3, in this checkout and then in each of the others."""
    print_header("Work", "This checkout", *(checkout.name for checkout in checkouts))
    for title, trucks, span_min, commands in SPEED_CASES:
        rows = road_rows(1, trucks, south_sweden(), mixed=True, span_min=span_min)
        arguments = on_roads(folder.resolve(), rows, 3)
        for command in commands:
            cells = []
            for checkout in (None, *checkouts):
                timed_there = partial(timed, checkout=checkout)
                run = plan(folder.resolve(), arguments, *command.split(), measure=timed_there)
                cells.append(speed_and_quality(run))
            print_row(f"{command}, {title}", *cells)


def speed_and_quality(run):
    if run.code:
        return f"failed with {run.code}"
    made = run.json
    net = float(made["totals"]["net"])
    parts = [f"{run.seconds:.2f} s", f"net {net:,.0f}"]
    if made["upper_bound"]:
        parts.append(f"{100 * net / made['upper_bound']:.2f}% of the bound")
    elif made["cut_short"]:
        parts.append("cut short")
    if not made["equilibrium"]:
        parts.append(f"regret {made['max_regret']:.0f}")
    return ", ".join(parts)
