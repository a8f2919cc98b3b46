"""What a replayed day says beyond its plan: in words, as a table and as JSON."""

from core.money import money
from core.replays import Replay, waited_in_vain
from core.times import local_time
from operator_app.reports.plan_json import Json, in_currency, plan_json
from operator_app.reports.plan_report import counted, first_day, grouped
from operator_app.reports.table import Heading, Table


def replay_json(replay: Replay) -> Json:
    plan, hindsight = replay.plan, replay.hindsight
    in_vain = waited_in_vain(plan.departures)
    bound = hindsight.upper_bound
    return plan_json(plan) | {
        "missing": [
            {
                "truck": trip.truck,
                "company": trip.company,
                "listed": local_time(trip.ready_min, plan.terms.timezone).isoformat(),
                "destination": trip.route.destination,
            }
            for trip in replay.missing
        ],
        "waited_in_vain": {
            "trucks": len(in_vain),
            "wait_cost": str(money(sum(seat.wait_cost for seat in in_vain))),
        },
        "hindsight": {
            "net": str(money(hindsight.net)),
            "upper_bound": None if bound is None else in_currency(bound),
            "cut_short": hindsight.cut_short,
        },
    }


def missing_table(replay: Replay) -> Table:
    timezone = replay.plan.terms.timezone
    return Table(
        "Never came",
        [Heading("Truck"), Heading("Company"), Heading("Destination"), Heading("Listed", "time")],
        [
            (trip.truck, trip.company, trip.route.destination, local_time(trip.ready_min, timezone))
            for trip in replay.missing
        ],
        day=first_day(replay.plan.departures, timezone),
    )


def in_vain_text(replay: Replay) -> str:
    seats = waited_in_vain(replay.plan.departures)
    if not seats:
        return "No truck waited in vain."
    cost = grouped(money(sum(seat.wait_cost for seat in seats)))
    return (
        f"{counted(len(seats), 'truck')} waited in vain and left alone, at a cost of {cost} "
        f"{replay.plan.terms.currency}."
    )


def hindsight_text(replay: Replay) -> str:
    """Says what a plan that knew every check-in nets, and how much of that the gate kept."""
    hindsight, currency = replay.hindsight, replay.plan.terms.currency
    text = f"With hindsight, the Cooperative plan nets {grouped(money(hindsight.net))} {currency}"
    if hindsight.upper_bound is not None and hindsight.upper_bound > hindsight.net:
        text += f", and no plan more than {grouped(money(hindsight.upper_bound))}"
    net = sum(departure.net for departure in replay.plan.departures)
    best = hindsight.upper_bound or hindsight.net
    if net <= 0 or best <= 0:
        return f"{text}."
    # Rounded down, so that 100% means all of it.
    return f"{text}. The gate kept {100 * net // best}% of that."


def warnings(replay: Replay) -> list[str]:
    texts = []
    if not replay.plan.departures and replay.missing:
        texts.append("No truck has a check-in. Fill in the column checked_in for those that came.")
    if replay.hindsight.cut_short:
        texts.append("Hindsight was cut short. A longer --time-limit may make it more exact.")
    return texts
