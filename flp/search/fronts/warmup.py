"""Compiling the kernel, by running it on a tiny problem."""

from functools import cache

import numpy as np

from flp.model.plan.floor import PlanFloor
from flp.model.problem import Problem
from flp.search.fronts.annealing import Annealer
from flp.search.fronts.chains import Chains
from flp.search.fronts.demand import Demand
from flp.search.fronts.setting import Setting


@cache
def warm_up() -> None:
    demand = Demand(Problem(("A", "B"), np.ones((2, 2)), PlanFloor.rectangle(3, 2)))
    chains = Chains(Setting(demand))
    rng = np.random.default_rng(0)
    Annealer(chains.tables, chains.scattered(rng), demand.movable, rng)
