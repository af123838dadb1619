"""The solver for departments of different sizes, on one worker.

python -m benchmarks.blocks                      the default solver against CRAFT
python -m benchmarks.blocks --representations    sweep curves, bays, slicing trees and boxes
"""

import argparse
import math
import sys
from collections.abc import Iterator

import numba
import numpy as np

import flp
from benchmarks.common import peak_megabytes, print_table
from flp.model.arrays import Floats, Ints
from flp.model.grid.block_rules import block_faults
from flp.model.grid.floor import GridFloor
from flp.model.owners import EMPTY, Owners, encode, owners_cost
from flp.model.problem import Problem
from flp.samples import load_sample
from flp.search.cells.instance import Instance
from flp.search.cells.network import Network, link_cost
from flp.search.cells.objective import flow_objective
from flp.search.cells.outline import Constraints, assess_outline, set_centroid
from flp.search.cells.packing import Packing
from flp.search.cells.segments import SEGMENT, Records, append_segment
from flp.search.cells.slicing import Slicing

SEEDS = range(5)
MOVES = 100_000
SPARE_PIECES = 4


def plant_35(fill: float) -> Problem:
    """35 departments of 1 to 20 times the smallest on 50 × 50 cells, each linked to about five others."""
    rng = np.random.default_rng(35)
    shares = np.linspace(1, 20, 35)
    sizes = np.diff(np.round(2500 * fill * np.cumsum([0, *shares]) / shares.sum()))
    names = tuple(f"D{number + 1}" for number in range(35))
    weights = np.triu(rng.integers(1, 50, (35, 35)) * (rng.random((35, 35)) < 1 / 7), 1)
    areas = dict(zip(names, sizes.tolist(), strict=True))
    return Problem(names, weights.astype(float), GridFloor.rectangle(50, 50), areas=areas)


def solver_rows() -> Iterator[list[object]]:
    cases = [
        ("tompkins-7", load_sample("tompkins-7"), 2, 5),
        ("furniture-plant", load_sample("furniture-plant"), 2, 5),
        ("35 departments, 90% full", plant_35(0.9), 10, 3),
        ("35 departments, full", plant_35(1), 10, 3),
    ]
    for name, problem, seconds, seeds in cases:
        results = [flp.solve(problem, seconds=seconds, seed=seed, workers=1) for seed in range(seeds)]
        crafts = [
            flp.solve(problem, method="craft", start=start, segments=20, workers=1)
            for start in ("random", "rotlinks")
        ]
        for result in [*results, *crafts]:
            if breaches := block_faults(problem, encode(problem, result.layout)):
                sys.exit(f"{name}: {breaches[0]}")
        spread = np.quantile([result.cost for result in results], (0, 0.5, 1))
        costs = [*spread, *(craft.cost for craft in crafts)]
        yield [name, seconds, seeds, *(f"{cost:,.0f}" for cost in costs), f"{peak_megabytes():.0f}"]


def representation_rows() -> Iterator[list[object]]:
    """The median cost of the valid segments, each with the same number of moves, and how many were valid."""
    cases = {
        "tompkins-7": load_sample("tompkins-7"),
        "furniture-plant": load_sample("furniture-plant"),
        "35 departments, 90% full": plant_35(0.9),
        "35 departments, full": plant_35(1),
    }
    for name, problem in cases.items():
        instance, cells = Instance.whole(problem), []
        for method in ("sweep", "bays", "slicing", "boxes"):
            plans = [anneal_with(method, instance, seed) for seed in SEEDS]
            costs = [owners_cost(problem, plan) for plan in plans if not block_faults(problem, plan)]
            cells.append(f"{np.median(costs):,.0f} ({len(costs)})" if costs else "none valid")
        yield [name, *cells]


def anneal_with(method: str, instance: Instance, seed: int) -> Owners:
    rng, objective = np.random.default_rng(seed), flow_objective(instance)
    if method in ("slicing", "boxes"):
        representation = Slicing(instance) if method == "slicing" else Packing(instance)
        chain = representation.chain(representation.construct(instance.scattered(rng), rng), objective, rng)
        return chain.run(representation.cooling, MOVES * representation.move_work(objective)).owners()
    spare = np.array_split(np.arange(instance.open.sum() - instance.sizes.sum()), SPARE_PIECES)
    sizes = np.array([*instance.sizes, *map(len, spare)])
    widths = [1] if method == "bays" else range(2, math.ceil(2 * instance.side) + 1)
    curves = np.array(
        [sweep_curve(instance, width, vertical) for width in widths for vertical in (True, False)]
    )
    labels = anneal_order(
        instance.constraints,
        objective.network,
        objective.centroids.copy(),
        sizes,
        curves,
        method == "bays",
        rng,
    )
    return instance.owners(labels)


