"""What a corrected booking must have in common with the booking that it replaces."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from core.bookings import Booking
from core.errors import Refusal
from core.plans import Departure
from core.roads.breaking_up import as_driven
from db.companies import Names


class CorrectionCheck:
    """Checks the bookings that replace one booking, in their order.

    There is usually one. A Market platoon that lost its seller becomes one for each truck.
    """

    def __init__(self, replaced: Booking) -> None:
        self._replaced = replaced
        # Trip ids by truck. A truck is taken out once a new booking has it.
        self._left_behind = {trip.truck: trip.id for trip in replaced.departure.trips}
        self._bookings = 0

    def faults(
        self, row: Any, seats: Sequence[Any], departure: Departure, names: Names
    ) -> Iterator[str]:
        """Yields how the next of these bookings differs from what the correction should give."""
        old = self._replaced
        if any(seat.truck not in self._left_behind for seat in seats):
            yield f"it has a truck that booking {old.id} did not have"
            return
        booked = {trip.truck: trip for trip in old.departure.trips}
        parted_km = {
            booked[trip.truck].id: trip.route.distance_km
            for trip in departure.trips
            if trip.route.distance_km != booked[trip.truck].route.distance_km
        }
        company_ids = [old.company_ids[self._left_behind.pop(seat.truck)] for seat in seats]
        self._bookings += 1
        try:
            due = as_driven(old.departure, self._left_behind.values(), parted_km, old.plan.terms)
        except Refusal:
            yield f"its minute, price, trips or scores are not those of booking {old.id}"
            return
        if not self._left_behind and not parted_km:
            yield f"it leaves no truck of booking {old.id} behind, and none parts on the road"
        if row.plan_entry_id != old.plan.id:
            yield f"it is not under the plan of booking {old.id}"
        if len(due) != self._bookings or _inputs(due[-1]) != _inputs(departure):
            yield f"its minute, price, trips or scores are not those of booking {old.id}"
        if due[-1].number not in (0, departure.number):
            yield f"it should keep the platoon number of booking {old.id}"
        if [seat.company_id for seat in seats] != [names.account(each) for each in company_ids]:
            yield f"its trucks are not on the accounts of booking {old.id}"


def _inputs(departure: Departure) -> tuple[object, ...]:
    """Returns what a correction must keep. Companies are left out, since names can change."""
    trips = [replace(trip, id=0, company="") for trip in departure.trips]
    return departure.model, departure.time_min, departure.price, departure.called, trips
