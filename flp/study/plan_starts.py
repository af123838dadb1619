"""Random against RotLinks starts on a plan in real units, under the Layout page's search."""

from dataclasses import dataclass, replace

from flp.engines.kinds import searcher_for
from flp.engines.workers import Workers
from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.model.settings import Settings
from flp.solve import solve_on
from flp.study.compare import Progress, ignore_progress

STARTS = ("random", "rotlinks")


@dataclass(frozen=True)
class PlanComparison:
    """The cost of each search, in the plan's own distances."""

    problem_key: str
    settings: Settings  # the seed, the searches from each start as `runs`, and the parameters of Links
    random_costs: tuple[float, ...] = ()
    rotlinks_costs: tuple[float, ...] = ()

    @property
    def inputs(self) -> object:
        """All that decides the outcome."""
        return self.problem_key, self.settings

    @property
    def all_costs(self) -> list[float]:
        return [*self.random_costs, *self.rotlinks_costs]


def compare_on_plan(
    workers: Workers, problem: Problem, settings: Settings, advanced: Progress = ignore_progress
) -> PlanComparison | None:
    """None if it was cancelled."""
    if not searcher_for(problem).follows_plots:
        raise InputError(
            "The start makes no difference on this plan: it is so full that the search uses no plot."
        )
    searches = settings.runs
    assert searches is not None
    costs: list[tuple[float, ...]] = []

    def report(cost: float, finished: int, best: object) -> None:
        advanced((len(costs) + finished / searches) / len(STARTS))

    for start in STARTS:
        result = solve_on(workers, problem, replace(settings, start=start), report)
        if workers.cancelled:
            return None
        if len(result.costs) < searches:
            raise InputError(
                f"Only {len(result.costs)} of {searches} searches from {start} starts found a layout, "
                "so the costs cannot be compared. The plan is too tight for such short searches."
            )
        costs.append(result.costs)
    return PlanComparison(problem.key, settings, *costs)
