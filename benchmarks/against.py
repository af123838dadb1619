"""This checkout's solver against another's, in CPU time.

Each checkout runs in a process of its own, through the public API alone. They take turns at the same seeded
runs, so both meet the same load on the machine.
"""

import json
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

import flp

ROUNDS = 7
HEADER = ["Case", "Here, ms", "There, ms", "Ratio: median (least to most)", "Same costs"]

Case = tuple[str | dict[str, Any], dict[str, Any]]  # a sample or a problem's figures, and how to solve it


def cases() -> Iterator[tuple[str, Case]]:
    rng = np.random.default_rng(0)

    def flows(count: int, density: float) -> np.ndarray:
        return rng.integers(1, 10, (count, count)) * (rng.random((count, count)) < density)

    yield "nugent-30", ("nugent-30", {"runs": 8})
    yield "chan-tansri-9, with its proof", ("chan-tansri-9", {"runs": 8})
    yield "100 dense, 10 × 10", ({"weights": flows(100, 0.5), "shape": (10, 10)}, {"runs": 1})
    yield "60 sparse, 2 × 30", ({"weights": flows(60, 0.04), "shape": (2, 30)}, {"runs": 2})
    yield "40 on a table, by tabu search", ({"weights": flows(40, 1), "distances": flows(40, 1)}, {"runs": 3})
    yield "tompkins-7", ("tompkins-7", {"runs": 2})
    yield "furniture-plant", ("furniture-plant", {"runs": 1})
    yield "shop", ("shop", {"runs": 2})
    yield "pump-plant, along its aisles", ("pump-plant", {"runs": 2})
    areas = rng.integers(6, 30, 15).tolist()
    yield "15 blocks, roomy", ({"weights": flows(15, 0.2), "shape": (24, 24), "areas": areas}, {"runs": 1})
    for method in ("craft", "anneal"):
        yield f"nugent-30, {method}", ("nugent-30", {"method": method, "start": "random", "runs": 300})
        yield (
            f"furniture-plant, {method}",
            ("furniture-plant", {"method": method, "start": "random", "runs": 20}),
        )


def compare(other: Path) -> Iterator[list[str]]:
    with _worker(Path(__file__).parents[1]) as here, _worker(other) as there:
        for name, case in cases():
            rounds = []
            for seed in range(1 + ROUNDS):
                order = 1 if seed % 2 else -1
                rounds.append([_ask(worker, case, seed) for worker in (here, there)[::order]][::order])
            del rounds[0]  # it compiled
            ratios = [ours["seconds"] / theirs["seconds"] for ours, theirs in rounds]
            yield [
                name,
                *(f"{1000 * median(each[side]['seconds'] for each in rounds):.0f}" for side in (0, 1)),
                f"{median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})",
                "yes" if all(ours["costs"] == theirs["costs"] for ours, theirs in rounds) else "no",
            ]


def _worker(checkout: Path) -> "subprocess.Popen[bytes]":
    if not (checkout / "flp").is_dir():
        sys.exit(f"{checkout} is no checkout of flp.")
    environment = {**os.environ, "PYTHONPATH": str(checkout.resolve()), "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(
        [sys.executable, __file__], env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    )


def _ask(worker: "subprocess.Popen[bytes]", case: Case, seed: int) -> dict[str, Any]:
    assert worker.stdin and worker.stdout
    pickle.dump((*case, seed), worker.stdin)
    worker.stdin.flush()
    return json.loads(worker.stdout.readline())


def _problem(weights: np.ndarray, shape: Any = None, distances: Any = None, areas: Any = ()) -> flp.Problem:
    names = tuple(map(str, range(len(weights))))
    floor = flp.GridFloor.rectangle(*shape) if shape else flp.TableFloor(names, distances)
    return flp.Problem(names, weights, floor, areas=dict(zip(names, areas, strict=False)))


def _serve() -> None:
    while sys.stdin.buffer.peek(1):
        source, options, seed = pickle.load(sys.stdin.buffer)
        problem = flp.load(source) if isinstance(source, str) else _problem(**source)
        began = time.process_time()
        result = flp.solve(problem, seed=seed, workers=1, **options)
        print(json.dumps({"seconds": time.process_time() - began, "costs": result.costs}), flush=True)


if __name__ == "__main__":
    _serve()
