"""How layouts do under each case, against the best layout for that case alone."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from flp.analysis.appraisal import reported_cost, saving_share
from flp.engines.workers import Workers
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.settings import Settings
from flp.solve import solve_on


@dataclass(frozen=True)
class CaseCost:
    """Under a horizon, `cost` holds the charges for the layout's moves."""

    layout: Layout
    cost: float
    regret: float | None = (
        0.0  # the share by which it costs more than the case's own best, where that has one
    )


def case_problems(problem: Problem) -> dict[str, Problem]:
    """The problem as it would be if each case came true."""
    if (forecast := problem.forecast) is None:
        return {}
    return {
        case: replace(problem, weights=forecast.weights(case), forecast=forecast.alone(case))
        for case in forecast.cases
    }


def solve_cases(workers: Workers, problem: Problem, settings: Settings) -> Iterator[tuple[str, Layout]]:
    for case, alone in case_problems(problem).items():
        if not workers.cancelled:
            yield case, solve_on(workers, alone, settings, lambda *_: None).layout


def case_costs(
    problem: Problem, layouts: Mapping[str, Layout], solved: Mapping[str, Layout], max_moves: int | None
) -> tuple[dict[str, dict[str, CaseCost]], dict[str, CaseCost]]:
    """Each layout under each case; and each case's own best, among those solved and any allowed rival."""
    most = len(problem.names) if max_moves is None else max_moves
    rivals = [
        each for each in layouts.values() if len(problem.moved(each)) <= most and not problem.faults(each)
    ]
    table: dict[str, dict[str, CaseCost]] = {name: {} for name in layouts}
    bests = {}
    for case, alone in case_problems(problem).items():
        best = min([*rivals, *solved.values()], key=alone.objective)
        bests[case] = CaseCost(best, _with_charges(alone, best))
        for name, layout in layouts.items():
            cost = _with_charges(alone, layout)
            saving = saving_share(alone, bests[case].cost, cost)
            table[name][case] = CaseCost(layout, cost, None if saving is None else -saving)
    return table, bests


def _with_charges(problem: Problem, layout: Layout) -> float:
    return reported_cost(problem, layout) + problem.charge(layout) / problem.flow_scale
