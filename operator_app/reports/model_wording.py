"""What the operator is told about each model. The rules themselves are in `core.models`."""

from typing import ClassVar

from core.models import MODELS
from core.models.even_out import followers_pay
from core.models.score import Score
from core.money import money, plain, points, term_text
from core.plans import Departure, Plan, Seat
from core.roads.legs import Leg
from core.totals import company_totals
from operator_app.reports.language import ENGLISH, Language, marked

_TITLES = {
    "even-out": marked("Even out"),
    "score": marked("Score system"),
    "market": marked("Market"),
    "cooperative": marked("Cooperative"),
    "spontaneous": marked("Spontaneous"),
    "stable": marked("Stable"),
}


class Wording:
    """One model's texts. The defaults suit a game of departure times without money."""

    # One plain sentence each, for the operator.
    summary: ClassVar[str] = ""
    leader_rule: ClassVar[str] = "by the model's ranking"
    settled_text: ClassVar[str] = "No truck gains by switching"
    unsettled_title: ClassVar[str] = "Not an equilibrium"
    unsettled_text: ClassVar[str] = "would gain by switching"
    utility_text: ClassVar[str] = "Net"

    verdict_hint: ClassVar[str] = (
        "A plan in which no truck gains by switching is a Nash equilibrium. That is checked apart "
        "from the solver, among the trucks that were free to move."
    )
    # What the value and the gain of a truck's other options mean.
    option_titles: ClassVar[tuple[str, str]] = "Gets", "Change"
    options_text: ClassVar[str] = ""

    def __init__(self, words: Language = ENGLISH) -> None:
        """Only the formulas of payments, which statements print, are in the language `words`."""
        self._words = words

    def formula(self, departure: Departure, seat: Seat) -> str:
        """Returns how a platoon member's payment arises, without another truck's own costs."""
        driven = departure.legs_by_trip()[seat.trip.id]
        formulas = [self.formula_on(leg, index) for leg, index in driven]
        if len(formulas) == 1 or not any(formulas):
            return formulas[0] or self._words.say("no payment in this model")
        return "; ".join(
            f"{plain(leg.start.km)}–{plain(leg.end.km)} km: {formula}"
            for (leg, _), formula in zip(driven, formulas, strict=True)
        )

    def formula_on(self, leg: Leg, index: int) -> str:
        """Returns how one truck's payment on one leg arises, or "" if legs are not priced."""
        return ""

    def utility_formula(self, departure: Departure, seat: Seat) -> str:
        """Returns how a platoon member's utility arises, or "" if that is simply its net."""
        return ""

    def warnings(self, plan: Plan) -> list[str]:
        return []


class _EvenOut(Wording):
    summary = "The leader is drawn by lot, and the followers pay it so that all gain about equally."
    leader_rule = "lowest ticket in the draw"
    utility_text = "Expected net"
    options_text = "Trucks choose before the draw, so these are expected amounts."

    def formula_on(self, leg: Leg, index: int) -> str:
        trucks = len(leg.trips)
        middle, last = followers_pay(leg)
        leading, following = money(leg.leader_saving), money(leg.follower_saving)
        if trucks == 2 or not leg.middle_bonus:
            each = f"({following} − {leading}) ÷ {trucks}"
            if index:
                return each
            return self._words.say(
                "{paid}, each {share}", paid=f"{trucks - 1} × {money(last)}", share=each
            )
        between = following + money(leg.middle_bonus)
        mean = f"({leading} + {trucks - 2} × {between} + {following}) ÷ {trucks}"
        if index:
            return f"{between if leg.position(index) == 'middle' else following} − {mean}"
        paid = f"{trucks - 2} × {money(middle)} {term_text(last)}"
        return self._words.say("{paid}, each its saving less {mean}", paid=paid, mean=mean)

    def utility_formula(self, departure: Departure, seat: Seat) -> str:
        means = []
        for leg, _ in departure.legs_by_trip()[seat.trip.id]:
            trucks = len(leg.trips)
            leading, following = leg.own_savings(seat.trip)
            savings = f"{money(leading)} + {trucks - 1} × {money(following)}"
            if trucks > 2 and leg.middle_bonus:
                bonus = leg.middle_bonus
                savings += f" {'+' if bonus > 0 else '−'} {trucks - 2} × {money(abs(bonus))}"
            means.append(f"({savings}) ÷ {trucks}")
        return f"before the draw: {' + '.join(means)} − {money(seat.wait_cost)}"


class _Spontaneous(_EvenOut):
    summary = "Nobody waits: only trucks ready in the same minute platoon, and pay as in Even out."


