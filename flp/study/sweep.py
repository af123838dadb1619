"""A grid over two parameters, with the same seeds in every cell."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from flp.engines.interfaces import PaperMethods
from flp.engines.runs import Routine, Run
from flp.engines.workers import Workers
from flp.model.arrays import Floats
from flp.model.errors import InputError, check_choice, check_range
from flp.model.settings import MAX_RUNS, AnnealSettings, LinksSettings, Settings
from flp.starts.links import Scatter
from flp.study.compare import METHODS, Progress, Trial, comparison_settings, ignore_progress, run_trials
from flp.study.statistics import ROUNDING, gain
from flp.study.tuning import CONFIRMATION_RUNS, SELECTION_RUNS


@dataclass(frozen=True)
class Parameter:
    label: str
    low: float  # a range worth sweeping
    high: float
    whole: bool = False
    is_share: bool = False  # of the plane's side, and so shown as a percentage


PARAMETERS = {
    "alpha": Parameter("Alpha", 0.05, 0.95),
    "step": Parameter("Step", 0.02, 0.2, is_share=True),
    "buffer": Parameter("Buffer zone", 0.0, 0.12, is_share=True),
    "max_steps": Parameter("Step limit", 100, 3000, whole=True),
    "angle": Parameter("Rotation angle", 5, 90),
    "acceptance": Parameter("Annealing: first acceptance", 0.05, 0.9),
    "cooling": Parameter("Annealing: cooling factor", 0.8, 0.98),
    "temperatures": Parameter("Annealing: temperatures", 20, 140, whole=True),
    "trials": Parameter("Annealing: trials per facility", 2, 20, whole=True),
}
MEASURES = {
    "mean": "Mean cost",
    "best": "Best cost",
    "spread": "Spread (standard deviation)",
    "share": "Runs that reach the sweep's lowest cost",
}
MAX_VALUES = 40  # on an axis; with more, a cell of the heatmap is too small to click


@dataclass(frozen=True)
class Axis:
    parameter: str
    low: float
    high: float
    count: int = 7

    def __post_init__(self) -> None:
        check_choice("The parameter", self.parameter, PARAMETERS)

    @classmethod
    def usual(cls, parameter: str, count: int = 7) -> "Axis":
        return cls(parameter, PARAMETERS[parameter].low, PARAMETERS[parameter].high, count)

    @property
    def label(self) -> str:
        return PARAMETERS[self.parameter].label

    def written(self, value: float) -> str:
        return f"{100 * value:.4g}%" if PARAMETERS[self.parameter].is_share else f"{value:g}"

    def values(self) -> list[float]:
        """Checked here and not on creation, since a range passes through wrong states as it is typed."""
        check_range(f"The number of values of “{self.label}”", self.count, 2, MAX_VALUES, whole=True)
        if not self.low < self.high:
            fault = "empty" if self.low == self.high else "reversed"
            raise InputError(
                f"The range of “{self.label}” is {fault}: "
                f"from {self.written(self.low)} to {self.written(self.high)}. "
                "Make its end larger than its start."
            )
        spaced = np.linspace(self.low, self.high, self.count).tolist()
        if PARAMETERS[self.parameter].whole:
            return sorted({round(value) for value in spaced})
        return sorted({float(f"{value:.4g}") for value in spaced})


@dataclass(frozen=True)
class SweepDesign:
    x: Axis = Axis.usual("alpha")  # noqa: RUF009 (immutable)
    y: Axis = Axis.usual("buffer")  # noqa: RUF009
    runs: int = 20
    method: str = "craft"

    def __post_init__(self) -> None:
        check_range("The number of runs", self.runs, 2, MAX_RUNS, whole=True)
        check_choice("The method", self.method, METHODS)

    @property
    def routine(self) -> Routine:
        sweeps_annealing = {self.x.parameter, self.y.parameter} & AnnealSettings.__dataclass_fields__.keys()
        return Routine("rotlinks", "anneal" if sweeps_annealing else self.method)

    @property
    def fresh_runs(self) -> range:
        """The best cell's rerun: on the seeds that test a tuning's winner, unless the sweep used them."""
        first = max(SELECTION_RUNS, self.runs)
        count = min(CONFIRMATION_RUNS, self.runs * len(self.cells()))
        return range(first, first + count)

    def cells(self) -> list[dict[str, float]]:
        """Row by row."""
        if self.x.parameter == self.y.parameter:
            raise InputError(f"Both axes are “{self.x.label}”. Choose two different parameters.")
        return [{self.x.parameter: x, self.y.parameter: y} for y in self.y.values() for x in self.x.values()]

    def fixed_part(self, settings: Settings) -> Settings:
        """The settings with the swept parameters at their defaults, as their values then play no part."""
        defaults = vars(LinksSettings()) | vars(AnnealSettings())
        return settings.with_parameters(
            {axis.parameter: defaults[axis.parameter] for axis in (self.x, self.y)}
        )


@dataclass(frozen=True)
class Sweep:
    problem_key: str
    design: SweepDesign
    settings: Settings  # those that are not swept
    costs: tuple[tuple[float, ...], ...] = ()  # the runs of each finished cell
    fresh_costs: tuple[float, ...] | None = (
        None  # of the best cell, on seeds that played no part in its choice
    )

    @property
    def inputs(self) -> object:
        """All that decides the outcome."""
        return self.problem_key, self.design, self.settings

    @property
    def all_costs(self) -> list[float]:
        return [*(cost for cell in self.costs for cost in cell), *(self.fresh_costs or ())]

    @property
    def is_finished(self) -> bool:
        return len(self.costs) == len(self.design.cells())

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.design.y.values()), len(self.design.x.values())

    @property
    def best_cell(self) -> int:
        return int(np.mean(self.costs, axis=1).argmin())

    def cell_settings(self, cell: int) -> Settings:
        return self.settings.with_parameters(self.design.cells()[cell])

    def measure(self, name: str) -> Floats:
        """The "mean", "best", "spread" or "share" of each cell as (y, x); NaN where it is not finished."""
        values = np.full(self.shape, np.nan)
        if self.costs:
            costs = np.array(self.costs)
            at_best = np.isclose(costs, costs.min(), rtol=ROUNDING, atol=0)
            measures = {
                "mean": costs.mean(1),
                "best": costs.min(1),
                "spread": costs.std(1, ddof=1),
                "share": at_best.mean(1),
            }
            values.flat[: len(costs)] = measures[name]
        return values

    def like_the_best(self) -> list[int]:
        """The cells whose mean cannot be told from the best cell's, that one included."""
        best, others = self.costs[self.best_cell], max(1, len(self.costs) - 1)
        return [cell for cell, costs in enumerate(self.costs) if not gain(costs, best, others).significant]


