"""A departure's legs in words and amounts, the same wherever they are shown."""

from collections.abc import Callable, Iterator, Sequence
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
from core.wording import first_few
from operator_app.reports.language import ENGLISH, Language, marked
from operator_app.reports.model_wording import wording

NAMED_TRUCKS = 60
NAMED_DESTINATIONS = 3
SHORT_LINE_TRUCKS = 5
_POSITIONS = {"leader": marked("leads"), "middle": marked("middle"), "last": marked("last")}
_ROLES = {"leader": marked("leader"), "follower": marked("follower"), "alone": marked("alone")}
_ONWARD = {"leader": "leads", "alone": "alone"}


def is_plain(departure: Departure) -> bool:
    """Returns whether all go the whole of one way and save alike, so legs need no mention."""
    if not departure.is_platoon:
        return True
    return on_one_road(departure.trips) and not departure.route.is_cut


def cut_text(trip: Trip, words: Language = ENGLISH) -> str:
    """Returns "platoons no farther than km 120 of 305", or "" for a trip that is not cut."""
    route = trip.route
    if not route.is_cut:
        return ""
    return words.say(
        "platoons no farther than km {km} of {whole_km}",
        km=words.plain(route.distance_km),
        whole_km=words.plain(route.whole_km),
    )


def destinations_text(departure: Departure) -> str:
    names = dict.fromkeys(trip.route.destination for trip in departure.trips)
    return first_few(list(names), NAMED_DESTINATIONS)


def place_name(place: Place, words: Language = ENGLISH) -> str:
    if place.name:
        return place.name
    return f"km {words.plain(place.km)}" if place.km else "Terminal"


def place_text(place: Place, words: Language = ENGLISH) -> str:
    if place.name:
        return f"{place.name} (km {words.plain(place.km)})"
    return place_name(place, words)


def stretch_text(leg: Leg, words: Language = ENGLISH) -> str:
    start, end = place_name(leg.start, words), place_name(leg.end, words)
    return words.say("{start} to {end}, {km} km", start=start, end=end, km=words.plain(leg.km))


def lineup_text(trips: Sequence[Trip], words: Language = ENGLISH) -> str:
    leader, *followers = (trip.truck for trip in trips)
    named = words.first_few(followers, SHORT_LINE_TRUCKS)
    return words.say("{leader} leads {followers}", leader=leader, followers=named)


def members_text(leg: Leg, before: Leg | None) -> str:
    """Lists the leg's trucks. A long line that few have left reads "as before, without A"."""
    staying = {trip.id for trip in leg.trips}
    gone = [trip.truck for trip in (before.trips if before else ()) if trip.id not in staying]
    if gone and len(staying) > max(SHORT_LINE_TRUCKS, len(gone)):
        return f"as before, without {first_few(gone, NAMED_TRUCKS)}"
    return first_few([trip.truck for trip in leg.trips], NAMED_TRUCKS)


def shared_text(trip: Trip, others: Sequence[Trip]) -> str:
    """Returns how far the truck could drive with any of the others, or "" if all go one way."""
    if not others:
        return ""
    if not trip.route.is_cut and all(other.route == trip.route for other in others):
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
    words: Language = ENGLISH

    @property
    def trip(self) -> Trip:
        return self.leg.trips[self.index]

    @property
    def position(self) -> str:
        return self.words.say(_POSITIONS[self.leg.position(self.index)])

    def saving_formula(self, show: Callable[[Decimal], str] = str) -> str:
        """Returns how the saving on this leg arises, such as "90.00 × 95 ÷ 305 km"."""
        leg, trip = self.leg, self.trip
        distance_km = trip.route.distance_km
        text = show(money(trip.follower_saving if self.index else trip.leader_saving))
        if leg.km != distance_km:
            text += f" × {plain(leg.km)} ÷ {plain(distance_km)} km"
        if leg.position(self.index) == "middle" and leg.middle_bonus:
            bonus = leg.middle_bonus
            term = self.words.say("{bonus} in the middle", bonus=show(money(abs(bonus))))
            text += f" {'+' if bonus > 0 else '−'} {term}"
        return self.words.figures(text)


