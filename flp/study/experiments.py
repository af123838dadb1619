"""The two experiments of Grobelny and Michalski, on their 27 and 12 conditions or on the user's problems."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from flp.editing.edits import with_named_floor
from flp.engines.kinds import methods_for
from flp.engines.runs import Routine
from flp.engines.workers import Workers
from flp.model.errors import InputError, check_choice, check_range
from flp.model.grid.sizing import named_floor
from flp.model.problem import Problem
from flp.model.settings import MAX_RUNS, UNIT_FORCES, Settings
from flp.samples import FAMILIES, PUBLISHED, load_sample, sample
from flp.starts.plots import SharedPlots
from flp.study.compare import (
    METHODS,
    Comparison,
    Progress,
    Trial,
    as_comparison,
    comparison_settings,
    ignore_progress,
    routines_from,
    run_trials,
)

STARTS = ("random", "links", "rotlinks")
ROUTINES = tuple(routines_from(STARTS))
FLOORS = ("row", "square", "ring")
RECTANGLES = {"chan-tansri-9": "3x3", "el-baz-12": "3x4", "kazerooni-24": "5x6", "nugent-30": "5x6"}


class Condition(NamedTuple):
    """A problem on a floor. With a problem of the user's `own`, `sample` is only its label."""

    sample: str
    floor: str
    own: Problem | None = None

    @property
    def label(self) -> str:
        return f"{self.sample}, {self.floor}"

    @property
    def in_words(self) -> str:
        return f"{self.sample} ({self.floor})"

    @property
    def identity(self) -> object:
        """The same for a problem of the user's before and after it is saved."""
        if self.own:
            return self.own.key, self.own.names, self.floor
        return self.sample, self.floor

    def problem(self) -> Problem:
        if self.own:
            return flows_alone(self.own, self.floor)
        return _on_floor(self.sample, RECTANGLES[self.sample] if self.floor == "rectangle" else self.floor)

    def settings(self, runs: int, seed: int, unit_force: str = UNIT_FORCES[0]) -> Settings:
        """With the paper's parameters for the problem; for one of the user's, with those that it holds."""
        links = (self.own or load_sample(self.sample)).links_settings
        if links and not self.own:
            links = replace(links, unit_force=unit_force)
        return Settings(runs=runs, seed=seed, links=links)

    def reference_cost(self) -> float | None:
        """Known only for the floor that a sample was published on."""
        if self.own:
            return None
        published = sample(self.sample)
        return published.reference_cost if published.problem.floor == self.problem().floor else None


def own_label(number: int, problem: Problem) -> str:
    """Numbered, since two problems may have one title."""
    return f"Yours {number}: {problem.title or 'untitled'}"


def flows_alone(problem: Problem, shape: str = "square") -> Problem:
    """As the paper takes a problem: one cell for each facility, on a floor that just holds them."""
    floor = named_floor(shape, len(problem.names))
    return Problem(problem.names, problem.weights, floor, title=problem.title)


@cache
def _on_floor(name: str, shape: str) -> Problem:
    return with_named_floor(load_sample(name), shape)[0]


EXPERIMENTS = {
    1: tuple(Condition(name, floor) for name in FAMILIES for floor in FLOORS),
    2: tuple(Condition(name, floor) for name in PUBLISHED for floor in ("rectangle", "row", "ring")),
}
CONDITIONS = (*EXPERIMENTS[1], *EXPERIMENTS[2])


@dataclass(frozen=True)
class ConditionRuns:
    sample: str
    floor: str
    comparison: Comparison
    own: Problem | None = None

    def __post_init__(self) -> None:
        is_known = self.floor in FLOORS if self.own else self.condition in CONDITIONS
        if not is_known:
            raise InputError(f"“{self.condition.label}” is not a condition of the experiments.")

    @property
    def condition(self) -> Condition:
        return Condition(self.sample, self.floor, self.own)

    @property
    def routines(self) -> tuple[Routine, ...]:
        return tuple(runs.routine for runs in self.comparison.routines)

    @property
    def has_all_routines(self) -> bool:
        return self.routines == ROUTINES


