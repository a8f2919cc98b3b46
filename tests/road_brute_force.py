"""The rules of shared roads the slow, plain way: from the terms, in exact fractions.

It walks the road from one marked km to the next, and shares no code with `core.roads`.
"""

import math
from collections import defaultdict
from fractions import Fraction
from itertools import combinations, pairwise, product

from tests.brute_force import NO_GAIN, fits, wait_cost


def rounded(amount):
    return int(math.copysign(math.floor(abs(amount) + Fraction(1, 2)), amount))


def distance(trip):
    return Fraction(trip.route.distance_km)


class Rules:
    def __init__(self, terms, model):
        self.terms, self.model, self.limit = terms, model, terms.max_platoon
        self._amounts = {}

    def standard(self, km):
        """A leader's, a follower's and a middle truck's saving up to there."""
        terms = self.terms
        cost = km * Fraction(terms.consumption_l_per_100km) / 100 * Fraction(terms.fuel_price)
        middle = terms.middle_saving_percent
        middle = terms.follower_saving_percent if middle is None else middle
        percents = terms.leader_saving_percent, terms.follower_saving_percent, middle
        return [rounded(cost * Fraction(percent)) for percent in percents]

    def stretch(self, trip, km):
        """What the truck drives on just before this km."""
        place = trip.route.destination
        if km > distance(trip):
            return None
        if km > self.terms.routes.get(place, 0):
            return "beyond", place
        while place in self.terms.via and km <= self.terms.routes[self.terms.via[place]]:
            place = self.terms.via[place]
        return place

    def share_a_road(self, one, other):
        first_km = Fraction(1, 10**6)
        return self.stretch(one, first_km) == self.stretch(other, first_km)

    def legs(self, members, seller=None):
        """The first and last km of each set of trucks that drive together."""
        marks = sorted({0, *map(Fraction, self.terms.routes.values()), *map(distance, members)})
        found = {}
        for start, end in pairwise(marks):
            on = defaultdict(list)
            for trip in members:
                on[self.stretch(trip, end)].append(trip)
            for stretch, trips in on.items():
                if stretch and len(trips) > 1 and (seller is None or seller in trips):
                    found[frozenset(trips)] = found.get(frozenset(trips), (start,))[0], end
        return found

    def rank(self, trip):
        if self.model == "score":
            return trip.score, trip.ticket
        if self.model in ("cooperative", "stable"):
            leading, following, _ = self.standard(distance(trip))
            extra = trip.follower_saving - trip.leader_saving - following + leading
            return extra / distance(trip), trip.ticket
        return trip.ticket

    def order(self, members, seller=None):
        leaders = {seller or min(trips, key=self.rank) for trips in self.legs(members, seller)}
        rest = sorted(set(members) - leaders, key=lambda trip: (trip.ready_min, trip.ticket))
        return sorted(leaders, key=self.rank) + rest

    def amounts(self, members, seller=None, step=None):
        """By trip: its saving, payment, score change and utility before waiting."""
        key = frozenset(trip.id for trip in members), seller, step
        if key not in self._amounts:
            sums = {trip.id: [0, 0, 0, 0] for trip in members}
            order = self.order(members, seller)
            for trips, (start, end) in self.legs(members, seller).items():
                self._add_leg(sums, [trip for trip in order if trip in trips], start, end, step)
            self._amounts[key] = sums
        return self._amounts[key]

    def _add_leg(self, sums, line, start, end, step):
        n, first = len(line), sums[line[0].id]
        at_start, at_end = self.standard(start), self.standard(end)
        lead, follow, middle = (b - a for a, b in zip(at_start, at_end, strict=True))
        bonus = middle - follow
        for place, trip in enumerate(line):
            own = sums[trip.id]
            own_lead, own_follow = (
                rounded(whole * end / distance(trip)) - rounded(whole * start / distance(trip))
                for whole in (trip.leader_saving, trip.follower_saving)
            )
            extra = bonus * (0 < place < n - 1)
            saving = own_follow + extra if place else own_lead
            own[0] += saving
            paid = 0
            if self.model in ("even-out", "spontaneous"):
                own[3] += Fraction(own_lead + (n - 1) * own_follow + (n - 2) * bonus, n)
                mean = Fraction(lead + (n - 1) * follow + (n - 2) * bonus, n)
                paid = rounded(follow + extra - mean)
            else:
                own[3] += saving
            if self.model == "market":
                paid = rounded(step * at_end[1]) - rounded(step * at_start[1])
            if place:
                own[1], first[1] = own[1] - paid, first[1] + paid
            if place and self.model == "score":
                given = (end - start) / distance(trip) / n
                own[2] -= rounded(given * 10**6)
                first[2] += rounded(given * 10**6)
                own[3] -= given * Fraction(trip.score_value) * 100
                first[3] += given * Fraction(line[0].score_value) * 100

    def utility(self, trip, members, time_min):
        return self.amounts(members)[trip.id][3] - wait_cost(trip, time_min)

    def total(self, groups):
        return sum(self.utility(t, members, time) for time, members in groups for t in members)

    def regrets(self, groups):
        for own_time, own in groups:
            for trip in own:
                rest = [t for t in own if t is not trip]
                gains = [0]
                for time, members in [(trip.ready_min, []), *groups]:
                    if (
                        members is own
                        or not fits(trip, time)
                        or len(members) == (self.limit or -1)
                        or not self.share_a_road(trip, [*members, trip][0])
                    ):
                        continue
                    joined = [*members, trip]
                    if self.model == "cooperative":
                        before = self.total([(own_time, own), (time, members)])
                        gains.append(self.total([(own_time, rest), (time, joined)]) - before)
                    else:
                        before = self.utility(trip, own, own_time)
                        gains.append(self.utility(trip, joined, time) - before)
                yield max(gains)

    def platoons(self, trips):
        """Every possible one, with its net gain."""
        trips = sorted(trips, key=lambda trip: -trip.ready_min)
        for index, last in enumerate(trips):
            others = [
                t
                for t in trips[index + 1 :]
                if self.share_a_road(t, last) and fits(t, last.ready_min)
            ]
            for size in range(1, min(self.limit or len(trips), len(others) + 1)):
                for partners in combinations(others, size):
                    members = [last, *partners]
                    yield members, self.total([(last.ready_min, members)])

    def optimum(self, trips):
        best = {frozenset(): 0}
        for members, value in self.platoons(trips):
            ids = frozenset(trip.id for trip in members)
            for used, total in list(best.items()):
                if used.isdisjoint(ids):
                    best[used | ids] = max(best.get(used | ids, 0), total + value)
        return max(best.values())

    def every_plan(self, trips, unplaced=None):
        first, *others = trips if unplaced is None else unplaced
        others_on_road = [t for t in others if self.share_a_road(t, first)]
        times = {t.ready_min for t in trips if self.share_a_road(t, first)}
        for size in range(min(self.limit or len(trips), len(others_on_road) + 1)):
            for partners in combinations(others_on_road, size):
                members, rest = [first, *partners], [t for t in others if t not in partners]
                open_times = [time for time in times if all(fits(t, time) for t in members)]
                if open_times:
                    plans = self.every_plan(trips, rest) if rest else [[]]
                    for plan, time in product(plans, open_times if partners else [first.ready_min]):
                        yield [(time, members), *plan]

    def best_equilibrium(self, trips):
        for groups in sorted(self.every_plan(trips), key=self.total, reverse=True):
            if all(regret <= NO_GAIN for regret in self.regrets(groups)):
                return self.total(groups)
        return None

    def followers(self, steps, buyers):
        """By seller, the buyers who take its offer, from each seller's price step."""
        taken = {seller: [] for seller in steps}
        for buyer in sorted(buyers, key=lambda t: (t.ready_min, t.ticket)):
            offers = []
            for seller, step in steps.items():
                has_room = len(taken[seller]) + 1 != self.limit
                if has_room and fits(buyer, seller.ready_min) and self.share_a_road(buyer, seller):
                    ((_, km),) = self.legs([seller, buyer]).values()
                    _, follow, middle = self.standard(km)
                    saving = rounded(buyer.follower_saving * km / distance(buyer))
                    cost = rounded(step * follow) + wait_cost(buyer, seller.ready_min)
                    loss = cost - saving - min(0, middle - follow)
                    offers.append((loss, seller.ready_min, seller.ticket, seller))
            if offers and min(offers)[0] < 0:
                taken[min(offers)[3]].append(buyer)
        return taken

    def market_of(self, plan):
        steps = {d.leader: Fraction(d.price_step) for d in plan.departures if d.is_platoon}
        return steps, [s.trip for d in plan.departures for s in d.seats if s.role != "leader"]

    def market_regrets(self, plan):
        steps, buyers = self.market_of(plan)

        def earning(seller, step):
            members = [seller, *self.followers(steps | {seller: step}, buyers)[seller]]
            return sum(self.amounts(members, seller, step)[seller.id][:2])

        for seller, step in steps.items():
            best = max(earning(seller, Fraction(each)) for each in self.terms.price_steps)
            yield best - earning(seller, step)

    def finding(self, plan):
        """The largest regret, and whether the plan is an equilibrium."""
        if self.model == "stable":
            nets = {seat.trip: seat.net for each in plan.departures for seat in each.seats}
            gains = [(0, 0)] + [
                (value - sum(map(nets.get, members)), len(members))
                for members, value in self.platoons(nets)
            ]
            return max(gains)[0], all(gain <= trucks for gain, trucks in gains)
        groups = [(each.time_min, list(each.trips)) for each in plan.departures]
        regrets = self.market_regrets(plan) if self.model == "market" else self.regrets(groups)
        regret = max(regrets, default=0)
        return regret, regret <= NO_GAIN
