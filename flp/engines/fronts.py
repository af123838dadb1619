"""The engines for plans whose machines have fronts, or whose trips are driven."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from flp.engines.interfaces import Steps
from flp.engines.plans import SETTLE_AISLES, PlanEditor, Priced, PricedSearcher
from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.search.fronts.aisles import main_way
from flp.search.fronts.chains import Candidate, Chains
from flp.search.fronts.demand import Demand
from flp.search.fronts.few_moves import FewMoves
from flp.search.fronts.laying import Laying, without_stubs
from flp.search.fronts.search import Finds, search
from flp.search.fronts.setting import Setting
from flp.search.fronts.tidying import tidied
from flp.search.rectangles import refusals
from flp.search.rectangles.instance import ScaledProblem

PATIENCE = 130, 260  # steps for 25 facilities, about 5 to 10 s of one core; searches seldom agree exactly
MOST_PATIENCE = 6  # times that, for 150 facilities and more
SHOWN_EVERY = 10  # steps between plans whose aisles are trimmed, which takes about as long as two


def needs_fronts(problem: Problem) -> bool:
    """Whether free rectangles, which look the same from every side, cannot keep its rules."""
    has_fronts = any(facility.has_front for facility in problem.facilities.values())
    return problem.floor.by_vehicle or has_fronts or bool(problem.gaps)


class FrontSearcher(PricedSearcher):
    level_step = 0.75  # more gives longer chains sooner, and less gives more searches to choose from

    def __init__(self, problem: Problem, max_moves: int | None = None) -> None:
        super().__init__(problem, max_moves)
        self._demand = Demand(problem)
        self._setting = Setting(self._demand)
        floor = self._demand.floor
        needs_aisles = floor.lays_aisles or (floor.by_vehicle and floor.network is None)
        self._has_aisles_today = bool(floor.aisles or problem.current.aisles)
        self._laying = Laying(self._demand, max_moves) if needs_aisles else None
        factor = np.clip(len(problem.facilities) / 25, 0.4, MOST_PATIENCE) * (1.5 if self._laying else 1)
        self.patience = round(PATIENCE[0] * factor), round(PATIENCE[1] * factor)

    def solution(self, layout: Layout) -> Priced | None:
        if self._demand.floor.lays_aisles and not layout.aisles:
            return None
        return Priced(layout, self.problem.objective(layout))

    def search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats], target: float
    ) -> Steps[Priced]:
        """The first plan is shown at once, and better ones every few steps."""
        best: Candidate | None = None
        shown, due = None, 0
        for step, plan in enumerate(self._plans(index, level, rng, plots)):
            if plan and (best is None or plan.score < best.score):
                best = plan
            if best and best is not shown and step >= due:
                shown = best
                due = step + SHOWN_EVERY if best.layout.aisles else step
                yield _presentable(best)
            else:
                yield None
        if best and best is not shown:
            yield _presentable(best)
        return None

    def _plans(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats]
    ) -> Iterator[Candidate | None]:
        keeps_aisles = not self._demand.floor.lays_aisles or (self._has_aisles_today and index % 2 == 0)
        if self.max_moves is not None and keeps_aisles:
            few = FewMoves(_setting_for(self._demand, self.problem.current), rng, 2 ** (level / 2))
            for _ in range(round(2 ** (level / 2))):
                for _ in few.within(self.max_moves):
                    yield few.best(self.max_moves)
            return
        minds_moves = self.max_moves is not None or bool(self.problem.move_charges)
        found = yield from self._search(index, level, rng, plots, minds_moves)
        if not found and minds_moves and self.max_moves is None:  # no plan near today's mends its faults
            yield from self._search(index, level, rng, plots, minds_moves=False)

    def _search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats], minds_moves: bool
    ) -> Finds:
        has_ways_today = self._has_aisles_today or not self._demand.floor.lays_aisles
        keeps_todays_ways = minds_moves and has_ways_today and index % 4 < 2
        if self._laying and not keeps_todays_ways:
            return (yield from self._laying.search(index, level, rng, plots, minds_moves))
        if minds_moves:
            chains = Chains.from_today(_setting_for(self._demand, self.problem.current))
        else:
            chains = Chains(self._setting)
        return (yield from search(chains, level, rng, plots))

    def limited_moves(self, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Priced]]:
        if self._demand.floor.lays_aisles and not self._has_aisles_today:
            raise InputError(f"Moving only a few needs settled aisles. {SETTLE_AISLES}")
        few = FewMoves(_setting_for(self._demand, self.problem.current), rng)
        for _ in chain(few.every_size(limit), [None]):
            yield {count: Priced(plan.layout, plan.rank) for count, plan in few.plans.items()}

    def failure(self) -> InputError:
        if self.max_moves is not None and self._demand.floor.lays_aisles:
            return InputError(f"No aisles could be laid with so few moves. {SETTLE_AISLES}")
        if self.max_moves is not None:
            return self.too_few_moves()
        has_movable_rooms = self._demand.constraints.door_walls[self._demand.movable].any()
        if has_movable_rooms and not self._demand.floor.lays_aisles:
            return InputError(
                "No valid plan was found. Each room needs a door on a drawn aisle, and one that needs "
                "daylight must reach from there to an outside wall. Draw more aisles, "
                "or let the solver lay some."
            )
        return refusals.no_plan_found(self._instance, None)


class FrontEditor(PlanEditor):
    def _tidied(self, problem: Problem, layout: Layout) -> Layout | None:
        refusals.check_feasible(ScaledProblem(problem, layout.aisles))
        return tidied(_setting_for(Demand(problem), layout), layout)


def _setting_for(demand: Demand, layout: Layout) -> Setting:
    """With the aisles that serve a layout.

    Where there are none, the way of its longest trip stands for one.
    """
    setting = Setting(demand, layout.aisles)
    if not demand.floor.by_vehicle or setting.floor.network is not None:
        return setting
    return Setting(demand, main_way(demand.problem, layout), imagined=True)


def _presentable(plan: Candidate) -> Priced:
    """An aisle to one room's door makes no trip longer, so only the score tells against it."""
    plan = without_stubs(plan)
    return Priced(plan.layout, plan.score if plan.draft.chains.setting.has_spurs else plan.rank)
