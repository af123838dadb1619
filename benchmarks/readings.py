"""Other readings that the paper's text allows, against ours, on seeds that played no part in choosing it.

python -m benchmarks.readings
"""

import math
from collections.abc import Callable, Iterator

import numba
import numpy as np

from benchmarks.common import print_table
from flp.compiled.rng import Stream, below, new_stream, uniform
from flp.engines.qap import QapMethods
from flp.model.arrays import Floats, Ints
from flp.model.owners import owners_cost, places_of
from flp.model.settings import AnnealSettings
from flp.model.words import number
from flp.search.qap.exchange import Board, delta, exchange, new_board
from flp.search.stopping import carry_on
from flp.starts import snapping
from flp.study.experiments import Condition

RUNS, SEED = 100, 4242
ANGLES = np.arange(0.0, 360, 5)
MAX_TRIES = 10  # times the epoch; a frozen layout accepts nothing, so a count of accepted ones needs a limit
CONDITIONS = (
    Condition("line-36", "row"),
    Condition("line-64", "row"),
    Condition("grid-16", "square"),
    Condition("grid-64", "square"),
    Condition("kazerooni-24", "rectangle"),
    Condition("kazerooni-24", "row"),
    Condition("nugent-30", "rectangle"),
)

Scaling = Callable[[Floats, Floats], Floats]  # (plots, n, 2) about the plane's centre, and the (m, 2) places
Priority = Callable[
    [Floats, np.random.Generator], Floats
]  # the same plots about the floor's; least goes first


def in_proportion(plots: Floats, places: Floats) -> Floats:
    low, sides = plots.min(axis=1, keepdims=True), np.ptp(plots, axis=1, keepdims=True)
    unit = (plots - low - sides / 2) / sides.max(axis=2, keepdims=True)
    return unit * np.ptp(places, axis=0).max() + places.mean(axis=0)


def whole_plane(plots: Floats, places: Floats) -> Floats:
    return plots * (np.ptp(places, axis=0) + 1) + places.mean(axis=0)


def at_random(plots: Floats, rng: np.random.Generator) -> Floats:
    return rng.random(plots.shape[:2])


SNAPPINGS: dict[str, tuple[Scaling, Priority]] = {
    "Ours": (snapping.fitted, at_random),
    "In the order of their numbers": (snapping.fitted, lambda plots, _: np.zeros(plots.shape[:2])),
    "From left to right": (snapping.fitted, lambda plots, _: plots[:, :, 0]),
    "From the rim inwards": (snapping.fitted, lambda plots, _: -np.linalg.norm(plots, axis=2)),
    "From the centre outwards": (snapping.fitted, lambda plots, _: np.linalg.norm(plots, axis=2)),
    "Scaled in proportion": (in_proportion, at_random),
    "The whole plane scaled": (whole_plane, at_random),
}


def rotlinks(methods: QapMethods, run: int, scaling: Scaling, priority: Priority) -> Ints:
    rng, places = np.random.default_rng([SEED, run]), places_of(methods.problem).points
    points = methods.plots.links.scatter(methods.plots.links_settings(), rng).points
    plots = scaling(snapping.rotations(points - 0.5, ANGLES), places)
    orders = np.argsort(priority(plots - places.mean(axis=0), rng), axis=1, kind="stable")
    placements = snapping.snap_in_order(plots, places, orders)
    return placements[methods.assignment.costs(placements).argmin()]


@numba.njit
def anneal_counting_accepted(board: Board, stream: Stream) -> Ints:
    """The paper's schedule, but an epoch ends after 10 N accepted exchanges."""
    count, places = len(board.place) - 1, len(board.occupant)
    changes = [abs(delta(board, below(stream, count), below(stream, places))) for _ in range(count**2)]
    best, excess, first = board.place[:-1].copy(), 0.0, -sum(changes) / count**2 / math.log(0.8)
    for temperature in first * 0.9 ** np.arange(100):
        accepted = 0
        for _ in range(MAX_TRIES * 10 * count):
            facility, place = below(stream, count), below(stream, places)
            change = delta(board, facility, place)
            if place != board.place[facility] and uniform(stream) < math.exp(-change / temperature):
                exchange(board, facility, place)
                excess, accepted = excess + change, accepted + 1
                if excess < 0:
                    best, excess = board.place[:-1].copy(), 0.0
                if accepted == 10 * count:
                    break
    return best


def crafted(methods: QapMethods, run: int, reading: str) -> float:
    return owners_cost(methods.problem, methods.craft(rotlinks(methods, run, *SNAPPINGS[reading]), carry_on))


def annealed(methods: QapMethods, run: int, counts: str, start: str) -> float:
    rng, assignment = np.random.default_rng([SEED, run, 1]), methods.assignment
    placement = methods.random_start(rng) if start == "random" else rotlinks(methods, run, *SNAPPINGS["Ours"])
    if counts == "accepted":
        return assignment.cost(anneal_counting_accepted(new_board(assignment, placement), new_stream(rng)))
    return owners_cost(methods.problem, methods.anneal(placement, AnnealSettings(), rng, carry_on))


def mean_and_best(cost: Callable[..., float], *reading: str) -> Iterator[str]:
    for condition in CONDITIONS:
        methods = QapMethods(condition.problem())
        costs = [cost(methods, run, *reading) for run in range(RUNS)]
        yield f"{number(round(float(np.mean(costs)), 1))} ({number(min(costs))})"


if __name__ == "__main__":
    labels = [condition.label for condition in CONDITIONS]
    print_table(["RotLinks + CRAFT", *labels], ([name, *mean_and_best(crafted, name)] for name in SNAPPINGS))
    print_table(
        ["Annealing", *labels],
        (
            [f"Counting {counts} exchanges, {start} start", *mean_and_best(annealed, counts, start)]
            for counts in ("tried", "accepted")
            for start in ("random", "RotLinks")
        ),
    )
