"""Bookings on shared roads, lined up by hand so that no solver decides what they hold."""

from decimal import Decimal

from core.models import MODELS
from core.plans import Plan, Verdict, in_time_order
from core.roster import Row
from core.solvers.task import Group, alone
from core.terms import amend
from core.times import MINUTES_PER_DAY
from core.trips import price_steps
from operator_app.desk import accounts
from tests.fleets import EIGHT, terms_with, trips_of

TREE = amend(
    terms_with(),
    {
        "middle_saving_percent": 12,
        "leader_saving_percent": 2,
        "routes": {"Helsingborg": 95, "Göteborg": 305, "Jönköping": 335, "Stockholm": 660},
        "via": {"Göteborg": "Helsingborg", "Jönköping": "Helsingborg", "Stockholm": "Jönköping"},
    },
)
# The first six leave together, and the last goes alone to a place off the tree.
GOING = [
    ("Stockholm", None),
    ("Stockholm", "640.5"),
    ("Stockholm", "660"),
    ("Jönköping", None),
    ("Göteborg", "305"),
    ("Göteborg", "290"),
    ("Ystad", "60"),
]


def road_rows(day_number):
    return [
        Row(
            id=number,
            truck=f"ROAD {number}",
            company=f"Company {1 + number % 2}",
            ready_min=EIGHT + day_number * MINUTES_PER_DAY - number % 3,
            destination=destination,
            distance_km=km and Decimal(km),
        )
        for number, (destination, km) in enumerate(GOING)
    ]


def road_plan(desk, day_number, model):
    rows = road_rows(day_number)
    *together, single = trips_of(rows, TREE, desk.register(rows))
    group = Group(tuple(together), together[0].ready_min)
    if model == "market":
        price, step = list(price_steps(together[0].route, TREE).items())[1]
        group = Group(group.trips, group.time_min, price, None, step)
    if model == "stable":
        # Everybody hands its net to the front truck, which leaves nobody below zero.
        front, *others = MODELS["cooperative"].departure(group).seats
        paid = {seat.trip.id: -seat.net for seat in others}
        group = Group(
            group.trips, group.time_min, None, paid | {front.trip.id: -sum(paid.values())}
        )
    departures = in_time_order(map(MODELS[model].departure, (group, alone(single))))
    return Plan(model, "best", 0, TREE, departures, Verdict())


def book_every_model(desk, first_day_number):
    for number, model in enumerate(MODELS, first_day_number):
        accounts.book_plan(desk, road_plan(desk, number, model))
