"""One run of RotLinks + CRAFT, with each stage kept for show."""

import threading
from dataclasses import dataclass

import numpy as np

from flp.engines.interfaces import PaperMethods, Snapped
from flp.engines.runs import Run
from flp.model.layout import Layout
from flp.model.owners import EMPTY, Owners, decode, owners_cost, places_of
from flp.model.problem import Problem
from flp.model.settings import LinksSettings
from flp.search.stopping import StopRule
from flp.starts.links import Links, Scatter

FRAMES = 14  # of the plot's animation: smooth enough, and light enough to redraw under a slider
MOST_TRACED_PLACES = 100  # on a larger floor, pricing every exchange again would hold up the slider


@dataclass(frozen=True, eq=False)
class Stages:
    scatter: Scatter
    snapped: Snapped
    start: Layout
    improved: Layout
    descent: tuple[Owners, ...]  # the start and the layout after each exchange; or CRAFT's two ends alone
    is_traced: bool  # whether `descent` has every exchange


def staged_run(
    methods: PaperMethods, links: LinksSettings, seed: int, cancel: threading.Event | None
) -> Stages:
    problem = methods.problem
    run = Run(methods, links, seed, 0, FRAMES)
    snapped = run.snapped("rotlinks")
    start = methods.owners(snapped.start)
    improved = methods.craft(snapped.start, StopRule(cancel=cancel).carry_on)
    traced = _traced(problem, start, improved)
    descent = tuple(traced or (start, improved))
    layouts = decode(problem, start), decode(problem, improved)
    return Stages(run.scatter(), snapped, *layouts, descent, is_traced=traced is not None)


def scatter_on_plan(problem: Problem, links: LinksSettings, seed: int) -> Scatter:
    """One run of Links on a plan itself, where doors and pinned facilities hold their places."""
    return Links(problem).scatter(links, np.random.default_rng(seed))


def _traced(problem: Problem, start: Owners, improved: Owners) -> list[Owners] | None:
    """The layouts that CRAFT passed through. It reports only its end, so they are found by its rule.

    None for blocks and large floors, and where rounding has decided a tie otherwise than in CRAFT.
    """
    if problem.has_blocks or len(start) > MOST_TRACED_PLACES:
        return None
    descent = [start]
    while not np.array_equal(descent[-1], improved):
        following = _after_best_exchange(problem, descent[-1])
        if owners_cost(problem, following) >= owners_cost(problem, descent[-1]):
            return None
        descent.append(following)
    return descent


def _after_best_exchange(problem: Problem, owners: Owners) -> Owners:
    """Among equally good exchanges, that of the first facility with the first place."""
    places = np.arange(len(owners))
    distances = places_of(problem).between(places)
    flows = np.pad(problem.weights, (0, 1))[np.ix_(owners, owners)]  # between places; EMPTY picks the zeros
    # moved[a, b] is the cost of what stands at a, if it stood at b and all else stayed.
    moved = flows @ distances.T + flows.T @ distances
    staying = np.diag(moved)
    mutual = (flows + flows.T - np.add.outer(np.diag(flows), np.diag(flows))) * (distances + distances.T)
    changes = moved + moved.T - np.add.outer(staying, staying) + mutual

    is_pinned = np.isin(owners, [problem.index[name] for name in problem.pins])
    changes[is_pinned, :] = np.inf
    changes[:, is_pinned] = np.inf
    by_facility = np.argsort(owners)[np.count_nonzero(owners == EMPTY) :]
    facility, place = np.unravel_index(changes[by_facility].argmin(), (len(by_facility), len(places)))
    pair = [by_facility[facility], place]
    exchanged = owners.copy()
    exchanged[pair] = owners[pair[::-1]]
    return exchanged
