"""Compiling ahead of the work, by running each kernel once on a tiny problem."""

import gc
import math
import os
import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from flp.engines.cells import CellSearcher
from flp.engines.fronts import needs_fronts
from flp.engines.identical import are_identical
from flp.engines.qap import QapMethods, QapSearcher
from flp.engines.runs import Routine, Run, run_batch
from flp.engines.seeding import gains_from_links
from flp.model.grid.floor import GridFloor
from flp.model.problem import Problem
from flp.model.settings import LinksSettings, Settings
from flp.model.table.floor import TableFloor
from flp.search.bays import warmup as bays
from flp.search.bays.schedule import suits_bays
from flp.search.fronts import warmup as fronts
from flp.search.qap.assignment import Assignment
from flp.search.qap.exact.rows import MAX_STATES
from flp.search.qap.memetic import MemeticSearch
from flp.search.rectangles import warmup as plans
from flp.search.rectangles.instance import ScaledProblem
from flp.search.rectangles.search import may_slice
from flp.search.stopping import StopRule


def _tiny(rows: int = 2, scale: float = 1.0, **options: Any) -> Problem:
    weights: np.ndarray = scale * (np.arange(16).reshape(4, 4) % 5)
    return Problem(tuple("ABCD"), weights, GridFloor.rectangle(rows, 4), **options)


def _improve(method: str) -> None:
    for scale in (1.0, np.pi):  # whole figures have kernels of their own
        run_batch(
            QapMethods(_tiny(scale=scale)), [Routine("random", method)], Settings(), range(1), StopRule()
        )


def _prove() -> None:
    for rows in (1, 2):
        searcher = QapSearcher(_tiny(rows))
        list(searcher.prove(searcher.assignment.owners(np.arange(4))))


def _tabu() -> None:
    weights, distances = np.random.default_rng(0).integers(1, 9, (2, 16, 16)).astype(float)
    names = tuple(map(str, range(16)))
    search = MemeticSearch(
        problem := Problem(names, weights, TableFloor(names, distances)), Assignment.of(problem)
    )
    next(search.search(0, 0, np.random.default_rng(0), [], -math.inf))


def _limit_moves() -> None:
    today = {name: [(0, column)] for column, name in enumerate("ABCD")}
    list(QapSearcher(_tiny(current=today)).limited_moves(2, np.random.default_rng(0)))


# In the order in which a new visitor needs them.
STAGES: dict[str, Callable[[], object]] = {
    "fronts": fronts.warm_up,
    "bays": bays.warm_up,
    "plans": partial(plans.warm_up, slicing=False),
    "starts": lambda: Run(QapMethods(_tiny()), LinksSettings(max_steps=10), 0, 0).snapped("links"),
    "craft": partial(_improve, "craft"),
    "anneal": partial(_improve, "anneal"),
    "full plans": partial(plans.warm_up, slicing=True),
    "solver": lambda: QapSearcher(_tiny()).warm_up(),
    "proofs": _prove,
    "moves": _limit_moves,
    "blocks": lambda: CellSearcher(_tiny(4, areas=dict.fromkeys("ABCD", 4))).warm_up(),
    "solver for fractions": lambda: QapSearcher(_tiny(scale=np.pi)).warm_up(),
    "tabu": _tabu,
}
ASSIGNING = "solver", "solver for fractions", "tabu"  # which of them a plan needs shows only in its places


def stages_for(problem: Problem, *uses: str) -> tuple[str, ...]:
    """What these uses of the problem need compiled.

    A use is named by its stage for facilities of equal size.
    """
    if not problem.floor.is_plan or {"craft", "anneal"} & set(uses):
        return ("starts", "blocks") if problem.has_blocks else ("starts", *uses)
    stages = ["starts"] if "starts" in uses else []
    if suits_bays(problem) and "solver" in uses:
        stages.append("bays")
    if needs_fronts(problem):
        return *stages, "fronts"
    stages.append("plans")
    if "solver" in uses and may_slice(ScaledProblem(problem)):
        stages.append("full plans")
    if "solver" in uses and are_identical(problem):
        stages += ASSIGNING
    return tuple(stages)


def stages_for_solving(problem: Problem, settings: Settings) -> tuple[str, ...]:
    if settings.method != "auto":
        return stages_for(problem, settings.method)
    uses = ["solver"]
    if settings.start in ("links", "rotlinks") or gains_from_links(problem):
        uses.append("starts")
    if 2 ** (len(problem.names) - len(problem.pins)) <= MAX_STATES:
        uses.append("proofs")
    return stages_for(problem, *uses)


@cache
def _warm(stage: str) -> None:
    STAGES[stage]()


def warm_up_for(problem: Problem, settings: Settings) -> None:
    """Compile, or load from the cache, what a solve will call, so that its clock counts solving only."""
    for stage in stages_for_solving(problem, settings):
        # For equal sizes, the searcher compiles just the kernel that its figures need.
        if stage != "solver" or problem.floor.is_plan:
            _warm(stage)


def warm_up_for_runs(problem: Problem, routines: Sequence[Routine]) -> None:
    """Compile or load the kernels of these routines, so that their clocks count the runs only."""
    for stage in stages_for(problem, *(routine.method for routine in routines)):
        _warm(stage)


def serve() -> None:
    """In a child process: print all stages. Then compile each that standard input names, and print it."""
    gc.freeze()  # or each collection, of which compiling causes many, would chain all the libraries
    try:
        os.write(1, f"{','.join(STAGES)}\n".encode())
        for line in sys.stdin:
            _warm(line.strip())
            os.write(1, line.encode())
    except (BrokenPipeError, KeyboardInterrupt):  # the server has been stopped
        sys.exit(1)
