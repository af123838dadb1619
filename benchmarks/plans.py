"""Plans in real units, on one core. `checking` judges every plan.

    python -m benchmarks.plans shop|grids|large|halls|seeding|moves
    python -m benchmarks.plans areas|rows FOLDER

A FOLDER holds one JSON file for each instance; docs/benchmarks.md gives their keys and sources.
"""

import argparse
import itertools
import json
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

import flp
from benchmarks.checking import Check, checked_cost
from benchmarks.common import numbered, peak_megabytes, print_table
from benchmarks.halls import hall
from flp.engines.kinds import searcher_for
from flp.engines.workers import seconds_for

SEEDS = range(101, 106)  # none of which was used in tuning
RECORDS = Path(__file__).parent / "records"
MAIN_AISLE = {"Main aisle": (0, 10.5, 42, 3)}
Rows = Iterator[tuple[object, ...]]


def solved(problem: flp.Problem, seconds: float, seeds: range = SEEDS, **options: Any) -> list[flp.Result]:
    results = [flp.solve(problem, seconds=seconds, seed=seed, workers=1, **options) for seed in seeds]
    for result in results:
        checked_cost(problem, result)
    return sorted(results, key=lambda result: result.cost)


def gaps(results: list[flp.Result], reference: float, offset: float = 0) -> tuple[str, ...]:
    """The median, the best and the worst."""
    shares = [(result.cost - offset) / reference - 1 for result in results]
    return tuple(f"{share:z.2%}" for share in (median(shares), min(shares), max(shares)))


def weights_of(instance: dict[str, Any], count: int) -> np.ndarray:
    weights = np.zeros((count, count))
    for i, j, weight in instance["flows"]:
        weights[i, j] += weight
    return weights


def rooms_of(instance: dict[str, Any]) -> flp.Problem:
    count = len(instance["areas"])
    limits = zip(instance["max_aspect"] or [1e6] * count, instance["min_side"] or [0] * count, strict=True)
    return numbered(
        weights_of(instance, count),
        flp.PlanFloor.rectangle(instance["width"], instance["height"], metric=instance["metric"]),
        areas={f"F{k}": area for k, area in enumerate(instance["areas"])},
        needs={f"F{k}": {"max_aspect": aspect, "min_side": side} for k, (aspect, side) in enumerate(limits)},
    )


def areas(folder: Path) -> Rows:
    """A plan that beats the best known, and the one kept so far, is written to `records`."""
    yield "Instance", "Rooms", "Time", "Median gap", "Best", "Worst"
    instances = {path.stem: json.loads(path.read_text()) for path in folder.glob("*.json")}
    for name, instance in sorted(instances.items(), key=lambda pair: (len(pair[1]["areas"]), pair[0])):
        problem, known = rooms_of(instance), instance["best_known"]
        is_full = sum(instance["areas"]) > 0.99 * instance["width"] * instance["height"]
        count = len(problem.names)
        seconds = 2 if is_full and count <= 15 else 10
        if count >= 30:
            seconds = 60
        results = solved(problem, seconds)
        yield name, count, f"{seconds} s", *gaps(results, known)
        path = RECORDS / f"{name}.json"
        if results[0].cost < (json.loads(path.read_text())["cost"] if path.exists() else known * (1 - 1e-5)):
            places = ",\n  ".join(json.dumps(place) for (place,) in results[0].layout.values())
            costs = f'"cost": {results[0].cost}, "best_known": {known}'
            path.write_text(f'{{{costs}, "layout": [\n  {places}\n]}}\n')


def rows(folder: Path) -> Rows:
    """The two legs add a length of 1 to every flow, which the published costs leave out."""
    yield "Instance", "Machines", "Median gap", "Best", "Worst"
    instances = {path.stem: json.loads(path.read_text()) for path in folder.glob("*.json")}
    for name, instance in sorted(instances.items(), key=lambda pair: len(pair[1]["lengths"])):
        lengths, known = instance["lengths"], instance["best_known"]
        problem = numbered(
            weights := weights_of(instance, len(lengths)),
            flp.PlanFloor.rectangle(sum(lengths), 3, aisles=[(0, 1, sum(lengths), 1)]),
            footprints={f"F{k}": (length, 1) for k, length in enumerate(lengths)},
            needs={f"F{k}": {"rotate": False} for k in range(len(lengths))},
        )
        results = solved(problem, 10, target=(known + weights.sum()) * (1 + 1e-9))
        yield name, len(lengths), *gaps(results, known, weights.sum())


def with_floor(name: str, **changes: Any) -> flp.Problem:
    problem = flp.load(name)
    return replace(problem, floor=replace(problem.floor, metric="", **changes))