@dataclass(frozen=True)
class ExperimentDesign:
    samples: tuple[str, ...] = PUBLISHED
    floors: tuple[str, ...] = FLOORS  # "square" stands for experiment 2's rectangles too
    runs: int = 100
    own: tuple[Problem, ...] = ()  # the user's problems, each with its parameters of Links
    starts: tuple[str, ...] = STARTS[1:]  # compared with random ones
    methods: tuple[str, ...] = METHODS

    def __post_init__(self) -> None:
        check_range("The number of runs", self.runs, 1, MAX_RUNS, whole=True)
        for name in self.samples:
            check_choice("A problem of the experiments", name, (*FAMILIES, *PUBLISHED))
        for floor in self.floors:
            check_choice("A floor of the experiments", floor, FLOORS)
        for start in self.starts:
            check_choice("A start of the experiments", start, STARTS[1:])
        for method in self.methods:
            check_choice("A method of the experiments", method, METHODS)
        if not self.starts or not self.methods:
            raise InputError("An experiment needs at least one start and one method.")
        if any(problem.links_settings is None for problem in self.own):
            raise InputError("Each of your problems in an experiment needs its parameters of Links.")

    @property
    def routines(self) -> tuple[Routine, ...]:
        starts = [start for start in STARTS if start == "random" or start in self.starts]
        return tuple(routines_from(starts, [method for method in METHODS if method in self.methods]))

    def conditions(self) -> list[Condition]:
        """The user's own come first."""
        own = [
            Condition(own_label(number, problem), floor, problem)
            for number, problem in enumerate(self.own, start=1)
            for floor in FLOORS
            if floor in self.floors
        ]
        floors = set(self.floors)
        if "square" in floors:
            floors.add("rectangle")
        return [*own, *(each for each in CONDITIONS if each.sample in self.samples and each.floor in floors)]

    def finished(
        self, stored: Sequence[ConditionRuns], seed: int, unit_force: str = UNIT_FORCES[0]
    ) -> tuple[ConditionRuns, ...]:
        """Those of the stored results that this design asks for, in its order and under its labels."""
        by_identity = {each.condition.identity: each for each in stored if each.routines == self.routines}
        results = []
        for condition in self.conditions():
            found = by_identity.get(condition.identity)
            if found and found.comparison.settings == condition.settings(self.runs, seed, unit_force):
                results.append(replace(found, sample=condition.sample))
        return tuple(results)


def check_chosen(conditions: Sequence[Condition]) -> None:
    if not conditions:
        raise InputError("No condition is chosen. Choose at least one problem and one floor.")


def experiment_trials(
    conditions: Sequence[Condition],
    runs: int,
    seed: int,
    unit_force: str = UNIT_FORCES[0],
    routines: Sequence[Routine] = ROUTINES,
) -> list[Trial]:
    trials = []
    plots: dict[str, SharedPlots] = {}
    for condition in conditions:
        methods = methods_for(condition.problem())
        methods.plots = plots.setdefault(condition.sample, SharedPlots(methods.problem))
        settings = comparison_settings(methods, condition.settings(runs, seed, unit_force), runs)
        trials.append(Trial(methods, routines, settings, range(runs)))
    return trials


def run_experiment(
    workers: Workers,
    conditions: Sequence[Condition],
    runs: int,
    seed: int,
    advanced: Progress = ignore_progress,
    unit_force: str = UNIT_FORCES[0],
    routines: Sequence[Routine] = ROUTINES,
) -> Iterator[ConditionRuns]:
    """Each condition as it is finished, until Cancel."""
    check_chosen(conditions)
    trials = experiment_trials(conditions, runs, seed, unit_force, routines)
    batches = run_trials(workers, trials, advanced)
    for batch, condition, trial in zip(batches, conditions, trials, strict=False):
        yield ConditionRuns(condition.sample, condition.floor, as_comparison(trial, batch), condition.own)
