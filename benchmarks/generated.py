"""The default solver on generated problems of the kinds that planners bring, against its own longer run.

python -m benchmarks.generated
"""

from collections.abc import Iterator
from statistics import median

import numpy as np

import flp
from benchmarks.common import numbered, print_table


def routed(count: int, rng: np.random.Generator) -> np.ndarray:
    """Products with skewed volumes, each visiting a few machines."""
    weights = np.zeros((count, count))
    for _ in range(count // 2):
        route = rng.choice(count, rng.integers(3, 8), replace=False)
        weights[route[:-1], route[1:]] += np.ceil(rng.lognormal(3, 1))
    return weights


def scattered(count: int, density: float, rng: np.random.Generator) -> np.ndarray:
    return rng.integers(1, 10, (count, count)) * (rng.random((count, count)) < density) * (1 - np.eye(count))


def campus(count: int, rng: np.random.Generator) -> flp.TableFloor:
    """Rooms in a few buildings that lie far apart."""
    rooms = rng.uniform(0, 600, (5, 2))[rng.integers(0, 5, count)] + rng.uniform(0, 40, (count, 2))
    return flp.TableFloor(
        tuple(map(str, range(count))), np.linalg.norm(rooms[:, None] - rooms, axis=2).round()
    )


def problems() -> Iterator[tuple[str, flp.Problem]]:
    rng, grid = np.random.default_rng(1), flp.GridFloor.rectangle
    walls = flp.GridFloor(
        ("........", ".##..#..", "........", "========", "...#....", "...#...."), metric="walking"
    )
    pins = {"F0": [(0, 0)], "F1": [(5, 7)]}
    signs = np.where(rng.random((36, 36)) < 0.15, -1, 1)
    yield "40 routed, 6 × 8, two pins", numbered(routed(40, rng), grid(6, 8), pins=pins)
    yield "32 routed, walking round walls", numbered(routed(32, rng), walls)
    yield "35 dense, Euclidean", numbered(scattered(35, 0.4, rng), grid(5, 7, metric="euclidean"))
    yield "36 with keep-apart weights", numbered(scattered(36, 0.2, rng) * signs, grid(6, 6))
    yield "36 routed, five buildings", numbered(routed(36, rng), campus(36, rng))
    names = tuple(map(str, range(40)))
    yield "40 with no pattern", numbered(scattered(40, 1, rng), flp.TableFloor(names, scattered(40, 1, rng)))
    yield "40 in a row", numbered(scattered(40, 0.1, rng), grid(1, 40))
    yield "100 routed, 10 × 12", numbered(routed(100, rng), grid(10, 12))
    yield "300 routed, 18 × 18", numbered(routed(300, rng), grid(18, 18))


def measure(name: str, problem: flp.Problem) -> list[object]:
    results = [flp.solve(problem, seed=seed) for seed in range(3)]
    best = min(flp.solve(problem, seconds=15, seed=99).cost, *(result.cost for result in results))
    gaps = [result.cost / best - 1 for result in results]
    return [name, f"{median(r.seconds for r in results):.1f} s", f"{median(gaps):.2%}", f"{max(gaps):.2%}"]


if __name__ == "__main__":
    print_table(
        ["Problem", "Stops after", "Median gap", "Worst gap"], (measure(*case) for case in problems())
    )