def first_plan_seconds(problem: flp.Problem) -> float:
    """The worst of the seeds. Without today's layout, which may be valid itself."""
    unplaced = replace(problem, current={})
    return max(result.seconds for result in solved(unplaced, 60, target=1e299))


def shop() -> Rows:
    yield "Problem", "Today", "First valid plan", "Median after 5 s", "Worst over best"
    for label, problem in {
        "The shop": with_floor("shop"),
        "With its drawn aisle": with_floor("shop", aisles=MAIN_AISLE),
        "With laid aisles of 3 m": with_floor("shop", aisle_width=3),
        "The clinic with a corridor of 1.5 m": with_floor("clinic", aisle_width=1.5),
    }.items():
        costs = [result.cost for result in solved(problem, 5)]
        today = f"{problem.current_cost:,.0f}" if problem.current_cost else ""
        spread = (costs[-1] - costs[0]) / abs(costs[0])
        yield label, today, f"{first_plan_seconds(problem):.2f} s", f"{median(costs):,.0f}", f"{spread:.1%}"


def grids() -> Rows:
    yield "Unit machines, 2 s", "Median gap to the equal-size solver", "Best", "Worst"
    for name, cells in (
        ("nugent-30", ("......",) * 5),
        ("nugent-30", ("#......", ".......", "..#.#..", ".......", "##.....")),
        ("kazerooni-24", ("....##", "....##", ".#....", "......", "#.....")),
    ):
        grid = replace(flp.load(name), floor=flp.GridFloor(cells))
        blocked = [(x, y, 1, 1) for y, row in enumerate(cells) for x, cell in enumerate(row) if cell == "#"]
        floor = flp.PlanFloor.rectangle(len(cells[0]), len(cells), obstacles=blocked)
        plan = replace(grid, floor=floor, footprints=dict.fromkeys(grid.names, (1, 1)))
        label = f"{name} on {len(cells[0])} × {len(cells)}, {len(blocked)} cells blocked"
        yield label, *gaps(solved(plan, 2), flp.solve(grid, seconds=2).cost)


def large() -> Rows:
    yield "Problem", "First valid plan, worst seed", "Peak memory so far"
    for label, problem in {
        "100 machines on 10 aisles": hall(21, 100, 0.3, ribs=9, clearance=0.8),
        "200 machines among 60 columns": hall(22, 200, 0.5, columns=60, clearance=1),
        "600 machines among 5,000 columns": hall(23, 600, 0.03, columns=5000, clearance=0.5),
    }.items():
        yield label, f"{first_plan_seconds(problem):.1f} s", f"{peak_megabytes():.0f} MB"


FRESH_HALLS = {
    "25 machines, 12 columns, 40%": lambda: hall(31, 25, 0.4, columns=12, clearance=1),
    "30 mixed in an L, doors and zones, 60%": lambda: hall(32, 30, 0.6, shape="L", rooms=0.4, needs=True),
    "20 mixed in an L, 80%": lambda: hall(33, 20, 0.8, shape="L", rooms=0.5),
    "20 machines, 90%": lambda: hall(34, 20, 0.9),
    "25 mixed in an L, 96%": lambda: hall(35, 25, 0.96, shape="L", rooms=0.8),
    "18 rooms, 100%": lambda: hall(36, 18, 1, rooms=1),
    "12 mixed, 100%": lambda: hall(37, 12, 1, rooms=0.7),
    "30 machines on 3 aisles": lambda: hall(38, 30, 0.35, ribs=2, clearance=0.8, columns=6),
}  # fmt: skip


def halls() -> Rows:
    yield "Hall, and how full", "Median gap after 3 s", "Best", "Worst"
    for label, make in FRESH_HALLS.items():
        problem = make()
        try:
            results = solved(problem, 3, SEEDS[:3])
        except flp.InputError:
            yield label, "A seed found no valid plan", "", ""
            continue
        yield label, *gaps(results, min(results[0].cost, solved(problem, 15, SEEDS[3:4])[0].cost))


def seeding() -> Rows:
    yield "Mean cost of 20 searches from a Links plot, over that from a random scatter", "Difference"
    problems = {"The shop": flp.load("shop"), "100 machines": hall(24, 100, 0.5, clearance=1)}
    for label, problem in (problems | {name: make() for name, make in list(FRESH_HALLS.items())[:2]}).items():
        links, random = (
            np.array(flp.solve(problem, start=start, runs=20).costs) for start in ("links", "random")
        )
        margin = 2 * math.hypot(links.std(ddof=1), random.std(ddof=1)) / math.sqrt(len(links))
        yield label, f"{links.mean() / random.mean() - 1:+.1%} ± {margin / random.mean():.1%}"