def empty_sweep(methods: PaperMethods, design: SweepDesign, settings: Settings) -> Sweep:
    return Sweep(
        methods.problem.key, design, design.fixed_part(comparison_settings(methods, settings, design.runs))
    )


def sweep_trials(methods: PaperMethods, sweep: Sweep) -> list[Trial]:
    design = sweep.design
    return [
        Trial(methods, [design.routine], sweep.settings.with_parameters(cell), range(design.runs))
        for cell in design.cells()
    ]


def typical_scatter(methods: PaperMethods, sweep: Sweep, cell: int) -> Scatter:
    """The plot of the cell's median run."""
    median = int(np.argsort(sweep.costs[cell])[sweep.design.runs // 2])
    return Run(methods, sweep.cell_settings(cell).links, sweep.settings.seed, median).scatter()


def run_sweep(
    workers: Workers, methods: PaperMethods, sweep: Sweep, advanced: Progress = ignore_progress
) -> Iterator[Sweep]:
    """The sweep so far, after each cell; and at last with its best cell rerun on fresh seeds."""
    for cell in run_trials(workers, sweep_trials(methods, sweep), advanced):
        sweep = replace(sweep, costs=(*sweep.costs, tuple(cell.costs[0].tolist())))
        yield sweep
    if workers.cancelled:
        return
    rerun = Trial(
        methods, [sweep.design.routine], sweep.cell_settings(sweep.best_cell), sweep.design.fresh_runs
    )
    batch = next(run_trials(workers, [rerun], ignore_progress), None)
    if batch is not None:
        yield replace(sweep, fresh_costs=tuple(batch.costs[0].tolist()))
