"""Compiling the kernels, by running them on a tiny problem."""

from functools import cache

import numpy as np

from flp.model.plan.floor import PlanFloor
from flp.model.problem import Problem
from flp.search.bays.annealing import Annealer
from flp.search.bays.bay_plan import BayPlan
from flp.search.bays.corridors import Pattern, Site
from flp.search.bays.schedule import Schedule
from flp.search.fronts.demand import Demand


@cache
def warm_up() -> None:
    floor = PlanFloor.rectangle(8, 6, aisles=[(0, 0, 8, 2)], metric="travel")
    demand = Demand(Problem(("A", "B"), np.ones((2, 2)), floor, areas={"A": 12, "B": 12}))
    bays = BayPlan(Schedule(demand), Site(demand), Pattern(np.empty((0, 4))))
    rng = np.random.default_rng(0)
    list(Annealer(bays.tables, bays.scattered(rng), rng).run(1.0, 1))
