"""Booking departures and reversing them: the only things that move money or scores."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cache, partial

from sqlalchemy import Connection, func, select

from core.bookings import StaleScores, faults_of
from core.errors import Refusal
from core.models import MODELS
from core.money import points
from core.names import truck_key
from core.periods import first_open_day
from core.plans import Departure, Plan, seats_of
from core.roster import KnownTruck, repeated_trips
from core.times import local_date
from core.trips import Trip, standard_route
from db.chain import Author, Chain, Values, appending, head
from db.closings import closed_periods
from db.columns import (
    CutTrip,
    HandMade,
    ListedTime,
    Part,
    Posting,
    StoredBooking,
    StoredCall,
    StoredLeg,
    StoredPlan,
    StoredPlatoon,
    StoredReversal,
    StoredRoute,
    StoredSeat,
    Truck,
)
from db.companies import Names, company_names, enrol
from db.repeats import refuse_repeats, refuse_trucks_at_gate
from db.rows import (
    booking_row,
    cut_trip_rows,
    leg_rows,
    listed_time_rows,
    posting_row,
    route_rows,
    seat_row,
    to_json,
)
from db.scores import LAST_POSSIBLE_ID, known_trucks, points_from_plan
from db.settling import ledger_currency


def book(
    connection: Connection,
    plan: Plan,
    departures: Sequence[Departure],
    token: str,
    author: Author,
    scores_entry_id: int = 0,
) -> list[int]:
    """Books the departures, and returns the bookings' ids.

    `token` is the same whenever more of one plan is booked. Every platoon must have its number.
    For a call of the gate, `scores_entry_id` is the last entry when it read its scores.
    """
    trips = [seat.trip for seat in seats_of(departures)]
    known = known_trucks(connection, (truck_key(trip.truck) for trip in trips))
    plan_entry_id = connection.scalar(select(StoredPlan.entry_id).where(StoredPlan.token == token))
    _refuse_unsound(plan, departures, ledger_currency(connection))
    refuse_repeats(connection, trips, plan.terms.timezone)
    refuse_trucks_at_gate(connection, trips, plan.terms.timezone)
    planned = [departure for departure in departures if not departure.called]
    called = [departure for departure in departures if departure.called]
    _refuse_stale_scores(connection, planned, known, plan_entry_id)
    _refuse_stale_calls(connection, called, scores_entry_id)

    names, closed = company_names(connection), closed_periods(connection)
    first_id = next_booking_id(connection)
    with appending(connection, author) as chain:
        enrol(chain, names, (trip.company for trip in trips))
        scores = _open_scores(chain, trips, known)
        plan_entry_id = plan_entry_id or _record_plan(chain, plan, token)
        for booking_id, departure in enumerate(departures, first_id):
            day = local_date(departure.time_min, plan.terms.timezone)
            parts = booking_parts(
                booking_id, plan_entry_id, departure, names, day, first_open_day(day, closed)
            )
            for row in parts[StoredCall]:
                row["scores_entry_id"] = scores_entry_id
            for row in parts[StoredSeat]:
                if not MODELS[departure.model].uses_scores:
                    row["score"] = scores[row["truck_key"]]
                scores[row["truck_key"]] += row["score_change"]
            chain.append("booking", parts)
    return list(range(first_id, first_id + len(departures)))


def next_booking_id(connection: Connection) -> int:
    return (connection.scalar(select(func.max(StoredBooking.id))) or 0) + 1


def booking_parts(
    booking_id: int,
    plan_entry_id: int,
    departure: Departure,
    names: Names,
    day: date,
    counts_on: date,
) -> dict[type[Part], list[Values]]:
    """Returns one booking's rows, by table. Each seat goes on its company's present account."""
    seats = []
    for seat in departure.seats:
        account_id = names.account_called(seat.trip.company)
        seats.append(seat_row(seat, account_id, names.name_of[account_id]))
    ids = {"id": booking_id, "plan_entry_id": plan_entry_id}
    return {
        StoredBooking: [booking_row(departure, day, counts_on) | ids],
        StoredSeat: seats,
        StoredRoute: route_rows(departure),
        StoredLeg: leg_rows(departure),
        StoredPlatoon: [{"number": departure.number}] if departure.is_platoon else [],
        HandMade: [{}] if departure.made == "by hand" else [],
        StoredCall: [{"scores_entry_id": 0}] if departure.called else [],
        ListedTime: listed_time_rows(departure),
        CutTrip: cut_trip_rows(departure),
        Posting: [posting_row(row, counts_on) for row in seats],
    }


def reverse(connection: Connection, booking_id: int, reason: str, author: Author) -> date:
    """Cancels a booking with opposite postings, and returns the day on which they count."""
    booking = connection.execute(
        select(StoredBooking.table()).where(StoredBooking.id == booking_id)
    ).first()
    if booking is None:
        raise Refusal(f"There is no booking {booking_id}. The history lists their numbers.")
    earlier = connection.scalar(
        select(StoredReversal.reason).where(StoredReversal.booking_entry_id == booking.entry_id)
    )
    if earlier is not None:
        raise Refusal(
            f"Booking {booking_id} is reversed already ({earlier}). Its trips can be booked again."
        )
    if not reason:
        raise Refusal("A reversal needs a reason. Write what went wrong.")
    counts_on = first_open_day(date.fromisoformat(booking.day), closed_periods(connection))
    seats = select(StoredSeat.table()).where(StoredSeat.entry_id == booking.entry_id)
    postings = [
        posting_row(seat._asdict(), counts_on, sign=-1)
        for seat in connection.execute(seats.order_by(StoredSeat.position))
    ]
    reversal = {
        "booking_entry_id": booking.entry_id,
        "reason": reason,
        "counts_on": counts_on.isoformat(),
    }
    with appending(connection, author) as chain:
        chain.append("reversal", {StoredReversal: [reversal], Posting: postings})
    return counts_on


def _refuse_unsound(plan: Plan, departures: Sequence[Departure], currency: str | None) -> None:
    """Refuses departures that would fail the audit, since an entry can never be removed."""
    if currency not in (None, plan.terms.currency):
        raise Refusal(
            f"This ledger is kept in {currency}, and the plan is in {plan.terms.currency}. "
            "Change the terms, or use another ledger (File > New ledger in the window). Nothing "
            "was booked."
        )
    standard = cache(partial(standard_route, terms=plan.terms))
    faults = [
        fault for each in departures for fault in faults_of(each, plan.terms, plan.seed, standard)
    ]
    trips = [seat.trip for seat in seats_of(departures)]
    faults += [f"{each.value} is in it twice" for each in repeated_trips(trips, plan.terms)]
    if any(each.is_platoon and each.number < 1 for each in departures):
        faults.append("a platoon has no number")
    if any(each.made == "corrected" for each in departures):
        faults.append("a corrected platoon is in it")
    if faults:
        raise Refusal(f"The plan cannot be booked: {faults[0]}. Plan again.")


def _refuse_stale_scores(
    connection: Connection,
    departures: Sequence[Departure],
    known: Mapping[str, KnownTruck],
    plan_entry_id: int | None,
) -> None:
    """Refuses a Score plan if anything but its own bookings has changed a score that it read."""
    plan_points: Counter[str] = Counter()
    if plan_entry_id:
        plan_points = points_from_plan(connection, plan_entry_id, head(connection)[0] + 1)
    for seat in seats_of(each for each in departures if MODELS[each.model].uses_scores):
        trip, key = seat.trip, truck_key(seat.trip.truck)
        if key in known and trip.score not in (
            known[key].score,
            known[key].score - plan_points[key],
        ):
            raise StaleScores(
                f"The score of {trip.truck} was {points(trip.score)} when the plan was made, and "
                f"is now {points(known[key].score)}. Nothing was booked. Plan again."
            )


def _refuse_stale_calls(
    connection: Connection, calls: Sequence[Departure], scores_entry_id: int
) -> None:
    """Refuses Score calls unless each has the scores that the ledger and the calls before give."""
    seats = list(seats_of(call for call in calls if MODELS[call.model].uses_scores))
    if not seats:
        return
    keys = (truck_key(seat.trip.truck) for seat in seats)
    known = known_trucks(connection, keys, scores_entry_id or LAST_POSSIBLE_ID)
    scores = {key: truck.score for key, truck in known.items()}
    for seat in seats:
        trip, key = seat.trip, truck_key(seat.trip.truck)
        if scores.setdefault(key, trip.score) != trip.score:
            raise StaleScores(
                f"The score of {trip.truck} was {points(trip.score)} when it was called, and the "
                f"ledger has {points(scores[key])}. Nothing was booked. Have it called again."
            )
        scores[key] += seat.score_change


def _open_scores(
    chain: Chain, trips: Sequence[Trip], known: Mapping[str, KnownTruck]
) -> dict[str, int]:
    """Records the opening scores of new trucks, and returns every truck's score by its key."""
    scores = {key: truck.score for key, truck in known.items()}
    rows = []
    for trip in trips:
        if (key := truck_key(trip.truck)) not in scores:
            scores[key] = trip.score
            rows.append({"truck_key": key, "name": trip.truck, "opening_score": trip.score})
    if rows:
        chain.append("opening", {Truck: rows})
    return scores


def _record_plan(chain: Chain, plan: Plan, token: str) -> int:
    row = {
        "token": token,
        "method": plan.method,
        "seed": plan.seed,
        "terms": to_json(plan.terms),
        "equilibrium": int(plan.verdict.equilibrium),
    }
    return chain.append("plan", {StoredPlan: [row]})
