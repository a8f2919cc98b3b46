"""A departure's legs in words and amounts, the same wherever they are shown."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from core.models import MODELS
from core.money import money, plain
from core.plans import Departure, Seat
from core.roads.legs import Leg, on_one_road, parting
from core.roads.partings import partings
from core.solvers.task import Group
from core.trips import Place, Trip
from operator_app.reports.model_wording import wording

NAMED_TRUCKS, NAMED_DESTINATIONS, SHORT_LINE_TRUCKS = 60, 3, 5
_POSITIONS = {"leader": "leads", "middle": "middle", "last": "last"}
_ONWARD = {"leader": "leads", "alone": "alone"}


def is_plain(departure: Departure) -> bool:
    """Whether it goes one way with followers that save alike, so that legs would add nothing."""
    return not departure.is_platoon or on_one_road(departure.trips)


def listed(names: Sequence[str], most: int = NAMED_TRUCKS) -> str:
    more = len(names) - most
    return ", ".join(names[:most]) + f" and {more:,} more" * (more > 0)


def destinations_text(departure: Departure) -> str:
    names = dict.fromkeys(trip.route.destination for trip in departure.trips)
    return listed(list(names), NAMED_DESTINATIONS)


def place_name(place: Place) -> str:
    return place.name or (f"km {plain(place.km)}" if place.km else "Terminal")


def place_text(place: Place) -> str:
    return place_name(place) + f" (km {plain(place.km)})" * bool(place.name)


def stretch_text(leg: Leg) -> str:
    return f"{place_name(leg.start)} to {place_name(leg.end)}, {plain(leg.km)} km"


def lineup_text(
    trips: Sequence[Trip],
) -> str:
    leader, *followers = (trip.truck for trip in trips)
    return f"{leader} leads {listed(followers, SHORT_LINE_TRUCKS)}"


def members_text(leg: Leg, before: Leg | None) -> str:
    """A long line that only a few have left is told by who left."""
    staying = {trip.id for trip in leg.trips}
    gone = [trip.truck for trip in (before.trips if before else ()) if trip.id not in staying]
    if gone and len(staying) > max(SHORT_LINE_TRUCKS, len(gone)):
        return f"as before, without {listed(gone)}"
    return listed([trip.truck for trip in leg.trips])


def shared_text(trip: Trip, others: Sequence[Trip]) -> str:
    """How far the truck could drive with any of these. Empty where all go one way."""
    if all(other.route == trip.route for other in others):
        return ""
    return f"{plain(max(parting(trip.route, other.route).km for other in others))} km"


@dataclass(frozen=True, slots=True)
class Part:
    """One truck on one leg. `payment` is None where nothing is paid for that leg as such."""

    leg: Leg
    index: int
    saving: int
    payment: int | None
    score_change: int
    formula: str

    @property
    def trip(self) -> Trip:
        return self.leg.trips[self.index]

    @property
    def position(self) -> str:
        return _POSITIONS[self.leg.position(self.index)]

    def saving_formula(self, show: Callable[[Decimal], str] = str) -> str:
        """From the truck's own saving over its whole distance."""
        leg, trip, distance_km = self.leg, self.trip, self.trip.route.distance_km
        text = show(money(trip.follower_saving if self.index else trip.leader_saving))
        if leg.km != distance_km:
            text += f" × {plain(leg.km)} ÷ {plain(distance_km)} km"
        if leg.position(self.index) == "middle" and (bonus := leg.middle_bonus):
            text += f" {'+' if bonus > 0 else '−'} {show(money(abs(bonus)))} in the middle"
        return text


