"""The best plan that moves at most k facilities, for each k.

A chain holds the limit itself: for one more to leave home, another has to go back. Each size starts from
the best plan of those before. Until a plan mends all of today's faults, chains that let them stand run too.
"""

from collections.abc import Iterator

import numpy as np

from flp.search.fronts.chains import Candidate, Chains, checked
from flp.search.fronts.setting import Setting
from flp.search.ranking import is_faultless

EVERY_SIZE_UP_TO, SPACED_SIZES = 12, 8  # beyond a dozen, one more move makes little difference
MOVES_PER_FACILITY, MOVES_PER_MOVER = 600, 2_500  # of one chain: to choose who moves, and to place them
SHARES = (0.9, 0.55)  # of the regime: one chain chooses anew, and one refines


class FewMoves:
    """`plans` holds the best so far, by the number of facilities that it moves."""

    def __init__(self, setting: Setting, rng: np.random.Generator, effort: float = 1.0) -> None:
        self._rng = rng
        self._effort = effort
        self._problem = setting.problem
        self._movable = len(setting.demand.movable)
        self._mending = Chains.from_today(setting)
        self._lenient = Chains.from_today(setting, lets_faults_stand=True)
        self._forced = len(self._problem.moved(self._mending.homes))  # by pins
        self.plans: dict[int, Candidate] = {}

    def every_size(self, limit: int) -> Iterator[None]:
        free = min(limit - self._forced, self._movable)
        sizes = list(range(min(free, EVERY_SIZE_UP_TO) + 1))
        if free > EVERY_SIZE_UP_TO:
            sizes += np.unique(
                np.geomspace(EVERY_SIZE_UP_TO + 1, free, SPACED_SIZES).round().astype(int)
            ).tolist()
        for size in sizes:
            yield from self.within(size + self._forced)

    def within(self, limit: int) -> Iterator[None]:
        size = min(limit - self._forced, self._movable)
        if size < 0:
            return
        moves = self._effort * (MOVES_PER_FACILITY * self._movable + MOVES_PER_MOVER * size) if size else 0
        for share in SHARES:
            yield from self._chain(self._mending.within(size), limit, share, moves)
            best = self.best(limit)
            if self._lenient.standing and not (best and is_faultless(self._problem, best.rank)):
                yield from self._chain(self._lenient.within(size), limit, share, moves)

    def best(self, limit: int) -> Candidate | None:
        allowed = [plan for count, plan in self.plans.items() if count <= limit]
        return min(allowed, key=lambda plan: plan.rank, default=None)

    def _chain(self, chains: Chains, limit: int, share: float, moves: float) -> Iterator[None]:
        start = self.best(limit)
        poses = chains.tables.homes if start is None else start.draft.poses
        plan = checked((yield from chains.annealed(poses, chains.regime.tail(share), moves, self._rng)))
        if plan is not None:
            count = len(self._problem.moved(plan.layout))
            rival = self.best(count)
            if rival is None or plan.rank < rival.rank:
                self.plans[count] = plan
        yield
