"""The default solver on a folder of QAPLIB files, beside SciPy's restarted FAQ at equal time.

    python -m benchmarks.qaplib FOLDER [--only nug30,tai50b] [--seconds 2] [--seeds 10]

The best known cost comes from best_known.csv (columns name, best_known) or NAME.sln in the folder.
One worker. Each cost is recomputed from the file's two matrices and the permutation that flp writes.
"""

import argparse
import csv
import math
import time
from pathlib import Path
from statistics import median

import numpy as np
from scipy.optimize import quadratic_assignment

import flp
from benchmarks.common import print_table
from flp.engines.workers import one_blas_thread
from flp.exports.sln import write_sln


def matrices(path: Path) -> np.ndarray:
    numbers = np.array(path.read_text().split(), dtype=np.int64)
    return numbers[-2 * numbers[0] ** 2 :].reshape(2, numbers[0], numbers[0])


def best_known(path: Path) -> float | None:
    if (table := path.with_name("best_known.csv")).exists():
        for row in csv.DictReader(table.read_text().splitlines()):
            if row["name"] == path.stem:
                return float(row["best_known"])
    solution = path.with_suffix(".sln")
    return float(solution.read_text().split()[1]) if solution.exists() else None


def cost_of(pair: np.ndarray, permutation: np.ndarray) -> int:
    return int((pair[0] * pair[1][np.ix_(permutation, permutation)]).sum())


def restarted_faq(pair: np.ndarray, seconds: float, seed: int) -> int:
    """The best cost of at least one call, however short the time."""
    rng, deadline, costs = np.random.default_rng(seed), time.perf_counter() + seconds, []
    with one_blas_thread():
        while not costs or time.perf_counter() < deadline:
            found = quadratic_assignment(*pair, options={"P0": "randomized", "rng": rng})
            costs.append(cost_of(pair, found.col_ind))
    return min(costs)


def measure(path: Path, best: float, seconds: float, seeds: int) -> list[object]:
    problem, pair = flp.load(path), matrices(path)
    times, gaps, rival_gaps = [], [], []
    for seed in range(seeds):
        result = flp.solve(problem, seconds=seconds, target=best, seed=seed, workers=1)
        cost = cost_of(pair, np.array(write_sln(problem, result.layout).split()[2:], dtype=int) - 1)
        if cost != result.cost:
            raise SystemExit(f"{path.stem}: flp reports {result.cost}, but its layout costs {cost}.")
        times.append(result.seconds if cost <= best else math.inf)
        gaps.append((cost - best) / (best or 1))
        rival_gaps.append((restarted_faq(pair, result.seconds, seed) - best) / (best or 1))
    typical = median(times)
    return [
        path.stem,
        f"{sum(map(math.isfinite, times))}/{seeds}",
        f"{1000 * typical:,.1f} ms" if math.isfinite(typical) else "",
        f"{median(gaps):.3%}",
        f"{median(rival_gaps):.2%}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", type=lambda names: names.split(","))
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--seeds", type=int, default=10)
    given = parser.parse_args()
    paths = [path for path in sorted(given.folder.glob("*.dat")) if not given.only or path.stem in given.only]
    print_table(
        ["Instance", "Reached best", "Median time", "Median gap", "SciPy FAQ, same time"],
        (
            measure(path, best, given.seconds, given.seeds)
            for path in paths
            if (best := best_known(path)) is not None
        ),
    )


if __name__ == "__main__":
    main()