@dataclass(frozen=True)
class LegReport:
    """Nothing is worked out until it is asked for, and then only once."""

    departure: Departure

    @cached_property
    def is_plain(self) -> bool:
        return is_plain(self.departure)

    @cached_property
    def legs(self) -> list[Leg]:
        return self.departure.legs

    @cached_property
    def driven(self) -> dict[int, list[tuple[Leg, int]]]:
        return self.departure.legs_by_trip()

    @cached_property
    def parts(self) -> list[Part]:
        """Leg by leg, in driving order."""
        departure, model = self.departure, MODELS[self.departure.model]
        group = Group(
            departure.trips, departure.time_min, departure.price, price_step=departure.price_step
        )
        parts = []
        for leg in self.legs:
            payments = model.payments_on(leg, group)
            is_paid = any(payments)
            amounts = zip(leg.savings(), payments, model.score_changes_on(leg), strict=True)
            parts += [
                Part(
                    leg,
                    at,
                    saving,
                    paid if is_paid else None,
                    change,
                    wording(model.name).formula_on(leg, at),
                )
                for at, (saving, paid, change) in enumerate(amounts)
            ]
        return parts

    def parts_of(self, trip: Trip) -> list[Part]:
        return [part for part in self.parts if part.trip.id == trip.id]

    def formula(self, seat: Seat, by_leg: str) -> str:
        """How the payment arises, or `by_leg` where the legs have their own arithmetic."""
        if not self.is_plain and self.parts[0].formula:
            return by_leg
        return wording(self.departure.model).formula(self.departure, seat)

    def platooned_km(self, trip: Trip) -> Decimal:
        driven = self.driven[trip.id]
        return driven[-1][0].end.km if driven else Decimal(0)

    def platooned_text(self, trip: Trip) -> str:
        km, distance_km = self.platooned_km(trip), trip.route.distance_km
        return f"{plain(km)}{f' of {plain(distance_km)}' * (km != distance_km)} km"

    def leads_from(self, trip: Trip) -> str:
        """Where a truck that leaves as a follower takes the lead. Empty if it never does."""
        led = (leg for leg, index in self.driven[trip.id] if not index and leg.start.km)
        first = None if trip.id == self.departure.leader.id else next(led, None)
        return place_name(first.start) if first else ""

    def role_text(self, trip: Trip, role: str) -> str:
        return f"{role}, leads from {place}" if (place := self.leads_from(trip)) else role

    @property
    def together_text(self) -> str:
        """Where it goes, or else how far all of it runs together."""
        if self.is_plain:
            return self.departure.route.destination
        return f"{plain(self.legs[0].km)} km together"

    @property
    def extent_text(self) -> str:
        """Where it first parts, and how many legs it has. Empty where it goes one way."""
        if self.is_plain:
            return ""
        return f"as far as {place_name(self.legs[0].end)}" + f" · {len(self.legs)} legs" * (
            len(self.legs) > 1
        )

    def onward_text(self, trip: Trip) -> str:
        """The driver's turns, in brief."""
        return ", ".join(
            f"{f'behind {each.ahead.truck}' if each.ahead else _ONWARD[each.role]} from "
            f"{place_name(each.place)}"
            for each in partings(self.driven[trip.id])
            if each.is_turn
        )

    def parting_texts(self) -> Iterator[str]:
        """For each place where a leg ends and some truck drives on: who goes on with whom."""
        for leg in self.legs:
            going = {trip.id: trip for trip in leg.trips if trip.route.distance_km > leg.end.km}
            onward = [o for o in self.legs if o.start.km == leg.end.km and o.trips[0].id in going]
            led = {trip.id for each in onward for trip in each.trips}
            alone = [trip for trip in going.values() if trip.id not in led]
            arriving = [trip for trip in leg.trips if trip.id not in going]
            clauses = [
                *(f"{lineup_text(each.trips)} to {place_name(each.end)}" for each in onward),
                *_clause(alone, "goes on alone", "each go on alone"),
                *_clause(arriving, "arrives", "arrive"),
            ]
            if going:
                yield f"At {place_text(leg.end)}: {'; '.join(clauses)}."


def _clause(trips: Iterable[Trip], one: str, several: str) -> list[str]:
    names = [trip.truck for trip in trips]
    return [f"{listed(names)} {one if len(names) == 1 else several}"] if names else []
