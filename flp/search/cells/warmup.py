"""Compile or load every kernel for blocks, by using each on a tiny problem."""

import numpy as np

from flp.model.floors.grid import GridFloor
from flp.model.owners import EMPTY
from flp.model.problem import Problem
from flp.search.cells.choice import representations
from flp.search.cells.craft import craft
from flp.search.cells.goal import flow_goal
from flp.search.cells.site import Site


def warm_up() -> None:
    problem = Problem(("a", "b"), np.ones((2, 2)), GridFloor.rectangle(2, 2), areas={"a": 2})
    site, rng = Site.whole(problem), np.random.default_rng(0)
    goal = flow_goal(site)
    for representation in representations(site):
        walk = representation.walk(representation.sketch(site.scattered(rng), rng), goal, rng)
        walk.advance(np.ones(1), 1)
    craft(site, goal, np.array([0, 0, 1, EMPTY]))
