"""Spontaneous: nobody waits. The baseline that shows what planning adds."""

from core.models.even_out import EvenOut
from core.solvers.spontaneous import deal
from core.solvers.task import Solution, Task
from core.watch import Watch


class Spontaneous(EvenOut):
    name = "spontaneous"
    title = "Spontaneous"
    has_methods = False
    waits = False

    def solve(self, task: Task, watch: Watch) -> Solution:
        limit = task.terms.max_platoon
        return Solution(
            [group for cluster, _ in watch.each(task.clusters) for group in deal(cluster, limit)]
        )
