"""The two experiments of Grobelny and Michalski: six routines on each of 27 and 12 conditions."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from flp.editing.edits import with_named_floor
from flp.engines.kinds import methods_for
from flp.engines.workers import Workers
from flp.model.errors import InputError, check_choice, check_range
from flp.model.problem import Problem
from flp.model.settings import MAX_RUNS, UNIT_FORCES, Settings
from flp.samples import FAMILIES, PUBLISHED, load_sample, sample
from flp.study.compare import Comparison, Trial, as_comparison, comparison_trial, run_trials

STARTS = ("random", "links", "rotlinks")
RECTANGLES = {"chan-tansri-9": "3x3", "el-baz-12": "3x4", "kazerooni-24": "5x6", "nugent-30": "5x6"}


class Condition(NamedTuple):
    sample: str
    floor: str

    @property
    def label(self) -> str:
        return f"{self.sample}, {self.floor}"

    @property
    def in_words(self) -> str:
        return f"{self.sample} ({self.floor})"

    def problem(self) -> Problem:
        return _on_floor(self.sample, RECTANGLES[self.sample] if self.floor == "rectangle" else self.floor)

    def settings(self, runs: int, seed: int, unit_force: str = UNIT_FORCES[0]) -> Settings:
        """With the paper's parameters for the problem."""
        published = load_sample(self.sample).links_settings
        return Settings(runs=runs, seed=seed, links=published and replace(published, unit_force=unit_force))

    def reference_cost(self) -> float | None:
        """Known only for the floor that the sample was published on."""
        own = sample(self.sample)
        return own.reference_cost if own.problem.floor == self.problem().floor else None


@cache
def _on_floor(name: str, shape: str) -> Problem:
    return with_named_floor(load_sample(name), shape)[0]


EXPERIMENTS = {
    1: tuple(Condition(name, floor) for name in FAMILIES for floor in ("row", "square", "ring")),
    2: tuple(Condition(name, floor) for name in PUBLISHED for floor in ("rectangle", "row", "ring")),
}
CONDITIONS = (*EXPERIMENTS[1], *EXPERIMENTS[2])


@dataclass(frozen=True)
class ExperimentPlan:
    samples: tuple[str, ...] = PUBLISHED
    floors: tuple[str, ...] = ("row", "square", "ring")  # "square" stands for experiment 2's rectangles too
    runs: int = 100

    def __post_init__(self) -> None:
        check_range("The number of runs", self.runs, 1, MAX_RUNS, whole=True)
        for name in self.samples:
            check_choice("A problem of the experiments", name, (*FAMILIES, *PUBLISHED))
        for floor in self.floors:
            check_choice("A floor of the experiments", floor, ("row", "square", "ring"))

    def conditions(self) -> list[Condition]:
        floors = {*self.floors, *(["rectangle"] if "square" in self.floors else [])}
        return [each for each in CONDITIONS if each.sample in self.samples and each.floor in floors]


@dataclass(frozen=True)
class ConditionRuns:
    sample: str
    floor: str
    comparison: Comparison

    def __post_init__(self) -> None:
        if self.condition not in CONDITIONS:
            raise InputError(f"“{self.condition.label}” is not a condition of the experiments.")

    @property
    def condition(self) -> Condition:
        return Condition(self.sample, self.floor)


def check_chosen(conditions: Sequence[Condition]) -> None:
    if not conditions:
        raise InputError("No condition is chosen. Choose at least one problem and one floor.")


def experiment_trials(
    conditions: Sequence[Condition], runs: int, seed: int, unit_force: str = UNIT_FORCES[0]
) -> list[Trial]:
    return [
        comparison_trial(methods_for(each.problem()), STARTS, each.settings(runs, seed, unit_force), runs)
        for each in conditions
    ]


def run_experiment(
    workers: Workers,
    conditions: Sequence[Condition],
    runs: int,
    seed: int,
    advanced: Callable[[float], None] = lambda share: None,
    unit_force: str = UNIT_FORCES[0],
) -> Iterator[ConditionRuns]:
    """Each condition as it is finished, with the paper's parameters, until Cancel."""
    check_chosen(conditions)
    trials = experiment_trials(conditions, runs, seed, unit_force)
    for batch, condition, trial in zip(
        run_trials(workers, trials, advanced), conditions, trials, strict=False
    ):
        yield ConditionRuns(*condition, as_comparison(trial, batch))
