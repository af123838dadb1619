"""Time to open DXF drawings, what they give, and whether the shop's machines can be laid out in them.

Run `python -m benchmarks.drawings FOLDER [SECONDS]`. With SECONDS, the shop is solved in each for so long.
With no FOLDER, it times the refusal of drawings that are too large.
"""

import sys
import tempfile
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


def drawing(entities: str, blocks: str = "") -> bytes:
    sections = {"HEADER": "9\n$INSUNITS\n70\n6\n", "BLOCKS": blocks, "ENTITIES": entities}
    return "".join(
        [*(f"0\nSECTION\n2\n{name}\n{body}0\nENDSEC\n" for name, body in sections.items()), "0\nEOF\n"]
    ).encode()


def lines(count: int) -> str:
    return "".join(f"0\nLINE\n8\nWalls\n10\n{k % 97}\n20\n0\n11\n{k % 89}\n21\n50\n" for k in range(count))


def oversized() -> dict[str, bytes]:
    block = f"0\nBLOCK\n2\nDesk\n10\n0\n20\n0\n{lines(50)}0\nENDBLK\n"
    return {
        "25 MB": drawing(lines(700_000)),
        "400,000 lines": drawing(lines(400_000)),
        "101,000 lines": drawing(lines(101_000)),
        "90,000 lines and 1,000 blocks of 50": drawing(
            lines(90_000) + "0\nINSERT\n2\nDesk\n10\n1\n20\n1\n" * 1000, block
        ),
        "90,000 circles": drawing("0\nCIRCLE\n8\nWalls\n10\n5\n20\n5\n40\n4\n" * 90_000),
        "90,000 walls that cross": drawing(lines(90_000)),
    }


def refusal(name: str, data: bytes) -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.dxf")
        path.write_bytes(data)
        began = time.perf_counter(), time.process_time()
        try:
            flp.load(path)
            message = "It was read."
        except flp.InputError as error:
            message = str(error).partition(". ")[0]
    return [name, f"{time.perf_counter() - began[0]:.2f}", f"{time.process_time() - began[1]:.2f}", message]


if __name__ == "__main__":
    if len(sys.argv) == 1:
        print_table(
            ["Drawing", "Time (s)", "Processor (s)", "Refusal"],
            (refusal(*each) for each in oversized().items()),
        )
        sys.exit()
    folder, budget = Path(sys.argv[1]), float(sys.argv[2]) if len(sys.argv) > 2 else None
    print_table(
        ["Drawing", "Building", "Obstacles", "First (s)", "Median (s)", "Processor (s)", "The shop in it"],
        (measure(path, budget) for path in sorted(folder.glob("*.[dD][xX][fF]"))),
    )
