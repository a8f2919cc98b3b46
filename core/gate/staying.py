"""What each truck expects for itself if it stays, under a model in which trucks are selfish."""

from core.gate.outlook import FUTURES, PRESENT, Outlook
from core.gate.weighing import Weighing
from core.models.base import Model
from core.roads.parting_table import Worth

# A truck settles for this share of what it gets in the futures, which are planned with hindsight.
SETTLES_FOR = 0.8
# The market's few price steps seldom split a saving evenly, so there it counts on less.
SETTLES_FOR_IN_MARKET = 0.7
# A later departure with a lower weight is not counted on.
LEAST_WEIGHT = 1e-4


def worths_in_staying(outlook: Outlook, weighing: Weighing, model: Model) -> list[float]:
    """Returns a worth of at least zero, in hundredths, for each truck that is here.

    It follows from the truck's mean utility in the best of its departures in each future.
    """
    worth_among: Worth
    if model.uses_prices:
        worth_among, share = outlook.partings.mean_saving, SETTLES_FOR_IN_MARKET
    else:
        worth_among, share = model.worth_on_roads(outlook.partings), SETTLES_FOR
    candidates, here_count = weighing.candidates, outlook.here_count
    has_truck_here = ((candidates.slots >= 0) & (candidates.slots < here_count)).any(axis=1)
    is_counted = (candidates.scene != PRESENT) & has_truck_here & (weighing.weight > LEAST_WEIGHT)
    ranks, totals = outlook.rank.tolist(), [0.0] * here_count
    seen: set[tuple[int, int]] = set()
    for row in weighing.best_first(is_counted):
        scene, slots = int(candidates.scene[row]), candidates.slots_of(row)
        for slot in slots:
            if slot >= here_count or (scene, slot) in seen:
                continue
            seen.add((scene, slot))
            totals[slot] -= float(outlook.wait_cost[scene, slots[0], slot])
            if others := [ranks[scene][other] for other in slots if other != slot]:
                totals[slot] += worth_among(ranks[scene][slot], others)
    return [max(0.0, share * total / FUTURES) for total in totals]