@dataclass(frozen=True)
class LegReport:
    """Describes one departure's legs. Each figure is worked out when it is first asked for."""

    departure: Departure
    words: Language = ENGLISH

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
        """Returns every truck's part on every leg, leg by leg and in driving order."""
        departure, model = self.departure, MODELS[self.departure.model]
        group = Group(
            departure.trips, departure.time_min, departure.price, price_step=departure.price_step
        )
        texts = wording(model.name, self.words)
        parts = []
        for leg in self.legs:
            payments = model.payments_on(leg, group)
            is_paid = any(payments)
            amounts = zip(leg.savings(), payments, model.score_changes_on(leg), strict=True)
            for index, (saving, payment, score_change) in enumerate(amounts):
                formula = self.words.figures(texts.formula_on(leg, index))
                paid = payment if is_paid else None
                parts.append(Part(leg, index, saving, paid, score_change, formula, self.words))
        return parts

    def parts_of(self, trip: Trip) -> list[Part]:
        return [part for part in self.parts if part.trip.id == trip.id]

    def formula(self, seat: Seat, by_leg: str) -> str:
        """Returns how the payment arises, or `by_leg` where the legs have their own arithmetic."""
        if not self.is_plain and self.parts[0].formula:
            return by_leg
        texts = wording(self.departure.model, self.words)
        return self.words.figures(texts.formula(self.departure, seat))

    def platooned_km(self, trip: Trip) -> Decimal:
        driven = self.driven[trip.id]
        return driven[-1][0].end.km if driven else Decimal(0)

    def platooned_text(self, trip: Trip) -> str:
        """Returns "95 of 305 km", or "305 km" if the truck is in a platoon all the way."""
        km = self.platooned_km(trip)
        if km == trip.route.whole_km:
            return f"{plain(km)} km"
        return f"{plain(km)} of {plain(trip.route.whole_km)} km"

    def leads_from(self, trip: Trip) -> str:
        """Returns the place where a follower takes the lead, or "" if it never does."""
        if not self.is_plain and trip.id != self.departure.leader.id:
            for leg, index in self.driven[trip.id]:
                if index == 0 and leg.start.km:
                    return place_name(leg.start, self.words)
        return ""

    def role_text(self, trip: Trip, role: str) -> str:
        place = self.leads_from(trip)
        role = self.words.say(_ROLES[role])
        if place:
            return self.words.say("{role}, leads from {place}", role=role, place=place)
        return role

    @property
    def together_text(self) -> str:
        """Returns the destination, or a text like "95 km together" for a platoon that has legs."""
        if self.is_plain:
            return self.departure.route.destination
        return self.words.say("{km} km together", km=self.words.plain(self.legs[0].km))

    @property
    def extent_text(self) -> str:
        """Returns a text like "as far as Lund · 3 legs", or "" for a platoon that goes one way."""
        if self.is_plain:
            return ""
        words = self.words
        extent = words.say("as far as {place}", place=place_name(self.legs[0].end, words))
        if len(self.legs) == 1:
            return extent
        legs = words.say_counted("{count} leg", "{count} legs", len(self.legs))
        return f"{extent} · {legs}"

    def onward_text(self, trip: Trip) -> str:
        """Returns the driver's turns, such as "leads from Lund, alone from Växjö"."""
        turns = []
        for turn in partings(self.driven[trip.id]):
            if turn.is_turn:
                way_on = f"behind {turn.ahead.truck}" if turn.ahead else _ONWARD[turn.role]
                turns.append(f"{way_on} from {place_name(turn.place)}")
        return ", ".join(turns)

    def parting_texts(self) -> Iterator[str]:
        """Yields a sentence for each place where the platoon parts: who goes on with whom."""
        words = self.words
        for leg in self.legs:
            going = {trip.id: trip for trip in leg.trips if trip.route.whole_km > leg.end.km}
            onward = [o for o in self.legs if o.start.km == leg.end.km and o.trips[0].id in going]
            led = {trip.id for each in onward for trip in each.trips}
            alone = [trip.truck for trip in going.values() if trip.id not in led]
            arriving = [trip.truck for trip in leg.trips if trip.id not in going]
            clauses = []
            for each in onward:
                lineup, place = lineup_text(each.trips, words), place_name(each.end, words)
                clauses.append(words.say("{lineup} to {place}", lineup=lineup, place=place))
            if alone:
                named = words.first_few(alone, NAMED_TRUCKS)
                clauses.append(
                    words.say_counted(
                        "{trucks} goes on alone",
                        "{trucks} each go on alone",
                        len(alone),
                        trucks=named,
                    )
                )
            if arriving:
                named = words.first_few(arriving, NAMED_TRUCKS)
                clauses.append(
                    words.say_counted(
                        "{trucks} arrives", "{trucks} arrive", len(arriving), trucks=named
                    )
                )
            if going:
                place = place_text(leg.end, words)
                yield words.say("At {place}: {what}.", place=place, what="; ".join(clauses))
