"""Compiling the two kernels, by running each on a tiny problem."""

from functools import cache

import numpy as np

from flp.model.plan.floor import PlanFloor
from flp.model.problem import Problem
from flp.search.rectangles.chains import Chains
from flp.search.rectangles.instance import ScaledProblem
from flp.search.rectangles.slicing import Slicing


@cache
def warm_up(slicing: bool) -> None:
    instance = ScaledProblem(Problem(("A", "B"), np.ones((2, 2)), PlanFloor.rectangle(3, 2)))
    rng = np.random.default_rng(0)
    Chains(instance).annealer(instance.fixed, rng, None, None)
    if slicing:
        Slicing(instance, 0, rng).placement()
