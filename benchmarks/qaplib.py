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
from statistics import geometric_mean, median

import numpy as np
from scipy.optimize import quadratic_assignment

import flp
from benchmarks.common import print_table
from flp.engines.workers import one_blas_thread
from flp.exports.sln import write_sln

# Median seconds to the best known cost of the fastest of five native solvers; see docs/benchmarks.md.
NATIVE = {
    "nug30": 0.02, "kra30a": 0.06, "ste36a": 0.29, "tho40": 7.2, "sko42": 0.10, "wil50": 0.80, "tai50b": 0.52,
    "sko64": 1.4,
}  # fmt: skip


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


def restarted_faq(pair: np.ndarray, seconds: float, seed: int) -> tuple[int, int]:
    """The best cost, and the calls made: at least one, however short the time."""
    rng, deadline, costs = np.random.default_rng(seed), time.perf_counter() + seconds, []
    with one_blas_thread():
        while not costs or time.perf_counter() < deadline:
            found = quadratic_assignment(*pair, options={"P0": "randomized", "rng": rng})
            costs.append(cost_of(pair, found.col_ind))
    return min(costs), len(costs)


def measure(path: Path, best: float, seconds: float, seeds: int, speedups: list[float]) -> list[object]:
    problem, pair = flp.load(path), matrices(path)
    times, gaps, rival_gaps = [], [], []
    for seed in range(seeds):
        result = flp.solve(problem, seconds=seconds, target=best, seed=seed, workers=1)
        cost = cost_of(pair, np.array(write_sln(problem, result.layout).split()[2:], dtype=int) - 1)
        if cost != result.cost:
            raise SystemExit(f"{path.stem}: flp reports {result.cost}, but its layout costs {cost}.")
        times.append(result.seconds if cost <= best else math.inf)
        gaps.append((cost - best) / (best or 1))
        rival_gaps.append((restarted_faq(pair, result.seconds, seed)[0] - best) / (best or 1))
    typical, native = median(times), NATIVE.get(path.stem)
    if native:
        speedups.append(native / min(typical, 1e9))
    return [
        path.stem,
        f"{sum(map(math.isfinite, times))}/{seeds}",
        f"{1000 * typical:,.1f} ms" if math.isfinite(typical) else "",
        f"{median(gaps):.3%}",
        f"{median(rival_gaps):.2%}",
        f"{native:g} s, {speedups[-1]:.1f}×" if native else "",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", type=lambda names: names.split(","))
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--seeds", type=int, default=10)
    given = parser.parse_args()
    paths = [path for path in sorted(given.folder.glob("*.dat")) if not given.only or path.stem in given.only]
    speedups: list[float] = []
    print_table(
        [
            "Instance",
            "Reached best",
            "Median time",
            "Median gap",
            "SciPy FAQ, same time",
            "Native time, speed-up",
        ],
        (
            measure(path, best, given.seconds, given.seeds, speedups)
            for path in paths
            if (best := best_known(path)) is not None
        ),
    )
    if speedups:
        print(f"\nGeometric mean speed-up over {len(speedups)} instances: {geometric_mean(speedups):.1f}×")
    if (yardstick := given.folder / "sko64.dat").exists():
        calls = restarted_faq(matrices(yardstick), 2, 0)[1]
        print(f"FAQ calls a second on sko64: {calls / 2:.0f} (55 where the native times were taken)")


if __name__ == "__main__":
    main()
