"""The main loop of one search. Each child is bred, annealed, brought to a local optimum and offered
to the population.

The loop keeps its position in a record, so that it can return after any amount of work and go on later.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from flp.compiled import inlined, lean_kernel, signed
from flp.compiled.rng import below, uniform
from flp.search.qap.memetic.local_search import Neighbourhood, descend, sweep
from flp.search.qap.memetic.operators import Population, crossover, member_to_replace, mutate_regions
from flp.search.qap.memetic.pricing import PricedLayout, move

BREEDING, PLACING, ANNEALING, DESCENDING = range(4)
# No one temperature suits all problems, so each child draws its own, as a share of the warm one.
CHILD_TEMPERATURES = 0.7 + 0.1 * np.arange(8)
STATE = np.dtype(
    [
        ("phase", "i8"),
        ("cursor", "i8"),  # the facility being placed or improved
        ("unimproved", "i8"),  # facilities in a row that could not be improved
        ("sweeps_left", "i8"),
        ("evaluated", "i8"),  # initial members and children
        ("stalled", "i8"),  # children since the last new best
        ("cost", "f8"),  # of the layout
        ("child_cost", "f8"),
        ("best_cost", "f8"),
        ("temperature", "f8"),
        ("cooling", "f8"),
    ]
)


class Parameters(NamedTuple):
    """The effort and the temperatures of one search. By default its members descend once, and it ends."""

    tolerance: float
    target: float = -math.inf
    seeded: int = 0  # the first so many members are good starts, not to be melted
    initial_sweeps: int = 0  # with no sweeps, members and children only descend
    child_sweeps: int = 0
    hot: float = 1.0  # for random members
    warm: float = 1.0  # for children and seeds
    cold: float = 1.0
    mutations: float = 0.0  # the share of children that have one parent
    uniform_crossovers: float = 0.0  # the share of crossovers that pick facilities at random
    patience: int = 0  # children with no new best that end the search


@lean_kernel
def evolve(
    layout: PricedLayout,
    neighbourhood: Neighbourhood,
    population: Population,
    parameters: Parameters,
    states: np.ndarray,
    work: int,
) -> bool:
    """Do about so much work, and tell whether the search has ended.

    Written in place: `layout`, `population`, and `states`, which is (1,) of STATE.
    """
    state, child, count = states[0], population.child, layout.facilities
    while work > 0:
        change, spent = 0.0, 1
        if state.phase == BREEDING:
            _breed(layout, neighbourhood, population, parameters, state)
            state.phase, state.cursor = PLACING, 0
        elif state.phase == PLACING:
            if layout.place[state.cursor] != child[state.cursor]:
                change, spent = move(layout, state.cursor, signed(child[state.cursor]))
            state.cursor += 1
            if state.cursor == count:
                state.phase = ANNEALING if state.sweeps_left else DESCENDING
                state.cursor = state.unimproved = 0
                if state.evaluated < parameters.seeded:
                    state.child_cost = state.cost + change
        elif state.phase == ANNEALING:
            change, spent = sweep(layout, neighbourhood, population.stream, state.temperature)
            state.temperature *= state.cooling
            state.sweeps_left = 0 if state.cost + change <= parameters.target else state.sweeps_left - 1
            _keep_if_best(layout, population, state, state.cost + change)
            if state.sweeps_left == 0:
                state.phase = PLACING  # back to the best layout of this annealing
        elif state.unimproved < count:
            change, spent = descend(layout, state.cursor, parameters.tolerance)
            state.unimproved = state.unimproved + 1 if change == 0 else 0
            state.cursor = state.cursor + 1 if state.cursor + 1 < count else 0
        else:
            state.child_cost = np.inf
            _keep_if_best(layout, population, state, state.cost)
            _admit_child(population, parameters, state)
            state.phase = BREEDING
            if state.cost <= parameters.target or (
                state.evaluated >= len(population.costs) and state.stalled >= parameters.patience
            ):
                return True
        state.cost += change
        work -= spent
    return False


@inlined
def _breed(
    layout: PricedLayout,
    neighbourhood: Neighbourhood,
    population: Population,
    parameters: Parameters,
    state: Any,
) -> None:
    """Write the next child to the population, and its schedule to `state`."""
    stream = population.stream
    if state.evaluated < len(population.members):
        for i in range(len(population.child)):
            population.child[i] = population.members[state.evaluated, i]
        state.temperature = parameters.warm if state.evaluated < parameters.seeded else parameters.hot
        state.sweeps_left = parameters.initial_sweeps
    else:
        if uniform(stream) < parameters.mutations:
            mutate_regions(population, neighbourhood.near)
        else:
            is_uniform = uniform(stream) < parameters.uniform_crossovers
            crossover(population, layout.round_trips, neighbourhood.near, is_uniform)
        state.temperature = parameters.warm * CHILD_TEMPERATURES[below(stream, len(CHILD_TEMPERATURES))]
        state.sweeps_left = parameters.child_sweeps
    state.cooling = (parameters.cold / state.temperature) ** (1 / max(1, state.sweeps_left))
    state.child_cost = np.inf


@inlined
def _keep_if_best(layout: PricedLayout, population: Population, state: Any, cost: float) -> None:
    if cost < state.child_cost:
        state.child_cost = cost
        for i in range(len(population.child)):
            population.child[i] = layout.place[i]


@inlined
def _admit_child(population: Population, parameters: Parameters, state: Any) -> None:
    is_initial = state.evaluated < len(population.members)
    slot = state.evaluated if is_initial else member_to_replace(population)
    if state.cost < population.costs[slot] - parameters.tolerance:
        population.costs[slot] = state.cost
        for i in range(len(population.child)):
            population.members[slot, i] = population.child[i]
    state.evaluated += 1
    state.stalled += not is_initial
    if state.cost < state.best_cost - parameters.tolerance:
        state.stalled, state.best_cost = 0, state.cost
