"""The rules the slow, plain way, in exact fractions. Shares no code with the solvers."""

import math
from fractions import Fraction
from itertools import combinations, product

NO_GAIN = Fraction(1, 10_000)


def wait_cost(trip, time_min):
    paid_min = max(0, time_min - trip.ready_min - trip.free_wait_min)
    return math.floor(
        Fraction(trip.wait_cost_millionths_per_min * paid_min, 10_000) + Fraction(1, 2)
    )


def fits(trip, time_min):
    return trip.ready_min <= time_min <= trip.ready_min + trip.max_wait_min


def utility(model, trip, members, time_min):
    n = len(members)
    if n == 1:
        return -wait_cost(trip, time_min)
    if model in ("even-out", "spontaneous"):
        gain = Fraction(trip.leader_saving + (n - 1) * trip.follower_saving, n)
    elif model == "score":
        point = Fraction(trip.score_value) * 100
        leads = trip is min(members, key=lambda t: (t.score, t.ticket))
        gain = (
            trip.leader_saving + point * (n - 1) / n if leads else trip.follower_saving - point / n
        )
    else:
        leads = trip is min(members, key=lambda t: (t.follower_saving - t.leader_saving, t.ticket))
        gain = trip.leader_saving if leads else trip.follower_saving
    return gain - wait_cost(trip, time_min)


def total(model, groups):
    return sum(utility(model, t, members, time) for time, members in groups for t in members)


def regrets(model, groups, limit):
    """Each trip's largest gain by one move. `groups` are pairs of a time and trips."""
    for own_time, own in groups:
        for trip in own:
            rest = [t for t in own if t is not trip]
            targets = [(trip.ready_min, [])] + [
                (time, members)
                for time, members in groups
                if members is not own
                and members[0].route == trip.route
                and fits(trip, time)
                and (not limit or len(members) < limit)
            ]
            gains = [0]
            for time, members in targets:
                joined = [*members, trip]
                if model == "cooperative":
                    before = total(model, [(own_time, own), (time, members)])
                    gains.append(total(model, [(own_time, rest), (time, joined)]) - before)
                else:
                    before = utility(model, trip, own, own_time)
                    gains.append(utility(model, trip, joined, time) - before)
            yield max(gains)


def groups_of(plan):
    return [(each.time_min, list(each.trips)) for each in plan.departures]


def partitions(trips, limit):
    if not trips:
        yield []
        return
    first, *others = trips
    for size in range(min(limit or len(trips), len(trips))):
        for partners in combinations(others, size):
            members = [first, *partners]
            if all(fits(t, max(m.ready_min for m in members)) for t in members):
                rest = [t for t in others if not any(t is p for p in partners)]
                for more in partitions(rest, limit):
                    yield [members, *more]


def every_plan(trips, limit):
    """All plans for trips on one route."""
    times = sorted({trip.ready_min for trip in trips})
    for parts in partitions(list(trips), limit):
        choices = [
            [time for time in times if all(fits(t, time) for t in part)]
            if len(part) > 1
            else [part[0].ready_min]
            for part in parts
        ]
        for chosen in product(*choices):
            yield list(zip(chosen, parts, strict=True))


def optimum(trips, limit):
    return max(total("cooperative", groups) for groups in every_plan(trips, limit))


def best_equilibrium(model, trips, limit):
    """Its total utility, or None if there is no equilibrium."""
    ranked = sorted(((total(model, g), g) for g in every_plan(trips, limit)), key=lambda p: -p[0])
    for value, groups in ranked:
        if all(regret <= NO_GAIN for regret in regrets(model, groups, limit)):
            return value
    return None


def market_choices(sellers, prices, buyers, limit):
    """Each seller's followers, by the seller's id."""
    followers = {seller.id: [] for seller in sellers}
    for buyer in sorted(buyers, key=lambda t: (t.ready_min, t.ticket)):
        offers = [
            (
                prices[s.id] + wait_cost(buyer, s.ready_min) - buyer.follower_saving,
                s.ready_min,
                s.ticket,
                s.id,
            )
            for s in sellers
            if s.route == buyer.route
            and fits(buyer, s.ready_min)
            and (not limit or len(followers[s.id]) + 1 < limit)
        ]
        if offers and min(offers)[0] < 0:
            followers[min(offers)[3]].append(buyer.id)
    return followers


def market_of(plan):
    platoons = [each for each in plan.departures if len(each.seats) > 1]
    buyers = [s.trip for each in plan.departures for s in each.seats if s.role != "leader"]
    return (
        [p.seats[0].trip for p in platoons],
        {p.seats[0].trip.id: p.price for p in platoons},
        buyers,
    )


def market_regrets(plan):
    sellers, prices, buyers = market_of(plan)

    def earning(seller, price):
        chosen = market_choices(
            sellers, prices | {seller.id: price}, buyers, plan.terms.max_platoon
        )
        return len(chosen[seller.id]) and seller.leader_saving + len(chosen[seller.id]) * price

    for seller in sellers:
        grid = [
            math.floor(Fraction(step) * seller.route.follower_saving + Fraction(1, 2))
            for step in plan.terms.price_steps
        ]
        yield max(earning(seller, price) for price in grid) - earning(seller, prices[seller.id])


def possible_platoons(trips, limit):
    """Each with its net gain."""
    trips = sorted(trips, key=lambda trip: -trip.ready_min)
    for index, last in enumerate(trips):
        others = [
            t for t in trips[index + 1 :] if t.route == last.route and fits(t, last.ready_min)
        ]
        for size in range(1, min(limit or len(trips), len(others) + 1)):
            for partners in combinations(others, size):
                members = [last, *partners]
                yield members, total("cooperative", [(last.ready_min, members)])


def breakaway_gains(plan):
    """Each possible platoon's gain, and its number of trucks."""
    nets = {seat.trip: seat.net for each in plan.departures for seat in each.seats}
    for members, value in possible_platoons(nets, plan.terms.max_platoon):
        yield value - sum(nets[trip] for trip in members), len(members)


def finding(plan):
    """The largest regret, and whether the plan is an equilibrium."""
    if plan.model == "stable":
        gains = [(0, 0), *breakaway_gains(plan)]
        return max(gains)[0], all(gain <= trucks for gain, trucks in gains)
    regret = max(plan_regrets(plan), default=0)
    return regret, regret <= NO_GAIN


def plan_regrets(plan):
    if plan.model == "market":
        return market_regrets(plan)
    return regrets(plan.model, groups_of(plan), plan.terms.max_platoon)
