"""Compiling ahead of the work, by running each kernel once on a tiny problem."""

from collections.abc import Callable
from functools import cache

import numpy as np

from flp.model.floor import GridFloor
from flp.model.problem import Problem
from flp.model.settings import LinksSettings, Settings
from flp.routines.blocks import BlockEngine
from flp.routines.equal import EqualEngine
from flp.routines.runs import Routine, run_batch
from flp.search.exact import branching
from flp.search.stopping import StopRule


def _tiny(rows: int = 2, scale: float = 1.0, **options: dict) -> Problem:
    weights = scale * (np.arange(16).reshape(4, 4) % 5)
    return Problem(tuple("ABCD"), weights, GridFloor.rectangle(rows, 4), **options)  # type: ignore[arg-type]


def _routine(start: str, method: str) -> None:
    settings = Settings(links=LinksSettings(max_steps=10))
    run_batch(EqualEngine(_tiny()), [Routine(start, method)], settings, range(1), StopRule())


@cache
def starts() -> None:
    engine, rng = EqualEngine(_tiny()), np.random.default_rng(0)
    engine.snap(engine.links.scatter(LinksSettings(max_steps=10), rng).points, np.zeros(1), False, rng)


@cache
def craft() -> None:
    _routine("random", "craft")


@cache
def anneal() -> None:
    _routine("random", "anneal")


@cache
def proofs() -> None:
    for rows in (1, 2):
        engine = EqualEngine(_tiny(rows))
        list(engine.prove(engine.owners(np.arange(4))))


@cache
def blocks() -> None:
    BlockEngine(_tiny(4, areas=dict.fromkeys("ABCD", 4))).warm_up_search()


def _default_solver(scale: float) -> Callable[[], object]:
    return lambda: EqualEngine(_tiny(scale=scale)).warm_up_search()


def _limited_moves() -> None:
    today = {name: [(0, column)] for column, name in enumerate("ABCD")}
    list(EqualEngine(_tiny(current=today)).limited_moves(2, np.random.default_rng(0)))


# In the order in which a new visitor needs them. Whole and fractional figures have a kernel each.
EVERYTHING = (
    blocks,
    starts,
    craft,
    anneal,
    _default_solver(1),
    proofs,
    _limited_moves,
    _default_solver(np.pi),
)


def warm_up_for(problem: Problem, settings: Settings) -> None:
    """Compile, or load from the cache, what a solve will call, so that its clock counts solving only."""
    starts()
    if problem.has_blocks:
        blocks()
    elif settings.method != "auto":
        (craft if settings.method == "craft" else anneal)()
    elif len(problem.names) - len(problem.pins) <= max(branching.MAX_FACILITIES, 22):
        proofs()
