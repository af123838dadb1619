"""The engine for plans of rooms along corridors."""

from collections.abc import Sequence

import numpy as np

from flp.engines.fronts import FrontSearcher
from flp.engines.interfaces import Steps
from flp.engines.plans import Priced
from flp.model.arrays import Floats
from flp.model.problem import Problem
from flp.search.bays.search import RoomSearch

LEVEL_STEP = 1.25  # a search must be long to get from one kind of pattern to a better one
FREE_FROM = 2  # the first search that turns to free rooms: those before it often fail only by being brief
WITHOUT_BAYS = 3.0  # times its objective: such a plan is ragged, and is returned only if there is no other
PATIENCE_SHARE = 0.45  # of that for machines, since these steps are longer; more is better but slower


class RoomSearcher(FrontSearcher):
    """Rooms fill bays. They move freely where it counts how many move, or where no bays hold them."""

    def __init__(self, problem: Problem, max_moves: int | None = None) -> None:
        super().__init__(problem, max_moves)
        self._rooms = RoomSearch(self._demand) if max_moves is None else None
        self.follows_plots = self._rooms is None
        if self._rooms is not None:
            self.level_step = LEVEL_STEP
            self.fills_time = True
            least, most = self.patience
            self.patience = round(PATIENCE_SHARE * least), round(PATIENCE_SHARE * most)

    def search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats], target: float
    ) -> Steps[Priced]:
        starts_from_today = bool(self.problem.move_charges) and index % 2 == 1
        if self._rooms is None or starts_from_today:
            return (yield from super().search(index, level, rng, plots, target))
        has_found = False
        for plan in self._rooms.plans(level, rng):
            has_found = has_found or plan is not None
            yield Priced(plan.layout, plan.score) if plan else None
        if not has_found and index >= FREE_FROM:
            for found in super().search(index, level / 4, rng, plots, target):
                yield Priced(found.layout, WITHOUT_BAYS * found.cost) if found else None
        return None
