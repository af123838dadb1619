"""The one entry point: a problem and settings in, a result out."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from flp.analysis.appraisal import Appraisal, appraise
from flp.analysis.differences import distinct
from flp.engines.driver import Driver, Report, same_cost
from flp.engines.interfaces import Searcher
from flp.engines.kinds import methods_for, searcher_for
from flp.engines.repeating import repeat
from flp.engines.warmup import warm_up_for
from flp.engines.workers import Workers, threads
from flp.model.errors import InputError
from flp.model.layout import Layout
from flp.model.owners import decode
from flp.model.problem import Problem
from flp.model.settings import AnnealSettings, LinksSettings, Settings
from flp.model.words import counted, listed
from flp.search.stopping import StopRule
from flp.starts.links import Links

MAX_ALTERNATIVES = 5


@dataclass(frozen=True)
class Result:
    """The best layout found, and what is known about it.

    layout:      the places of each facility, by name; a grid place is (row, column), from 0.
    cost:        of that layout's flows, recomputed from the problem. It never holds move costs.
    costs:       of each run; for the default solver, of each independent search.
    seconds:     spent solving, which leaves out compiling.
    lower_bound: no layout costs less. None where none was computed, as under a horizon.
    optimal:     True only with a proof, which holds for the horizon and the limit on moves that were set.
    moved:       the facilities that stand elsewhere today; `move_cost` is theirs, and `payback` in periods.
    """

    layout: Layout
    cost: float
    costs: tuple[float, ...]
    seconds: float
    settings: Settings
    stopped: str  # runs, time, target, cancelled, proved, agreed or stalled
    problem_key: str
    lower_bound: float | None = None
    proof: str | None = None
    alternatives: tuple[Layout, ...] = ()
    notes: tuple[str, ...] = ()
    appraisal: Appraisal | None = field(default=None, compare=False, repr=False)  # not saved

    @property
    def moved(self) -> tuple[str, ...] | None:
        return self.appraisal.moved if self.appraisal else None

    @property
    def move_cost(self) -> float | None:
        return self.appraisal.outlay if self.appraisal else None

    @property
    def payback(self) -> float | None:
        return self.appraisal.payback if self.appraisal else None

    @property
    def seed(self) -> int:
        return self.settings.seed

    @property
    def optimal(self) -> bool:
        return self.proof is not None

    @property
    def independent_costs(self) -> tuple[float, ...]:
        """A problem has one spectral plot, so all the runs that start from it count as one."""
        return (min(self.costs),) if self.settings.start == "spectral" else self.costs

    @property
    def agreed(self) -> int:
        """How many independent runs ended at this cost."""
        return sum(same_cost(cost, self.cost) for cost in self.independent_costs)


def solve(
    problem: Problem,
    *,
    method: str = "auto",
    start: str | None = None,
    runs: int | None = None,
    seconds: float | None = None,
    target: float | None = None,
    seed: int = 0,
    rate: float | None = None,
    horizon: float | None = None,
    max_moves: int | None = None,
    workers: int | None = None,
    progress: Callable[[float, int], object] | None = None,
    cancel: threading.Event | None = None,
    **parameters: Any,
) -> Result:
    """Find a layout of low cost. With no options, it searches until more time is unlikely to help.

    method:     "auto", "craft" or "anneal".
    start:      "random", "links", "rotlinks" or "spectral". CRAFT and annealing default to RotLinks.
    runs:       how many independent runs to make.
    seconds:    how long to search; `target` is a cost at which to stop sooner.
    rate:       money for one unit of flow × distance, in place of the problem's own.
    horizon:    periods of flow. With one, the search minimises horizon × rate × cost + the move costs.
    max_moves:  how many facilities may stand elsewhere than today.
    workers:    threads; by default one for each core.
    progress:   called with the best cost so far and the number of runs finished.
    cancel:     once set, the best layout so far is returned.
    parameters: of Links (alpha, step, buffer, max_steps, recentre, angle, snapping, unit_force) and of
                annealing (acceptance, cooling, temperatures, trials).
    """
    if not isinstance(problem, Problem):
        raise TypeError(f"solve() takes a Problem, such as flp.load() gives, not a {type(problem).__name__}.")
    problem = with_money(problem, rate=rate, horizon=horizon)
    settings = Settings(method, start, runs, seconds, target, seed, max_moves=max_moves)
    settings = with_parameters(settings, problem, parameters)
    with threads(workers, cancel) as pool:
        return solve_on(pool, problem, settings, lambda cost, done, _: progress and progress(cost, done))


def with_money(problem: Problem, **figures: Any) -> Problem:
    """The problem with those fields of its money that are given and not None."""
    given = {name: value for name, value in figures.items() if value is not None}
    return replace(problem, money=replace(problem.money, **given)) if given else problem


def with_parameters(settings: Settings, problem: Problem, parameters: dict[str, Any]) -> Settings:
    """The settings with those parameters of Links and annealing that are given and not None."""
    given = {name: value for name, value in parameters.items() if value is not None}
    if unknown := given.keys() - vars(LinksSettings()).keys() - vars(AnnealSettings()).keys():
        raise TypeError(f"solve() got an unexpected keyword argument '{min(unknown)}'")
    if settings.links is None and given.keys() & vars(LinksSettings()).keys():
        links = problem.links_settings or Links(problem.on_cells).derived_settings(given.get("unit_force"))
        settings = replace(settings, links=links)
    return settings.with_parameters(given)


def solve_on(workers: Workers, problem: Problem, settings: Settings, report: Report) -> Result:
    if settings.method != "auto" and problem.on_cells is not problem:
        raise InputError(
            "CRAFT and the paper's annealing work on cells, and this floor is a plan in real units. "
            "Use the default method, or give no building."
        )
    _check_moves(problem, settings)
    warm_up_for(problem, settings)
    began = time.perf_counter()
    if settings.method == "auto":
        searcher = searcher_for(problem, settings.max_moves)
        began += searcher.warm_up()  # which kernel it needs shows only in the searcher's tables
        outcome = Driver(searcher, settings, _stop_rule(began, settings, workers), workers, report).solve()
        notes, layout_of = (*searcher.notes, *_start_notes(searcher, settings)), searcher.layout
    else:
        methods = methods_for(problem)
        settings = replace(settings, start=settings.start or "rotlinks")
        if settings.start != "random":
            settings = replace(settings, links=methods.plots.links_settings(settings.links))
        outcome = repeat(methods, settings, _stop_rule(began, settings, workers), workers, report)
        notes, layout_of = methods.notes, partial(decode, problem)
    spent = time.perf_counter() - began

    layout = problem.whole(layout_of(outcome.best), "The result")
    others = map(layout_of, outcome.candidates)
    return Result(
        layout=layout,
        cost=problem.cost(layout),
        costs=outcome.costs,
        seconds=spent,
        settings=settings,
        stopped=outcome.stopped,
        problem_key=problem.key,
        lower_bound=outcome.lower_bound,
        proof=outcome.proof,
        alternatives=tuple(distinct(problem, layout, others, MAX_ALTERNATIVES)),
        notes=(*notes, *_horizon_notes(problem), *_limit_notes(problem, settings, layout, outcome.stopped)),
        appraisal=appraise(problem, layout),
    )


def _check_moves(problem: Problem, settings: Settings) -> None:
    if settings.max_moves is not None and problem.current_cost is None:
        missing = [name for name in problem.facilities if name not in problem.current]
        lack = f"it has no place for {listed(missing)}" if problem.current else "there is none"
        raise InputError(f"A limit on moves needs today's layout, and {lack}.")
    if settings.method != "auto" and (settings.max_moves is not None or problem.move_charges):
        raise InputError(
            "CRAFT and the paper's annealing start afresh, so they can neither limit moves nor weigh their "
            "costs against a horizon. Use the default method."
        )


def _horizon_notes(problem: Problem) -> list[str]:
    if problem.money.horizon is None:
        return []
    if problem.current_cost is None:
        return ["The horizon changes nothing, since not every facility has a place today."]
    if not problem.move_charges:
        return ["The horizon changes nothing, since no facility has a move cost."]
    if problem.rate is None:
        return ["With no rate, one unit of flow × distance counts as 1 of money."]
    return []


def _start_notes(searcher: Searcher[Any], settings: Settings) -> list[str]:
    if settings.start in (None, "random"):
        return []
    if searcher.max_moves is not None:
        return [
            f"The {settings.start} start changes nothing, since a limit on moves starts from today's layout."
        ]
    if not searcher.follows_plots:
        return [
            f"The {settings.start} start changes nothing, since a floor this full is cut up, not scattered."
        ]
    return []


def _limit_notes(problem: Problem, settings: Settings, layout: Layout, stopped: str) -> list[str]:
    if settings.max_moves is None:
        return []
    notes = [f"Not mended, as in today's layout: {fault.sentence}" for fault in problem.faults(layout)]
    moves = len(problem.moved(layout))
    if stopped in ("time", "cancelled") and moves < min(settings.max_moves, len(problem.facilities)):
        notes.append(f"This plan makes {counted(moves, 'move')}. A longer search may find a use for more.")
    return notes


def _stop_rule(began: float, settings: Settings, workers: Workers) -> StopRule:
    return StopRule(began + (settings.seconds or math.inf), settings.target, workers.cancel)
