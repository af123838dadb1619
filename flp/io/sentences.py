"""What a problem and a result amount to, in words. The pages, the report and the command line share them."""

import math
from collections.abc import Mapping
from typing import Any

from flp.charts.style import number
from flp.model.floor import AISLE, BLOCKED, GridFloor
from flp.model.likeness import moved
from flp.model.problem import Layout, Problem
from flp.model.settings import LABELS, Settings
from flp.solve import Result
from flp.study.statistics import Costs, summarise


def counted(count: int, one: str, several: str = "") -> str:
    return f"{count:,} {one if count == 1 else several or one + 's'}"


def floor_in_words(problem: Problem) -> str:
    floor, spare = problem.floor, len(problem.floor.places) - sum(problem.sizes)
    if not isinstance(floor, GridFloor):
        return f"{counted(len(floor.places), 'named place')} with a table of distances, {spare:,} to spare"
    parts = [f"{counted(floor.shape[0], 'row')} of {counted(floor.shape[1], 'cell')}"]
    if floor.unit or floor.cell_size != 1:
        parts.append(f"each {number(floor.cell_size)} {floor.unit}".rstrip() + " wide")
    parts += [
        f"{count:,} {label}"
        for kind, label in ((BLOCKED, "blocked"), (AISLE, "of aisle"))
        if (count := int((floor.grid == kind).sum()))
    ]
    metric = {
        "minkowski": f"Minkowski (r = {floor.power:g})",
        "euclidean": "Euclidean",
        "chebyshev": "Chebyshev",
    }
    return ", ".join([*parts, f"{spare:,} to spare", f"{metric.get(floor.metric, floor.metric)} distance"])


def saving(today: float, cost: float) -> float:
    return (today - cost) / abs(today) if today else 0.0 if cost == today else math.nan


def layout_in_words(problem: Problem, layout: Layout) -> str:
    cost, today = problem.cost(layout), problem.current_cost
    if today is None:
        return f"This layout costs {number(cost)}."
    if not (moves := len(moved(problem.current, layout))):
        return f"This is today's layout, at a cost of {number(cost)}."
    share = abs(saving(today, cost))
    by = f"{share:.1%}" if math.isfinite(share) else number(abs(today - cost))
    change = "the same as" if cost == today else f"{by} {'less' if cost < today else 'more'} than"
    moving = f"{moves:,} of {counted(len(problem.names), 'facility', 'facilities')}"
    return f"This layout costs {number(cost)}, {change} today's {number(today)}, and moves {moving}."


def quality_in_words(result: Result) -> str:
    """Optimal only with a proof; otherwise, what speaks for the layout."""
    if result.proof:
        return f"Optimal: proved by {result.proof}."
    noun = "independent searches" if result.settings.method == "auto" else "runs"
    parts = [
        f"Best found, not proved optimal: {result.agreed} of {len(result.costs)} {noun} reached this cost."
    ]
    if result.lower_bound is not None:
        parts.append(f"No layout can cost less than {number(result.lower_bound)}.")
    if result.stopped == "cancelled":
        parts.append("The search was cancelled.")
    return " ".join(parts)


def summary_in_words(costs: Costs) -> str:
    summary = summarise(costs)
    return f"best {number(summary.best)}, mean {number(summary.mean)} ± {number(summary.error)}"


def parameters_in_words(parameters: Mapping[str, Any]) -> str:
    def written(name: str, value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if name in ("step", "buffer"):
            return f"{100 * value:.4g}%"
        return value if isinstance(value, str) else f"{value:,g}"

    return ", ".join(f"{LABELS[name]} {written(name, value)}" for name, value in parameters.items())


def solve_flags(settings: Settings) -> str:
    """The flags of `flp solve` for these settings, apart from the parameters that a project file carries."""
    chosen = {
        name: getattr(settings, name) for name in ("method", "start", "runs", "seconds", "target", "seed")
    }
    return " ".join(f"--{name} {value}" for name, value in chosen.items() if value is not None)