def lattice_optima(problem: flp.Problem, pitch: float = 0.25) -> tuple[float, float]:
    """The least cost with one and with two machines moved, to any points of a lattice, either way round.

    For a rectangular hall with rectilinear distance and one clearance for all.
    """
    floor: Any = problem.floor
    [clearance], count = {needs.clearance for needs in problem.needs.values()}, len(problem.names)
    today = np.array([problem.current[name][0] for name in problem.names])
    middles, links = today[:, :2] + today[:, 2:] / 2, problem.links
    lattice = np.array(list(itertools.product(*(np.arange(0, side, pitch) for side in floor.sides))))

    def spots(i: int, others: list[int]) -> tuple[np.ndarray, np.ndarray]:
        """Free boxes, as centres and half sides, cheapest first; and what each costs against the others."""
        boxes = np.vstack(
            [
                np.hstack([lattice + half, np.tile(half, (len(lattice), 1))])
                for half in (today[i, 2:] / 2, today[i, :1:-1] / 2)
            ]
        )
        free = (
            (boxes[:, :2] - boxes[:, 2:] >= clearance)
            & (boxes[:, :2] + boxes[:, 2:] <= np.subtract(floor.sides, clearance))
        ).all(axis=1)
        blockers = [
            (place, clearance) for place in (*today[others], *(part.place for part in floor.obstacles))
        ]
        for place, gap in [*blockers, *((part.place, 0) for part in floor.doors)]:
            half = np.array(place[2:]) / 2
            free &= (np.abs(boxes[:, :2] - place[:2] - half) - boxes[:, 2:] - half).max(axis=1) >= gap - 1e-9
        costs = np.abs(boxes[free, None, :2] - middles[others]).sum(axis=2) @ links[i, others]
        return boxes[free][costs.argsort()], np.sort(costs)

    def among(kept: list[int]) -> float:
        return float(
            (links[np.ix_(kept, kept)] * np.abs(middles[kept, None] - middles[kept]).sum(axis=2)).sum() / 2
        )

    def without(*movers: int) -> list[int]:
        return [k for k in range(count) if k not in movers]

    two = one = min(among(without(i)) + spots(i, without(i))[1].min(initial=np.inf) for i in range(count))
    for i, j in itertools.combinations(range(count), 2):
        (firsts, first_costs), (seconds, second_costs) = spots(i, without(i, j)), spots(j, without(i, j))
        for box, cost in zip(firsts, first_costs + among(without(i, j)), strict=True):
            if not (near := np.searchsorted(second_costs, two - cost)):
                break
            apart = np.abs(seconds[:near, :2] - box[:2])
            fits = (apart - seconds[:near, 2:] - box[2:]).max(axis=1) >= clearance - 1e-9
            two = (cost + second_costs[:near] + links[i, j] * apart.sum(axis=1))[fits].min(initial=two)
    return one, two


def moves() -> Rows:
    problem, tables = flp.load("shop"), []
    flp.solve(problem, runs=1)

    def search(seed: int) -> None:
        searcher = searcher_for(problem)
        *_, last = searcher.limited_moves(8, np.random.default_rng(seed))
        layouts = {count: searcher.layout(solution) for count, solution in last.items()}
        for count, layout in layouts.items():
            assert len(problem.moved(layout)) == count
            assert not Check(problem, layout).breaches()
        tables.append({count: Check(problem, layout).cost() for count, layout in layouts.items()})

    seconds = median(seconds_for(lambda seed=seed: search(seed)) for seed in SEEDS)
    yield (
        f"Moves, at most; {seconds:.1f} s for all",
        "Median saving",
        "Least",
        "Every machine and pair on a lattice of 0.25 m",
    )
    lattice = dict(enumerate(lattice_optima(problem), start=1))
    for limit in range(1, 9):
        savings = [
            1 - min(c for k, c in table.items() if k <= limit) / problem.current_cost for table in tables
        ]
        exact = f"{1 - lattice[limit] / problem.current_cost:.2%}" if limit in lattice else ""
        yield limit, f"{median(savings):.2%}", f"{min(savings):.2%}", exact


TABLES: dict[str, Callable[..., Rows]] = {
    table.__name__: table for table in (areas, rows, shop, grids, large, halls, seeding, moves)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("table", choices=TABLES)
    parser.add_argument("folder", nargs="?", type=Path)
    arguments = parser.parse_args()
    if (arguments.table in ("areas", "rows")) != (arguments.folder is not None):
        parser.error("areas and rows take a folder, and the others none")
    lines = TABLES[arguments.table](*filter(None, [arguments.folder]))
    print_table(list(map(str, next(lines))), lines)