class _Score(Wording):
    summary = "No money moves: the lowest score leads and earns points, so leading goes round."
    leader_rule = "lowest score, then lowest ticket"
    utility_text = "With the points' worth"
    options_text = "The amounts include what the points are worth to it."

    def formula_on(self, leg: Leg, index: int) -> str:
        trucks = len(leg.trips)
        distance_km = leg.trips[index].route.distance_km
        if index:
            share = f" × {plain(leg.km)} ÷ {plain(distance_km)}" if leg.km != distance_km else ""
            return self._words.say("gives {share} point", share=f"1 ÷ {trucks}{share}")
        if all(trip.route.distance_km == leg.km for trip in leg.trips[1:]):
            return self._words.say("gets {share} point", share=f"{trucks - 1} × (1 ÷ {trucks})")
        # A follower's own distance would tell where it goes after parting.
        given = points(Score().score_changes_on(leg)[0])
        return self._words.say("gets the {share} point that its followers give", share=given)

    def utility_formula(self, departure: Departure, seat: Seat) -> str:
        return f"at {plain(seat.trip.score_value)} a point"


class _Market(Wording):
    summary = "Leaders name a price for following, and every other truck takes the best offer."
    leader_rule = "it sells the places behind it"
    settled_text = "No leader gains by changing its price"
    unsettled_text = "would gain by changing price or leader"

    def formula(self, departure: Departure, seat: Seat) -> str:
        legs, step = departure.legs, departure.price_step
        if step is None or legs[0].end.km == departure.route.distance_km:
            price = self._words.say(
                "the leader's price of {price}", price=money(departure.price or 0)
            )
            return price if seat.role == "follower" else f"{len(departure.seats) - 1} × {price}"
        share = self._words.say(
            "the leader's price, {percent} of the standard saving", percent=f"{plain(step * 100)}%"
        )
        if seat.role == "leader":
            paid = " + ".join(str(money(-each.payment)) for each in departure.seats[1:])
            return self._words.say("{paid}, each {share} until they part", paid=paid, share=share)
        last_leg, _ = departure.legs_by_trip()[seat.trip.id][-1]
        end = last_leg.end
        return self._words.say(
            "{share} of {saving} over {km} km",
            share=share,
            saving=money(end.follower_saving),
            km=plain(end.km),
        )


class _Cooperative(Wording):
    summary = "The highest total gain, with no payments: right when one company owns every truck."
    leader_rule = "loses least by leading, then lowest ticket"
    settled_text = "No switch raises the total"
    unsettled_text = "could raise the total by switching"
    option_titles = "Gets", "Total"
    options_text = "The last column is the change to the total of all trucks, which alone decides."

    def warnings(self, plan: Plan) -> list[str]:
        companies = company_totals(plan.departures)
        if len(companies) < 2:
            return []
        text = f"{len(companies)} companies share this plan, and nobody is paid for leading."
        if losers := [f"{each.company} ({money(each.net)})" for each in companies if each.net < 0]:
            text += f" Left below zero: {', '.join(losers)}."
        return [text]


class _Stable(_Cooperative):
    summary = (
        "The highest total, shared so that no group would leave. It needs true costs, and "
        "a pair reveals the partner's consumption."
    )
    settled_text = "No group of trucks gains by breaking away"
    unsettled_title = "Not fully stable"
    unsettled_text = "would gain by breaking away together"
    verdict_hint = (
        "Payments that no group can better are in the core of the game. Where none exist, these "
        "make the largest gain as small as it can be: the least core."
    )
    option_titles = "Nets", "Change"
    options_text = "These are groups that it could join, with figures for the whole group."

    def formula(self, departure: Departure, seat: Seat) -> str:
        payment = term_text(seat.payment)
        return f"{money(seat.saving)} − {money(seat.wait_cost)} {payment} = {money(seat.net)}"

    def warnings(self, plan: Plan) -> list[str]:
        pairs = (each.trips for each in plan.departures if len(each.seats) == 2)
        if all(leader.company == follower.company for leader, follower in pairs):
            return []
        return [
            "Under Stable, the statement for a pair of trucks reveals the partner's gain, and so "
            "its fuel consumption. Even out keeps that private."
        ]


_BY_MODEL = {
    "even-out": _EvenOut,
    "score": _Score,
    "market": _Market,
    "cooperative": _Cooperative,
    "spontaneous": _Spontaneous,
    "stable": _Stable,
}


def wording(model: str, words: Language = ENGLISH) -> Wording:
    return _BY_MODEL.get(model, Wording)(words)


def model_title(model: str, words: Language) -> str:
    return words.say(_TITLES[model]) if model in _TITLES else MODELS[model].title
