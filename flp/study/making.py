"""Made-up problems of a chosen size and flow dominance, and what a RotLinks start gains on a problem."""

import numpy as np

from flp.analysis.dominance import dominance_of
from flp.engines.kinds import methods_for
from flp.engines.workers import Workers
from flp.model.arrays import Floats
from flp.model.errors import InputError, check_range
from flp.model.grid.sizing import named_floor
from flp.model.problem import Problem
from flp.model.settings import Settings
from flp.study.compare import Trial, ignore_progress, routines_from, run_trials
from flp.study.statistics import Gain, gain

LEAST_SIZE, MOST_SIZE = 9, 64  # the paper's range, in which a hundred runs take about a second at most
HEAVIEST_FLOW = 100
MOST_EXPONENT = 5_000.0  # leaves one link among the most facilities
HALVINGS = 40  # of the exponent's range: finer than any change of a whole flow
GAIN_RUNS = 100


def problem_with_dominance(size: int, dominance: float, seed: int) -> Problem:
    """Each pair gets a random rank r up to 1, and a flow of 100 rᵖ, rounded. The dominance grows with p."""
    check_range("The number of facilities", size, LEAST_SIZE, MOST_SIZE, whole=True)
    pairs = np.triu_indices(size, 1)
    count = len(pairs[0])
    ranks = (1 + np.random.default_rng(seed).permutation(count)) / count

    def weights(exponent: float) -> Floats:
        table = np.zeros((size, size))
        table[pairs] = np.rint(HEAVIEST_FLOW * ranks**exponent)
        return table

    def reached(exponent: float) -> float:
        table = weights(exponent)
        return dominance_of(table + table.T).value

    low, high = 0.0, MOST_EXPONENT
    if not reached(low) <= dominance <= reached(high):
        raise InputError(
            f"With {size} facilities, the dominance must be from {reached(low):.2f} to {reached(high):.2f}."
        )
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        if reached(middle) < dominance:
            low = middle
        else:
            high = middle
    names = tuple(f"F{number}" for number in range(1, size + 1))
    title = f"Made up: {size} facilities, dominance {reached(high):.1f}"
    return Problem(names, weights(high), named_floor("square", size), title=title)


def craft_gain(workers: Workers, problem: Problem, seed: int) -> Gain | None:
    """Of RotLinks over random starts, with the suggested parameters. None if cancelled."""
    routines = routines_from(("random", "rotlinks"), ("craft",))
    trial = Trial(methods_for(problem), routines, Settings(seed=seed), range(GAIN_RUNS))
    batch = next(run_trials(workers, [trial], ignore_progress), None)
    if batch is None:
        return None
    random, rotlinks = batch.costs
    return gain(random, rotlinks, as_share=problem.is_cost_of_flows)
