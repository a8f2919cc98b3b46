"""Every model on one roster, and what each company could get by itself."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from core.errors import Refusal
from core.models import MODELS, OPTIMAL_MODEL
from core.planner import make_plan
from core.plans import Departure, Plan
from core.terms import Terms
from core.trips import Trip
from core.watch import Watch


@dataclass(frozen=True)
class StandAlone:
    """The most that a company nets by platooning only its own trucks.

    If it is not `proven`, the search ran out of time, and the true figure may be higher.
    """

    net: int
    trucks: int
    proven: bool

    def beats(self, nets: Mapping[str, int]) -> list[str]:
        """Returns the models under which the company nets less than it would by itself.

        Rounding can explain a hundredth for each truck, so that much is ignored.
        """
        return [model for model, net in nets.items() if net < self.net - self.trucks]


@dataclass(frozen=True)
class Comparison:
    """Every model's plan, by the model's name, and each company's result by itself.

    The figures count only the free trips, though each plan also holds the fixed departures.
    """

    plans: Mapping[str, Plan]
    # Why a model has no plan.
    refusals: Mapping[str, str]
    stand_alone: Mapping[str, StandAlone]

    @property
    def optimum(self) -> int:
        """Returns the cooperative plan's net for the free trips, in hundredths."""
        return sum(each.net for each in self.plans[OPTIMAL_MODEL].free_departures)


def compare(
    trips: Sequence[Trip],
    terms: Terms,
    seed: int,
    watch: Watch,
    time_limit: Callable[[Watch], Watch] = lambda watch: watch,
    fixed: Sequence[Departure] = (),
) -> Comparison:
    """Plans the trips under every model, and then each company's trips by themselves.

    `time_limit` starts the clock anew for each model.
    """
    plans: dict[str, Plan] = {}
    refusals = {}
    # The optimum starts from the other plans, so that not even a time limit leaves it below one.
    order = sorted(MODELS, key=lambda name: (bool(MODELS[name].builds_on), name == OPTIMAL_MODEL))
    steps = len(order) + 1
    for done, name in enumerate(order):
        stage = time_limit(watch.stage(done / steps, (done + 1) / steps))
        try:
            plans[name] = make_plan(
                trips, terms, name, seed=seed, watch=stage, fixed=fixed, others=plans
            )
        except Refusal as refusal:
            refusals[name] = str(refusal)
    stand_alone = _stand_alone(trips, terms, time_limit(watch.stage(1 - 1 / steps, 1)))
    return Comparison(
        {name: plans[name] for name in MODELS if name in plans}, refusals, stand_alone
    )


def _stand_alone(trips: Sequence[Trip], terms: Terms, watch: Watch) -> dict[str, StandAlone]:
    """Plans each company's trucks by themselves, the smallest fleet first.

    A fleet may use twice its share of the time left, since most finish early.
    """
    fleets = defaultdict(list)
    for trip in trips:
        fleets[trip.company].append(trip)
    by_company = {}
    trucks_left = len(trips)
    for fleet, stage in watch.each(sorted(fleets.values(), key=len)):
        share = min(1, 2 * len(fleet) / trucks_left)
        plan = make_plan(fleet, terms, OPTIMAL_MODEL, watch=stage.with_time_share(share))
        net = sum(each.net for each in plan.departures)
        by_company[fleet[0].company] = StandAlone(net, len(fleet), proven=not plan.cut_short)
        trucks_left -= len(fleet)
    return by_company
