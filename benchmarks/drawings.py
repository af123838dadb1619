"""Time to open DXF drawings, what they give, and whether the shop's machines can be laid out in them.

Run `python -m benchmarks.drawings FOLDER [SECONDS]`. With SECONDS, the shop is solved in each for so long.
"""

import sys
import time
from pathlib import Path
from statistics import median

import flp
from benchmarks.common import print_table
from flp.charts.plan import plan_svg
from flp.model.words import number

REPEATS = 3


def measure(path: Path, seconds: float | None) -> list[object]:
    wall, processor = [], []
    try:
        for _ in range(REPEATS):
            began = time.perf_counter(), time.process_time()
            problem = flp.load("shop", path)
            plan_svg(problem, problem.current)
            wall.append(time.perf_counter() - began[0])
            processor.append(time.process_time() - began[1])
    except flp.InputError as error:
        return [path.name, error]
    floor = problem.floor
    row: list[object] = [
        path.name,
        f"{' × '.join(map(number, floor.sides))} {floor.unit}",
        len(floor.obstacles),
    ]
    row += [f"{wall[0]:.2f}", f"{median(wall):.2f}", f"{median(processor):.2f}"]
    return [*row, solved(problem, seconds) if seconds else ""]


def solved(problem: flp.Problem, seconds: float) -> str:
    try:
        result = flp.solve(problem, seconds=seconds, seed=0)
    except flp.InputError as error:
        return str(error)
    return f"cost {number(result.cost)}, {len(problem.faults(result.layout))} broken rules"


if __name__ == "__main__":
    folder, budget = Path(sys.argv[1]), float(sys.argv[2]) if len(sys.argv) > 2 else None
    print_table(
        ["Drawing", "Building", "Obstacles", "First (s)", "Median (s)", "Processor (s)", "The shop in it"],
        (measure(path, budget) for path in sorted(folder.glob("*.[dD][xX][fF]"))),
    )
