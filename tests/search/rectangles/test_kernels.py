"""What the kernels believe of a plan, against the model."""

import numpy as np
import pytest

from benchmarks.halls import hall
from flp.search.rectangles import schedules
from flp.search.rectangles.chains import Chains
from flp.search.rectangles.instance import ScaledProblem, edges_of
from flp.search.rectangles.slicing import Slicing
from flp.search.rectangles.state import placement_of


@pytest.mark.parametrize("options", [{}, {"metric": "euclidean"}, {"ribs": 2}, {"columns": 40}])
def test_the_annealer_prices_a_valid_plan_as_the_model_does(options):
    problem, rng = hall(2, 12, 0.25, shape="L", clearance=0.5, **options), np.random.default_rng(0)
    chains = Chains(instance := ScaledProblem(problem))
    annealer = chains.annealer(chains.scattered(rng), rng, None, None)
    schedule = schedules.from_scratch(instance, rng)
    list(annealer.run(schedule, 50_000))
    list(annealer.run(schedules.Cooling((0.01, 1e-8), (1e3, 1e6), (1e-9, 1e-9), schedule.moves), 50_000))
    layout = instance.layout(placement_of(annealer.state, instance), {})
    assert annealer.violations.max() < 1e-5
    assert problem.faults(layout) == []
    assert annealer.cost * instance.cost_unit == pytest.approx(problem.cost(layout), rel=1e-4)


@pytest.mark.parametrize("metric", ["rectilinear", "euclidean"])
def test_a_tree_tiles_the_floor_at_the_cost_that_the_kernel_keeps(metric):
    problem = hall(4, 15, 1, rooms=1, metric=metric)
    slicing = Slicing(instance := ScaledProblem(problem), 0, np.random.default_rng(0))
    list(slicing.run((0.2, 0.05), 20_000))
    placement = slicing.placement()
    assert placement[:, 2:].prod(axis=1) == pytest.approx(instance.quarter_areas)
    assert [
        *edges_of(placement)[:, :2].min(axis=0),
        *edges_of(placement)[:, 2:].max(axis=0),
    ] == pytest.approx(instance.bounds)
    layout = instance.layout(placement, {})
    assert problem.faults(layout) == []
    assert slicing.cost * instance.cost_unit == pytest.approx(problem.cost(layout), rel=1e-5)
