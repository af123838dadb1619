"""Plans under the metric `travel`, on one core. `checking` judges every plan.

    python -m benchmarks.travel fabrication|plants|large|outpatients|floors|buildings|laid

The searches were tuned on generated problems with seeds below 100, and on the two samples. They had not met
the other problems here.
"""

import argparse
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from statistics import median

import flp
from benchmarks.buildings import building
from benchmarks.checking import checked_cost, waste_share
from benchmarks.common import peak_megabytes, print_table
from benchmarks.halls import hall
from benchmarks.plans import SEEDS, first_plan_seconds, solved
from benchmarks.plants import plant
from flp.analysis.circulation import circulation

Rows = Iterator[tuple[object, ...]]
SPREAD = "Best", "Median", "Worst", "Worst over best"


def spread(results: list[flp.Result]) -> tuple[str, ...]:
    costs = [result.cost for result in results]
    figures = [f"{cost:,.0f}" for cost in (min(costs), median(costs), max(costs))]
    return *figures, f"{max(costs) / min(costs) - 1:.1%}"


def fabrication() -> Rows:
    problem = flp.load("fabrication")
    yield "Five seeds of 10 s", "Today", "First valid plan, worst seed", *SPREAD
    first = first_plan_seconds(problem)
    yield "fabrication", f"{problem.current_cost:,.2f}", f"{first:.1f} s", *spread(solved(problem, 10))


def plants() -> Rows:
    yield "Three seeds of 10 s", "First valid plan, worst seed", *SPREAD
    for label, problem in {
        "28 machines, roomy": plant(101, 28),
        "30 machines, tight": plant(102, 30, tight=True),
    }.items():
        yield label, f"{first_plan_seconds(problem):.1f} s", *spread(solved(problem, 10, SEEDS[:3]))


def large() -> Rows:
    yield "Two vehicles, one seed", "First valid plan", "Peak memory", "Scoring an edit"
    problem = plant(103, 200)
    result = flp.solve(problem, target=1e299, seconds=60, seed=SEEDS[0], workers=1)
    layout = result.layout
    name = next(name for name in layout if name not in problem.pins)
    [(x, y, width, length)] = layout[name]
    moved = flp.Layout({**layout, name: [(x + 0.5, y, width, length)]}, rotations=layout.rotations)
    began = time.perf_counter()
    problem.cost(moved)
    problem.faults(moved)
    scoring = time.perf_counter() - began
    megabytes = peak_megabytes()  # before the checker takes its own
    checked_cost(problem, result)
    yield "200 machines", f"{result.seconds:.1f} s", f"{megabytes:.0f} MB", f"{scoring:.2f} s"


def _rooms(problems: dict[str, flp.Problem], seconds: float, seeds: range) -> Rows:
    yield (
        f"{len(seeds)} seeds of {seconds:g} s",
        "First valid plan, worst seed",
        *SPREAD,
        "Most waste",
        "Longest dead end",
        "Fewest wishes met",
    )
    for label, problem in problems.items():
        results = solved(problem, seconds, seeds)
        layouts = [result.layout for result in results]
        waste = max(waste_share(problem, layout) for layout in layouts)
        dead_end = max(circulation(problem, layout).dead_end for layout in layouts)
        met = min(sum(wish.is_met for wish in problem.wishes(layout)) for layout in layouts)
        wishes = f"{met} of {len(problem.wishes(layouts[0]))}"
        first = first_plan_seconds(problem)
        yield label, f"{first:.1f} s", *spread(results), f"{waste:.1%}", f"{dead_end:.1f} m", wishes


def outpatients() -> Rows:
    problem = flp.load("outpatients")
    larger = replace(problem, areas={name: 1.15 * area for name, area in problem.areas.items()})
    return _rooms({"outpatients": problem, "With areas 15% larger": larger}, 10, SEEDS)


def floors() -> Rows:
    problems = {
        "24 rooms in a box": building(103, 24),
        "24 rooms, some in suites": building(104, 24, suites=True, fill=0.62),
        "30 rooms in an L": building(105, 30, outline="L"),
    }
    return _rooms(problems, 10, SEEDS)


def buildings() -> Rows:
    problems = {
        "80 rooms in an L": building(101, 80, outline="L"),
        "80 rooms in a U": building(102, 80, outline="U"),
    }
    return _rooms(problems, 15, SEEDS[:2])


def laid() -> Rows:
    yield "Five seeds of 3 s, over the best of these and a run of 20 s", "Median", "Worst"
    for label, problem in {
        "18 machines, aisles": hall(101, 18, 0.3, clearance=0.8, aisle_width=3),
        "24 machines, aisles": hall(102, 24, 0.35, clearance=0.8, columns=6, aisle_width=2.5),
        "18 machines, travel": hall(101, 18, 0.3, clearance=0.8, aisle_width=3, metric="travel"),
        "24 machines with fronts, travel": plant(104, 24, aisles="laid"),
    }.items():
        costs = [result.cost for result in solved(problem, 3)]
        best = min(*costs, solved(problem, 20, range(106, 107))[0].cost)
        yield label, f"{median(costs) / best - 1:.1%}", f"{max(costs) / best - 1:.1%}"


TABLES: dict[str, Callable[[], Rows]] = {
    table.__name__: table for table in (fabrication, plants, large, outpatients, floors, buildings, laid)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("tables", nargs="+", choices=TABLES)
    for chosen in parser.parse_args().tables:
        rows = TABLES[chosen]()
        print_table(next(rows), rows)
