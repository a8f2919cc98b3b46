"""Rows as the operator gave them, and how they become trips."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, TypeVar

from core.money import money, plain, to_hundredths, to_millionths
from core.names import draw_ticket, name_key, truck_key
from core.roads.cutting import cut_at, km_before_break
from core.roads.routing import routes_of
from core.statements.issuing import NO_DETAILS, Details
from core.terms import OWN_FIELDS, OwnTerms, Terms
from core.times import clock_text, local_date
from core.trips import Route, Trip, fuel_savings

Value = TypeVar("Value")
NOTHING_OWN = OwnTerms()
GROUPING_FIELDS = ("sailing", "alone", "platoon_group")
# What only some terminals know about a trip.
GATE_FIELDS = ("checked_in", "drive_left_min")
ROW_FIELDS = (
    "truck",
    "company",
    "ready",
    "destination",
    "distance_km",
    *OWN_FIELDS,
    "score",
    *GROUPING_FIELDS,
    *GATE_FIELDS,
)
_ATTRIBUTES = {"ready": "ready_min", "checked_in": "checked_in_min"}


@dataclass(frozen=True, slots=True)
class Row:
    """One trip of a roster. From a file, `id` is the row number that a spreadsheet shows."""

    id: int
    truck: str
    company: str
    ready_min: int
    destination: str = ""
    distance_km: Decimal | None = None
    own: OwnTerms = NOTHING_OWN
    score: Decimal | None = None
    no_show: bool = False
    # None means: as its company usually does.
    alone: bool | None = None
    sailing: str = ""
    platoon_group: str = ""
    # When the truck really came, if its list says so. Only the gate goes by it.
    checked_in_min: int | None = None
    # The driving time left before the driver's break.
    drive_left_min: int | None = None

    def value(self, field: str) -> Any:
        """Returns the row's value for one of `ROW_FIELDS`, such as "ready" or "max_wait_min"."""
        if field in OWN_FIELDS:
            return getattr(self.own, field)
        return getattr(self, _ATTRIBUTES.get(field, field))

    def with_values(self, values: Mapping[str, Any]) -> "Row":
        """Returns a copy with these values, which are keyed by the names in `ROW_FIELDS`."""
        own_terms, attributes = {}, {}
        for name, value in values.items():
            if name in OWN_FIELDS:
                own_terms[name] = value
            else:
                attributes[_ATTRIBUTES.get(name, name)] = value
        return replace(self, own=replace(self.own, **own_terms), **attributes)


@dataclass(frozen=True, slots=True)
class Problem:
    """What is wrong with one cell. `fault` continues a sentence that begins with the value."""

    row: int
    field: str
    value: str
    fault: str
    # The row that it conflicts with, if any.
    other_row: int | None = None


@dataclass(frozen=True, slots=True)
class Company:
    name: str
    defaults: OwnTerms = NOTHING_OWN
    colour: str = ""
    # Whether its trucks never platoon, unless their rows say otherwise.
    alone: bool = False
    # The language of its drivers' slips. Empty means the terminal's.
    language: str = ""
    details: Details = NO_DETAILS


@dataclass(frozen=True, slots=True)
class KnownTruck:
    name: str
    company: str
    score: int


@dataclass(frozen=True, slots=True)
class Register:
    """The companies that the ledger knows, by `name_key`, and its trucks, by `truck_key`."""

    companies: Mapping[str, Company] = field(default_factory=dict)
    trucks: Mapping[str, KnownTruck] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Resolved:
    """The trips of the sound rows, with the problems of the other rows."""

    trips: list[Trip]
    problems: list[Problem]
    notes: list[str]


def resolve(
    rows: Sequence[Row], terms: Terms, register: Register, seed: int, absent: Sequence[Row] = ()
) -> Resolved:
    """Turns rows into trips, and finds the problems that show only between rows.

    Empty values are filled from the company and the terms, and each name gets its first spelling.
    `absent` rows make no trip, but one of them may be the only row to give a distance.
    """
    destinations = [(row.destination, row.distance_km) for row in rows]
    without_distance = {name_key(name) for name, km in set(destinations) if km is None}
    destinations += [
        (row.destination, row.distance_km)
        for row in absent
        if row.distance_km and name_key(row.destination) in without_distance
    ]
    routes, notes = routes_of(destinations, terms)
    scores, problems = _opening_scores(rows, register)
    companies = dict(register.companies)
    spellings: dict[str, str] = {}
    trips = []
    for row in rows:
        key = truck_key(row.truck)
        known = register.trucks.get(key)
        company_key = name_key(row.company)
        company = companies.get(company_key)
        if company is None:
            company = companies[company_key] = Company(row.company)
        trip = _trip(
            row,
            known.name if known else spellings.setdefault(key, row.truck),
            company,
            routes[row.destination, row.distance_km],
            known.score if known else scores.get(key, 0),
            terms,
            seed,
        )
        trips.append(trip)
    problems += _leader_savings_too_high(trips)
    faulty = {problem.row for problem in problems}
    problems += repeated_trips([trip for trip in trips if trip.id not in faulty], terms)
    faulty = {problem.row for problem in problems}
    return Resolved(
        [trip for trip in trips if trip.id not in faulty],
        sorted(problems, key=lambda problem: problem.row),
        notes,
    )