def sweep_curve(instance: Instance, width: int, vertical: bool) -> Ints:
    """The open cells as (row, column, position along the band), down one band and up the next."""
    cells = np.argwhere(instance.open)
    along, across = cells.T if vertical else cells.T[::-1]
    band = across // width
    order = np.lexsort((across, np.where(band % 2, -along, along), band))
    return np.column_stack([cells, along * instance.open.size + across])[order]


@numba.njit
def anneal_order(
    constraints: Constraints,
    network: Network,
    centroids: Records,
    sizes: Ints,
    curves: Ints,
    in_bays: bool,
    rng: np.random.Generator,
) -> Ints:
    """Anneal an order of the blocks, the curve that it follows, and where bays end."""
    count, blocks = len(sizes), len(constraints.rules)
    labels = np.full(constraints.cells.shape, EMPTY)
    best, segments = labels.copy(), np.empty(blocks * labels.size, SEGMENT)
    order, bay_ends, curve = rng.permutation(count), rng.random(count) < count**-0.5, 0
    cost, fault, least = np.inf, 0.0, np.inf
    for move in range(MOVES):
        temperature, penalty = 0.3 * 0.1 ** (move / MOVES), 0.12 * 100 ** ((move / MOVES) ** 2)
        new_order, new_ends, new_curve = order.copy(), bay_ends.copy(), curve
        one, other, kind = rng.integers(0, count), rng.integers(0, count), rng.random()
        low, high = min(one, other), max(one, other) + 1
        if kind < 0.03:
            new_curve = int(rng.integers(0, len(curves)))
        elif kind < 0.2 and in_bays:
            new_ends[one] = not bay_ends[one]
        elif kind < 0.6:
            new_order[one], new_order[other] = order[other], order[one]
        elif kind < 0.85:
            new_order[low:high] = np.roll(order[low:high], 1 if one < other else -1)
        else:
            new_order[low:high] = order[low:high][::-1]
        draw_order(labels, curves[new_curve], new_order, sizes, new_ends, in_bays)
        new_cost, new_fault = appraise(constraints, network, centroids, labels, segments)
        if new_fault == 0 and new_cost < least:
            least, best = new_cost, labels.copy()
        if new_cost - cost + penalty * (new_fault - fault) < -temperature * math.log(rng.random()):
            order, bay_ends, curve, cost, fault = new_order, new_ends, new_curve, new_cost, new_fault
    return best


@numba.njit
def draw_order(
    labels: Ints, curve: Ints, order: Ints, sizes: Ints, bay_ends: np.ndarray, in_bays: bool
) -> None:
    """Blocks take their cells along the curve; a bay takes its cells so, and is then divided across."""
    begin = first = 0
    for position in range(len(order)):
        if in_bays and not bay_ends[position] and position < len(order) - 1:
            continue
        members = order[first : position + 1]
        cells = curve[begin : begin + sizes[members].sum()]
        turn = np.argsort(cells[:, 2], kind="mergesort") if in_bays else np.arange(len(cells))
        for cell, member in zip(turn, np.repeat(members, sizes[members])):  # noqa: B905 (Numba has no `strict`)
            labels[cells[cell, 0], cells[cell, 1]] = member
        begin, first = begin + len(cells), position + 1


@numba.njit
def appraise(
    constraints: Constraints, network: Network, centroids: Records, labels: Ints, segments: Records
) -> Floats:
    """The cost and the fault of a drawn plan, by the solver's own rules."""
    blocks, (rows, columns) = len(constraints.rules), labels.shape
    ends = np.arange(blocks) * labels.size
    for row in range(rows):
        start = 0
        for column in range(1, columns + 1):
            if column == columns or labels[row, column] != labels[row, start]:
                block = labels[row, start]
                if 0 <= block < blocks:
                    ends[block] = append_segment(segments, ends[block], row, start, column)
                start = column
    totals = np.zeros(2)
    for block in range(blocks):
        totals[1] += assess_outline(constraints, segments, block * labels.size, ends[block], block)[0]
        set_centroid(
            constraints.cells,
            segments,
            block * labels.size,
            ends[block],
            len(network.steps) > 0,
            centroids[block],
        )
    for block in range(blocks):
        totals[0] += link_cost(network, centroids, block, network.onward[block])
    return totals


def main() -> None:
    parser = argparse.ArgumentParser(description="The solver for departments of different sizes.")
    parser.add_argument("--representations", action="store_true", help="compare them; takes some minutes")
    if parser.parse_args().representations:
        print_table(["Problem", "Sweep curves", "Bays", "Slicing trees", "Boxes"], representation_rows())
        return
    crafts = ["Best of 20 random + CRAFT", "Best of 20 RotLinks + CRAFT"]
    header = ["Problem", "Seconds", "Seeds", "Best", "Median", "Worst", *crafts, "Peak MB so far"]
    print_table(header, solver_rows())


if __name__ == "__main__":
    main()
