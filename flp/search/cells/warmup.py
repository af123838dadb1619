"""Compile or load every kernel for blocks, by using each on a tiny problem."""

import numpy as np

from flp.model.grid.floor import GridFloor
from flp.model.owners import EMPTY
from flp.model.problem import Problem
from flp.search.cells.choice import representations
from flp.search.cells.craft import craft
from flp.search.cells.instance import Instance
from flp.search.cells.objective import flow_objective


def warm_up() -> None:
    problem = Problem(("a", "b"), np.ones((2, 2)), GridFloor.rectangle(2, 2), areas={"a": 2})
    instance, rng = Instance.whole(problem), np.random.default_rng(0)
    objective = flow_objective(instance)
    for representation in representations(instance):
        chain = representation.chain(representation.construct(instance.scattered(rng), rng), objective, rng)
        chain.advance(np.ones(1), 1, 0, 1)
    list(craft(instance, objective, np.array([0, 0, 1, EMPTY])))
