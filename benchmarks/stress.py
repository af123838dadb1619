"""The stress test: 1,000 trials of the proposal and twelve scenarios, with its heatmap.

python -m benchmarks.stress
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

import flp
from benchmarks.common import numbered, print_table, timed
from benchmarks.generated import scattered
from flp.charts.savings import savings_heatmap
from flp.model.forecast import Forecast, Stream
from flp.model.layout import Layout
from flp.study.stress import stress_test

LAYOUTS = 13


def problems(rng: np.random.Generator) -> Iterator[tuple[str, flp.Problem, list[Layout]]]:
    for count, density in ((100, 1.0), (1000, 0.02)):
        problem = numbered(scattered(count, density, rng), flp.GridFloor.rectangle(count // 10, 10))
        yield (
            f"{count:,} on a grid, {density:.0%} of pairs linked",
            problem,
            shuffled(problem, problem.floor.places, rng),
        )

    routes = [[f"F{k}" for k in rng.choice(100, 8, replace=False)] for _ in range(300)]
    streams = [
        (Stream(product=f"P{k}"), {a: {b: 10.0} for a, b in pairwise(r)}) for k, r in enumerate(routes)
    ]
    forecast = Forecast.of(streams, {})
    aisles = [(0, 10 * row + 5, 60, 3) for row in range(10)] + [(0, 0, 3, 100)]
    floor, sides = flp.PlanFloor.rectangle(60, 100, aisles=aisles), dict.fromkeys(forecast.names, (3, 3))
    problem = flp.Problem(forecast.names, forecast.weights(), floor, footprints=sides, forecast=forecast)
    places = [(5 * column + 5, 10 * row + 1, 3, 3) for row in range(10) for column in range(10)]
    yield "100 machines on 11 aisles, 300 products", problem, shuffled(problem, places, rng)


def shuffled(problem: flp.Problem, places: list, rng: np.random.Generator) -> list[Layout]:
    orders = (rng.permutation(len(places)) for _ in range(LAYOUTS + 1))
    return [{name: (places[k],) for name, k in zip(problem.names, order, strict=True)} for order in orders]


def measure(name: str, problem: flp.Problem, layouts: list[Layout]) -> list[str]:
    problem, rivals = (
        replace(problem, current=layouts[0]),
        {str(k): each for k, each in enumerate(layouts[1:])},
    )
    return [name, f"{timed(lambda: savings_heatmap(problem, stress_test(problem, rivals, 0.3, 0))):.2f} s"]


if __name__ == "__main__":
    print_table(["Problem", "Time"], (measure(*case) for case in problems(np.random.default_rng(0))))
