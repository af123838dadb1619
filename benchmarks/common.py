"""What the benchmarks share: generated problems, memory readings and tables."""

import resource
import sys
from collections.abc import Callable, Iterable, Sequence
from statistics import median

import numpy as np

import flp
from flp.engines.workers import seconds_for


def shuffled_grid(rows: int, columns: int, seed: int = 0) -> tuple[flp.Problem, int]:
    """Unit links between the neighbours of a grid, numbered at random, and the optimum: one for each link."""
    count = rows * columns
    number = np.random.default_rng(seed).permutation(count).reshape(rows, columns)
    weights = np.zeros((count, count))
    weights[number[:, :-1], number[:, 1:]] = weights[number[:-1], number[1:]] = 1
    return numbered(weights, flp.GridFloor.rectangle(rows, columns)), int(weights.sum())


def numbered(
    weights: np.ndarray, floor: flp.GridFloor | flp.TableFloor | flp.PlanFloor, **options: object
) -> flp.Problem:
    return flp.Problem(tuple(f"F{number}" for number in range(len(weights))), weights, floor, **options)


def timed(work: Callable[[], object], repeats: int = 3) -> float:
    """The median seconds."""
    return median(seconds_for(work) for _ in range(repeats))


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak / 1e3


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A Markdown table, row by row as the rows are measured."""
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
