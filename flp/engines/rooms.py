"""The engine for plans of rooms along corridors."""

from collections.abc import Sequence

import numpy as np

from flp.engines.fronts import FrontSearcher
from flp.engines.interfaces import Steps
from flp.engines.plans import Priced
from flp.model.arrays import Floats
from flp.model.problem import Problem
from flp.search.bays.search import RoomSearch

LEVEL_GROWTH = 3.0  # a search must be long to get from one kind of pattern to a better one
WITHOUT_BAYS = 3.0  # times its objective: such a plan is ragged, and is returned only if there is no other


class RoomSearcher(FrontSearcher):
    """Rooms fill bays. They move freely where it counts how many move, or where no bays hold them."""

    def __init__(self, problem: Problem, max_moves: int | None = None) -> None:
        super().__init__(problem, max_moves)
        minds_moves = max_moves is not None or bool(problem.move_charges)
        self._rooms = None if minds_moves else RoomSearch(self._demand)
        self.follows_plots = self._rooms is None

    def search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats], target: float
    ) -> Steps[Priced]:
        if self._rooms is None:
            return (yield from super().search(index, level, rng, plots, target))
        has_found = False
        for plan in self._rooms.plans(LEVEL_GROWTH * level, rng):
            has_found = has_found or plan is not None
            yield Priced(plan.layout, plan.score) if plan else None
        if not has_found and index % 2:
            for found in super().search(index, level / 2, rng, plots, target):
                yield Priced(found.layout, WITHOUT_BAYS * found.cost) if found else None
        return None
