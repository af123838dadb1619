"""The default solver on the samples and at the size limit, its use of two cores, and its vector code.

python -m benchmarks.solver
python -m benchmarks.solver --roomy           only the floors with spare places
python -m benchmarks.solver --against PATH    CPU time against another checkout
"""

import argparse
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median

import numba
import numpy as np

import flp
from benchmarks import against
from benchmarks.common import numbered, peak_megabytes, print_table, shuffled_grid
from benchmarks.generated import routed, scattered
from flp.samples import FAMILIES, sample
from flp.search.qap.memetic.evolution import evolve


def samples() -> Iterator[list[str]]:
    for name in ("kazerooni-24", *FAMILIES):
        problem, best = sample(name).problem, sample(name).reference_cost
        results = [flp.solve(problem, seconds=2, target=best, seed=seed, workers=1) for seed in range(10)]
        times = [1000 * result.seconds for result in results]
        reached = sum(result.cost <= best for result in results)
        yield [name, f"{reached}/10", f"{median(times):.0f} ms", f"{max(times):.0f} ms"]


def largest() -> str:
    problem, optimum = shuffled_grid(25, 40)
    results = [flp.solve(problem, seconds=10, seed=seed, workers=1) for seed in range(10)]
    gap, seconds = median(r.cost / optimum - 1 for r in results), median(r.seconds for r in results)
    return (
        f"1,000 facilities: {gap:.1%} above the optimum after {seconds:.1f} s, at {peak_megabytes():.0f} MB"
    )


def roomy(seeds: range = range(10, 13)) -> Iterator[list[str]]:
    """The median cost after 3 s on one worker, over that on a floor with no spare place."""
    rng, grid = np.random.default_rng(18), flp.GridFloor.rectangle
    cases = [
        ("25 × 40 mesh", shuffled_grid(25, 40, 1)[0], [(30, 40), (40, 30), (50, 50)]),
        ("17 × 17 mesh", shuffled_grid(17, 17, 1)[0], [(18, 19), (45, 45)]),
        ("6 × 38 mesh", shuffled_grid(6, 38, 1)[0], [(40, 25)]),
        ("144 sparse", numbered(scattered(144, 0.02, rng), grid(12, 12)), [(14, 16), (50, 50)]),
        ("400 routed", numbered(routed(400, rng), grid(20, 20)), [(22, 24), (50, 50)]),
        ("225 dense", numbered(scattered(225, 0.4, rng), grid(15, 15)), [(45, 45)]),
    ]

    def cost(problem: flp.Problem) -> float:
        return median(flp.solve(problem, seconds=3, seed=seed, workers=1).cost for seed in seeds)

    for name, problem, shapes in cases:
        tight = cost(problem)
        for rows, columns in shapes:
            change = cost(replace(problem, floor=grid(rows, columns))) / tight - 1
            yield [name, f"{tight:,.0f}", f"{rows} × {columns}", f"{change:+.1%}"]


def scaling() -> str:
    """Progress is reported once for each step of a search, and a step is a fixed amount of work."""
    problem = numbered(np.random.default_rng(0).integers(0, 9, (100, 100)), flp.GridFloor.rectangle(10, 10))

    def steps(workers: int) -> int:
        reports = []
        flp.solve(problem, seconds=2, workers=workers, progress=lambda *report: reports.append(report))
        return len(reports)

    ratios = [steps(2) / steps(1) for _ in range(11)]
    return "Work in 2 s, two cores over one: least {:.2f}, median {:.2f}, most {:.2f}".format(
        *np.percentile(ratios, [0, 50, 100])
    )


def vector_instructions() -> str:
    """Compiled anew, since Numba keeps no assembly of cached code."""
    fresh = numba.njit(evolve.signatures[0], _nrt=False, error_model="numpy")(evolve.py_func)
    found = Counter(re.findall(r"\t(v[a-z]+)\d*ps\t.*[yz]mm", fresh.inspect_asm(fresh.signatures[0])))
    return f"Eight-lane instructions in the search's kernel: {dict(found.most_common())}"


def main() -> None:
    parser = argparse.ArgumentParser(description="The default solver.")
    parser.add_argument("--against", type=Path, metavar="PATH", help="compare CPU time with another checkout")
    parser.add_argument("--roomy", action="store_true", help="only the floors with spare places")
    arguments = parser.parse_args()
    if arguments.against:
        print_table(against.HEADER, against.compare(arguments.against))
        return
    if not arguments.roomy:
        print_table(["Sample", "Reached best", "Median time", "Worst"], samples())
        for measure in (largest, scaling, vector_instructions):
            print(f"\n{measure()}", flush=True)
    print_table(["Problem", "Cost on the tight floor", "Roomy floor", "Change"], roomy())


if __name__ == "__main__":
    main()
