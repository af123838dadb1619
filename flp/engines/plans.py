"""The engines for plans in real units."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from flp.analysis.differences import faults_of_staying
from flp.engines.identical import are_identical, reassigned
from flp.engines.interfaces import Editor, Searcher, Steps
from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.layout import Layout, Place
from flp.model.plan.floor import plan_of
from flp.model.problem import Problem
from flp.search.rectangles import refusals
from flp.search.rectangles.chains import Chains
from flp.search.rectangles.few_moves import FewMoves
from flp.search.rectangles.finishing import Candidate, lined_up
from flp.search.rectangles.instance import ScaledProblem
from flp.search.rectangles.laying import Laying, without_stubs
from flp.search.rectangles.search import follows_plots, search
from flp.search.rectangles.tidying import tidied

FEW_MOVES_EVERY = 3  # of the searches, where moves cost money: a handful of moves often pays best
HANDFUL = 5  # moves; such a search's time grows with their square, and chains from today find larger sets
SHOWN_EVERY = 8  # steps: lining a plan up and trimming its aisles takes about as long as two
PATIENCE = 90, 240  # steps for 20 facilities, about 3 to 7 s of one core; searches seldom agree exactly
LAYING_PATIENCE = 3  # times that, since each search must also find its aisles
MOST_PATIENCE = 8  # times that, for 160 facilities and more
ONE_LONG_SEARCH_FROM = 25  # facilities; one long search leaves fewer turns for the other methods
SETTLE_AISLES = "Keep the laid ones, or draw today's."
MOST_DIAGNOSED = 60  # facilities; for more, searching again to say how much is short would take too long


class Priced(NamedTuple):
    layout: Layout
    cost: float


class PricedSearcher(Searcher[Priced]):
    """What every search for a plan shares. It refuses a problem that plainly cannot fit."""

    ranks_by_cost = False
    seeds_itself = False

    def __init__(self, problem: Problem, max_moves: int | None = None) -> None:
        super().__init__(problem, max_moves)
        self._instance = ScaledProblem(
            problem, standing=() if max_moves is None else faults_of_staying(problem)
        )
        refusals.check_feasible(self._instance)

    def cost(self, solution: Priced) -> float:
        return solution.cost

    def layout(self, solution: Priced) -> Layout:
        return solution.layout


class PlanSearcher(PricedSearcher):
    def __init__(self, problem: Problem, max_moves: int | None = None) -> None:
        super().__init__(problem, max_moves)
        self._chains = Chains(self._instance)
        self._laying = Laying(self._instance, max_moves) if self._instance.floor.aisle_width else None
        self.follows_plots = self._laying is not None or follows_plots(self._instance)
        self.fills_time = self._laying is None and len(problem.facilities) >= ONE_LONG_SEARCH_FROM
        factor = np.clip(len(problem.facilities) / 20, 1, MOST_PATIENCE) * (
            LAYING_PATIENCE if self._laying else 1
        )
        self.patience = round(PATIENCE[0] * factor), round(PATIENCE[1] * factor)

    def solution(self, layout: Layout) -> Priced | None:
        if self._laying and not layout.aisles:
            return None
        return Priced(layout, self.problem.objective(layout))

    def search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats], target: float
    ) -> Steps[Priced]:
        """The first plan is shown at once, and better ones every few steps."""
        best: Candidate | None = None
        shown, due = None, 0
        for step, plan in enumerate(self._plans(index, level, rng, plots)):
            if plan and (best is None or plan.cost < best.cost):
                best = plan
            if best and best is not shown and step >= due:
                shown, due = best, step + SHOWN_EVERY
                yield _presentable(best)
            else:
                yield None
        if best and self.max_moves is None and are_identical(self.problem):
            yield (last := _presentable(best))
            yield self.solution((yield from reassigned(self.problem, last.layout, index, level, rng)))
        elif best and best is not shown:
            yield _presentable(best)
        return None

    def limited_moves(self, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Priced]]:
        if self._laying and not self._as_today.floor.network:
            raise InputError(f"Moving only a few needs settled aisles. {SETTLE_AISLES}")
        few = FewMoves(self._as_today, rng)
        for _ in chain(few.search(limit), [None]):
            yield {count: Priced(plan.layout, plan.cost) for count, plan in few.plans.items()}

    def failure(self) -> InputError:
        if self.max_moves is not None and self._laying:
            return InputError(f"No aisles could be laid with so few moves. {SETTLE_AISLES}")
        if self.max_moves is not None:
            return self.too_few_moves()
        if self._laying and self._laying.apart:
            return InputError(
                f"Aisles of this width cannot be joined up. {self._laying.apart.sentence} "
                "Choose a narrower width, or clear the way."
            )
        shares = refusals.SHRINKINGS if self._instance.count <= MOST_DIAGNOSED else ()
        return refusals.no_plan_found(self._instance, next(filter(self._fits_shrunk, shares), None))

    @cached_property
    def _as_today(self) -> ScaledProblem:
        return ScaledProblem(self.problem, self.problem.current.aisles, faults_of_staying(self.problem))

    def _plans(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats]
    ) -> Iterator[Candidate | None]:
        if self._laying:
            yield from self._laying.search(index, level, rng, plots)
        elif self.max_moves is not None or (self._chains.minds_moves and index % FEW_MOVES_EVERY == 1):
            limit = HANDFUL if self.max_moves is None else self.max_moves
            if self.max_moves is not None:
                sketch = FewMoves(self._instance, rng.spawn(1)[0])
                for _ in chain(sketch.sketch(limit), [None]):
                    yield sketch.best(limit)
            few = FewMoves(self._instance, rng, 2 ** (level / 2))
            for _ in chain(few.search(limit), [None]):
                yield few.best(limit)
        else:
            yield from search(self._chains, index, level, rng, plots)

    def _fits_shrunk(self, share: float) -> bool:
        smaller = PlanSearcher(refusals.shrunk(self.problem, share))
        return any(smaller._plans(0, 0, np.random.default_rng(0), ()))


class PlanEditor(Editor):
    def drop(self, layout: Layout, name: str, place: Place) -> Layout:
        """It goes exactly there, and nothing else moves."""
        self._check_unpinned(Layout(), name, place)
        return self.problem.checked(layout.updated({name: (place,)}), "The layout")

    def tidy(self, layout: Layout) -> Layout:
        problem = self.problem
        layout = problem.whole(layout, "The layout")
        faults = problem.faults(layout)
        if not faults:
            return layout
        if of_floor := [fault.sentence for fault in faults if not fault.names]:
            raise InputError(f"Moving facilities cannot mend this. {' '.join(of_floor)}")
        if layout.is_today and not layout.aisles:
            problem = replace(problem, floor=replace(plan_of(problem).under(layout), replaced=()))
        mended = self._tidied(problem, layout)
        if mended is None:
            raise InputError(
                f"No small change was found that mends every rule. {faults[0].sentence} "
                "Unpin a facility, or solve again."
            )
        return mended

    def _tidied(self, problem: Problem, layout: Layout) -> Layout | None:
        instance = ScaledProblem(problem, layout.aisles)
        refusals.check_feasible(instance)
        return tidied(instance, layout)


def _presentable(plan: Candidate) -> Priced:
    plan = without_stubs(lined_up(plan))
    return Priced(plan.layout, plan.cost)
