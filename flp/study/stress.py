"""The stress test: what some layouts save when the flows are not those of the forecast."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from flp.model.arrays import Floats
from flp.model.layout import Layout
from flp.model.problem import Problem

TRIALS = 1000
CHUNK = 4_000  # sources of flow that are drawn at once: 16 MB of factors
TIE = 1e-9  # of all that a layout's flows cost, each counted as positive
MIDDLE = 0.05, 0.95  # nine trials in ten


@dataclass(frozen=True, eq=False)
class Stress:
    """The first layout is the proposal. Savings are against today's layout, or else against the proposal.

    savings: (layouts, trials), in flow × distance.
    charges: (layouts,), for their moves under a horizon, in the same unit.
    """

    names: tuple[str, ...]
    savings: Floats
    charges: Floats
    variation: float
    products: int  # how many were varied; 0 where each flow varied by itself
    against_today: bool

    @property
    def beats_today(self) -> int:
        return int((self.savings[0] > 0).sum())

    @property
    def repays(self) -> int:
        """The trials in which the proposal saves more than its outlay within the horizon."""
        return int((self.savings[0] > self.charges[0]).sum())

    @property
    def leads(self) -> list[int]:
        """For each layout, the trials in which no other does better."""
        gains = self.savings - self.charges[:, None]
        return (gains >= gains.max(axis=0) - TIE * np.abs(gains).max()).sum(axis=1).tolist()

    def middle(self, row: int = 0) -> tuple[float, float]:
        low, high = np.quantile(self.savings[row], MIDDLE).tolist()
        return low, high


def stress_test(problem: Problem, layouts: Mapping[str, Layout], variation: float, seed: int) -> Stress:
    """Each trial multiplies each product, and each flow of no product, by its own factor in 1 ± variation.

    Cost is linear in the flows, so each layout's distances are needed once, and a trial is a dot product.
    """
    against_today = problem.current_cost is not None
    distances = np.array([_priced_distances(problem, each) for each in layouts.values()])
    baseline = _priced_distances(problem, problem.current) if against_today else distances[0]
    sources, products = _sources(problem)
    gains = sources @ (baseline - distances).T  # (sources, layouts)
    savings = np.tile(gains.sum(axis=0), (TRIALS, 1))
    rng = np.random.default_rng(seed)
    for first in range(0, len(gains), CHUNK):
        part = gains[first : first + CHUNK]
        savings += variation * (2 * rng.random((TRIALS, len(part)), np.float32) - 1) @ part
    savings[np.abs(savings) <= TIE * (abs(sources) @ baseline).sum()] = 0
    charges = np.array([problem.charge(each) / problem.flow_scale for each in layouts.values()])
    return Stress(tuple(layouts), savings.T, charges, variation, products, against_today)


def _priced_distances(problem: Problem, layout: Layout) -> Floats:
    """(vehicles · n²,): the cost of one unit of flow, by each vehicle and between each pair."""
    distances = problem.floor.trip_distances(problem, problem.whole(layout, "The layout"))
    return (problem.parts.prices[:, None, None] * distances).ravel()


def _sources(problem: Problem) -> tuple[sparse.csr_array, int]:
    """(sources, vehicles · n²): the flows that rise and fall together; and how many sources are products.

    Ratings are varied only where there is nothing else.
    """
    rest = problem.parts.trips if problem.has_flows else problem.cost_weights
    rows = []
    products = problem.forecast.products if problem.forecast and problem.has_flows else []
    if products:
        rows.append(problem.parts.product_trips)
        rest = problem.parts.trips_of(lambda stream: not stream.product)
    amounts = rest.ravel()
    alone = np.flatnonzero(amounts)
    rows.append(
        sparse.csr_array((amounts[alone], (np.arange(len(alone)), alone)), shape=(len(alone), len(amounts)))
    )
    return sparse.vstack(rows, "csr"), len(products)
