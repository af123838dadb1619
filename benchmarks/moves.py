"""Limits on moves, on equal sizes, against the main search.

python -m benchmarks.moves

A charge on every move makes the main search settle on some number of them. Its layout is then the rival
for a search that is limited to that number, and shares no kernel with it.
"""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

import flp
from benchmarks.common import print_table
from benchmarks.generated import problems

CHARGES = (1.0, 0.5, 0.15)  # of today's cost for each facility


def with_today(problem: flp.Problem, seed: int) -> flp.Problem:
    pinned = {place for places in problem.pins.values() for place in places}
    places = [place for place in problem.floor.places if place not in pinned]
    order = np.random.default_rng(seed).permutation(len(places))
    free = [name for name in problem.names if name not in problem.pins]
    return replace(
        problem, current={**problem.pins, **{name: [places[k]] for name, k in zip(free, order, strict=False)}}
    )


def measure(name: str, problem: flp.Problem) -> Iterator[list[object]]:
    typical = abs(problem.current_cost) / len(problem.names)
    for share in CHARGES:
        needs = {each: {"move_cost": round(share * typical)} for each in problem.names}
        rival = flp.solve(replace(problem, needs=needs), horizon=1, workers=1)
        began = time.process_time()
        limited = flp.solve(problem, max_moves=len(rival.moved), workers=1)
        gap = (limited.cost - rival.cost) / abs(problem.current_cost)
        yield [
            name,
            len(rival.moved),
            f"{rival.seconds:.1f} s",
            f"{time.process_time() - began:.1f} s",
            f"{gap:+.2%}",
        ]


if __name__ == "__main__":
    print_table(
        ["Problem", "Moves", "With a charge", "With a limit", "Limit − charge, of today's cost"],
        (row for name, problem in problems() for row in measure(name, with_today(problem, 1))),
    )