def repeated_trips(trips: Sequence[Trip], terms: Terms) -> list[Problem]:
    """Returns a problem wherever two trips of one truck have overlapping waiting windows.

    The trip that is further down the roster is the one at fault.
    """
    by_truck = defaultdict(list)
    for trip in trips:
        by_truck[trip.truck].append(trip)
    problems = []
    for own_trips in by_truck.values():
        own_trips.sort(key=lambda trip: (trip.ready_min, trip.id))
        kept = own_trips[0]
        for trip in own_trips[1:]:
            if trip.ready_min > kept.latest_min:
                kept = trip
                continue
            kept, repeat = sorted((kept, trip), key=lambda trip: trip.id)
            ready = clock_text(kept.first_ready_min, terms.timezone)
            fault = (
                f"is also listed as ready {ready}, and the two waits overlap. Remove one, or "
                "correct its ready time"
            )
            problems.append(Problem(repeat.id, "truck", repeat.truck, fault, kept.id))
    return problems


def _opening_scores(
    rows: Sequence[Row], register: Register
) -> tuple[dict[str, int], list[Problem]]:
    """Returns the scores that rows give to new trucks, by key, and the rows that disagree."""
    given: dict[str, tuple[Decimal, int]] = {}
    problems = []
    for row in rows:
        if row.score is None:
            continue
        key = truck_key(row.truck)
        if key in register.trucks:
            continue
        score, first_row = given.setdefault(key, (row.score, row.id))
        if score != row.score:
            fault = (
                f"differs from the {plain(score)} already given for this truck. Give it one score"
            )
            problems.append(Problem(row.id, "score", plain(row.score), fault, first_row))
    return {key: to_millionths(score) for key, (score, _) in given.items()}, problems


def _leader_savings_too_high(trips: Sequence[Trip]) -> list[Problem]:
    return [
        Problem(
            trip.id,
            "leader_saving",
            str(money(trip.leader_saving)),
            f"is above the follower saving of {money(trip.follower_saving)}. "
            "Lower it, or raise the follower saving",
        )
        for trip in trips
        if trip.cost_of_leading < 0
    ]


def _first_given(own: Value | None, company: Value | None, standard: Value) -> Value:
    if own is not None:
        return own
    if company is not None:
        return company
    return standard


def _trip(
    row: Row, truck: str, company: Company, route: Route, score: int, terms: Terms, seed: int
) -> Trip:
    """Returns the row's trip. Each value is the row's, else its company's, else the terms'."""
    own, usual = row.own, company.defaults
    leader_saving, follower_saving = route.leader_saving, route.follower_saving
    for layer in (usual, own):
        if layer.consumption_l_per_100km is not None:
            leader_saving, follower_saving = fuel_savings(
                route.distance_km, layer.consumption_l_per_100km, terms
            )
        if layer.leader_saving is not None:
            leader_saving = to_hundredths(layer.leader_saving)
        if layer.follower_saving is not None:
            follower_saving = to_hundredths(layer.follower_saving)
    wait_cost = _first_given(
        own.wait_cost_per_min, usual.wait_cost_per_min, terms.wait_cost_per_min
    )
    given_score_value = usual.score_value if own.score_value is None else own.score_value
    trip = Trip(
        id=row.id,
        truck=truck,
        company=company.name,
        route=route,
        ready_min=row.ready_min,
        max_wait_min=_first_given(own.max_wait_min, usual.max_wait_min, terms.max_wait_min),
        free_wait_min=_first_given(own.free_wait_min, usual.free_wait_min, terms.free_wait_min),
        wait_cost_millionths_per_min=to_millionths(wait_cost),
        leader_saving=leader_saving,
        follower_saving=follower_saving,
        score_value=_score_value(given_score_value, route, terms),
        score=score,
        ticket=draw_ticket(seed, local_date(row.ready_min, terms.timezone), truck),
        platoon_group=name_key(row.platoon_group),
        alone=company.alone if row.alone is None else row.alone,
    )
    # A trip with faulty savings stays whole, so that its problem quotes them as they were given.
    if row.drive_left_min is None or trip.cost_of_leading < 0:
        return trip
    km = km_before_break(row.drive_left_min, terms)
    if km >= route.distance_km:
        return trip
    if km == 0:
        return replace(trip, alone=True)
    cut = cut_at(trip, km, terms)
    return replace(cut, score_value=_score_value(given_score_value, cut.route, terms))


def _score_value(given: Decimal | None, route: Route, terms: Terms) -> Decimal:
    if given is not None:
        return given
    return terms.score_value_share * money(route.follower_saving)
