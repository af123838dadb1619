"""Compile every kernel once, before the tests. Each of their workers and servers would otherwise do it again.

python -m tests.compiling
"""

from concurrent.futures import ProcessPoolExecutor

from flp import compiled
from flp.engines.warmup import STAGES

PROCESSES = 2


def compile_stage(name):
    STAGES[name]()


if __name__ == "__main__" and not compiled.stamp().exists():
    with ProcessPoolExecutor(PROCESSES) as pool:
        list(pool.map(compile_stage, STAGES))
    compiled.stamp().touch()
