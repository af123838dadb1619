"""The main loop of one search. Each child is bred, annealed, brought to a local optimum and judged.

The loop keeps its position in a record, so that it can return after any amount of work and go on later.
"""

from typing import NamedTuple

import numpy as np

from flp.compiled import inlined, lean_kernel, signed
from flp.compiled.rng import below, uniform
from flp.search.qap.memetic.board import Board, move
from flp.search.qap.memetic.breeding import Population, cross, rival, swap_regions
from flp.search.qap.memetic.walk import Proposals, improve, sweep

BREEDING, PLACING, ANNEALING, DESCENDING = range(4)
STATE = np.dtype(
    [
        ("phase", "i8"),
        ("cursor", "i8"),  # the facility being placed or improved
        ("quiet", "i8"),  # facilities in a row that could not be improved
        ("sweeps_left", "i8"),
        ("born", "i8"),
        ("barren", "i8"),  # children since the last new best
        ("cost", "f8"),  # of the board
        ("child_cost", "f8"),
        ("best_cost", "f8"),
        ("temperature", "f8"),
        ("cooling", "f8"),
    ]
)


class Plan(NamedTuple):
    """The effort and the temperatures of one search. With no sweeps, children only descend."""

    seeded: int  # the first so many members are good starts, not to be melted
    founder_sweeps: int
    child_sweeps: int
    hot: float  # for random founders
    warm: float  # for children and seeds
    cold: float
    mutations: float  # the share of children that have one parent
    scattered: float  # the share of crossings that pick facilities at random
    patience: int  # barren children that end the search
    tolerance: float
    target: float


@lean_kernel
def evolve(
    board: Board, proposals: Proposals, population: Population, plan: Plan, states: np.ndarray, work: int
) -> bool:
    """Do about so much work, and tell whether the search has ended. `states` holds one STATE."""
    state, child, count = states[0], population.child, board.facilities
    while work > 0:
        change, spent = 0.0, 1
        if state.phase == BREEDING:
            _breed(board, proposals, population, plan, state)
            state.phase, state.cursor = PLACING, 0
        elif state.phase == PLACING:
            if board.place[state.cursor] != child[state.cursor]:
                change, spent = move(board, state.cursor, signed(child[state.cursor]))
            state.cursor += 1
            if state.cursor == count:
                state.phase = ANNEALING if state.sweeps_left else DESCENDING
                state.cursor = state.quiet = 0
                if state.born < plan.seeded:
                    state.child_cost = state.cost + change
        elif state.phase == ANNEALING:
            change, spent = sweep(board, proposals, population.stream, state.temperature)
            state.temperature *= state.cooling
            state.sweeps_left = 0 if state.cost + change <= plan.target else state.sweeps_left - 1
            _remember(board, population, state, state.cost + change)
            if state.sweeps_left == 0:
                state.phase = PLACING  # back to the best layout of this annealing
        elif state.quiet < count:
            change, spent = improve(board, state.cursor, plan.tolerance)
            state.quiet = state.quiet + 1 if change == 0 else 0
            state.cursor = state.cursor + 1 if state.cursor + 1 < count else 0
        else:
            state.child_cost = np.inf
            _remember(board, population, state, state.cost)
            _judge(population, plan, state)
            state.phase = BREEDING
            if state.cost <= plan.target or (
                state.born >= len(population.costs) and state.barren >= plan.patience
            ):
                return True
        state.cost += change
        work -= spent
    return False


@inlined
def _breed(board: Board, proposals: Proposals, population: Population, plan: Plan, state: np.record) -> None:
    stream = population.stream
    if state.born < len(population.members):
        for i in range(len(population.child)):
            population.child[i] = population.members[state.born, i]
        state.temperature = plan.warm if state.born < plan.seeded else plan.hot
        state.sweeps_left = plan.founder_sweeps
    else:
        if uniform(stream) < plan.mutations:
            swap_regions(population, proposals.near)
        else:
            cross(population, board.round_trips, proposals.near, uniform(stream) < plan.scattered)
        # No one temperature suits all problems.
        state.temperature = plan.warm * (0.7 + 0.1 * below(stream, 8))
        state.sweeps_left = plan.child_sweeps
    state.cooling = (plan.cold / state.temperature) ** (1 / max(1, state.sweeps_left))
    state.child_cost = np.inf


@inlined
def _remember(board: Board, population: Population, state: np.record, cost: float) -> None:
    if cost < state.child_cost:
        state.child_cost = cost
        for i in range(len(population.child)):
            population.child[i] = board.place[i]


@inlined
def _judge(population: Population, plan: Plan, state: np.record) -> None:
    is_founder = state.born < len(population.members)
    slot = state.born if is_founder else rival(population)
    if state.cost < population.costs[slot] - plan.tolerance:
        population.costs[slot] = state.cost
        for i in range(len(population.child)):
            population.members[slot, i] = population.child[i]
    state.born += 1
    state.barren += not is_founder
    if state.cost < state.best_cost - plan.tolerance:
        state.barren, state.best_cost = 0, state.cost
