"""A project: a problem and all the work done on it."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, count

from flp.model.errors import check_choice, check_range
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.settings import MAX_RUNS, STARTS, Settings
from flp.solve import Result
from flp.study.compare import Comparison
from flp.study.experiments import ConditionRuns, ExperimentDesign
from flp.study.log import Log, Study
from flp.study.sweep import SweepDesign

MAX_SEARCHES = 200  # from each start on a plan, where one takes up to seconds
PROPOSAL, TODAY, BY_HAND = "Proposal", "Today", "Edited by hand"


@dataclass(frozen=True)
class Studies:
    """What the Compare, Tune and Experiments pages and the stress test are set to run."""

    runs: int = 100
    extra_starts: tuple[str, ...] = ()  # compared beside random and RotLinks
    sweep: SweepDesign = field(default_factory=SweepDesign)
    experiment: ExperimentDesign = field(default_factory=ExperimentDesign)
    variation: float = 0.3  # the share by which the stress test varies a flow or a volume, either way
    searches: int = 10  # from each start, where starts are compared on a plan

    def __post_init__(self) -> None:
        check_range("The number of runs", self.runs, 2, MAX_RUNS, whole=True)
        check_range("The number of searches", self.searches, 2, MAX_SEARCHES, whole=True)
        check_range("The variation (a share of each flow)", self.variation, 0.01, 1)
        for start in self.extra_starts:
            check_choice("A further start", start, ("links", "spectral"))

    @property
    def starts(self) -> tuple[str, ...]:
        return tuple(start for start in STARTS if start in ("random", "rotlinks", *self.extra_starts))


@dataclass(frozen=True, eq=False)
class Project:
    problem: Problem
    settings: Settings = field(default_factory=Settings)
    studies: Studies = field(default_factory=Studies)
    layout: Layout | None = None  # the proposal: the result's, or one changed by hand
    scenarios: Mapping[str, Layout] = field(default_factory=dict)
    result: Result | None = None
    log: Log = field(default_factory=Log)
    experiments: tuple[ConditionRuns, ...] = ()
    found: str = ""  # a digest of the layout that the last search found, which outlasts its result

    @property
    def shown_layout(self) -> Layout | None:
        """What an export draws: the proposal, or failing that today's layout."""
        return self.layout or (self.problem.current if self.problem.current_cost is not None else None)

    @property
    def proposal_result(self) -> Result | None:
        """The result, if the proposal is still the layout that it found."""
        return self.result if self.result and self.result.layout == self.layout else None

    @property
    def comparison(self) -> Comparison | None:
        """The log's latest comparison on the present problem."""
        comparisons = self.log.studies(Comparison, self.problem.on_cells)
        return comparisons[-1] if comparisons else None

    def rivals(self, proposal: Layout) -> dict[str, Layout]:
        """The proposal and the scenarios. Without those or a layout today, the solver's alternatives."""
        others = {
            f"{name} (saved)" if name in (PROPOSAL, TODAY) else name: each
            for name, each in self.scenarios.items()
        }
        if not others and self.result and self.problem.current_cost is None:
            others = {f"Alternative {k}": each for k, each in enumerate(self.result.alternatives, start=1)}
        return {PROPOSAL: proposal, **others}

    @property
    def is_edited_by_hand(self) -> bool:
        """Whether the proposal is work that no search would bring back, and that is kept nowhere else."""
        if self.layout is None or _digest(self.layout) == self.found:
            return False
        kept = [self.problem.current, *self.scenarios.values()]
        if self.result:
            kept += [self.result.layout, *self.result.alternatives]
        return self.layout not in kept

    def with_edits_kept(self) -> "Project":
        """With a proposal that was edited by hand among the scenarios, before something replaces it."""
        if self.layout is None or not self.is_edited_by_hand:
            return self
        names = chain([BY_HAND], (f"{BY_HAND} {number}" for number in count(2)))
        name = next(name for name in names if name not in self.scenarios)
        return replace(self, scenarios={**self.scenarios, name: self.layout})

    def with_result(self, result: Result) -> "Project":
        if result.problem_key != self.problem.key:
            return self
        kept = self if result.layout == self.layout else self.with_edits_kept()
        return replace(kept, result=result, layout=result.layout, found=_digest(result.layout))

    def with_study(self, study: Study) -> "Project":
        """With a study of the present problem, or of its flows alone, in the log."""
        for studied in (self.problem, self.problem.on_cells):
            if studied.key == study.problem_key:
                return replace(self, log=self.log.with_study(studied, study))
        return self

    def with_problem(self, problem: Problem, renames: Mapping[str, str] | None = None) -> "Project":
        """The project after an edit of its problem, with all that is still true of the new one.

        `renames` gives the new name of each facility that remains.
        """
        names = {name: name for name in self.problem.names} if renames is None else renames
        scenarios: Mapping[str, Layout] = {
            title: kept
            for title, layout in self.scenarios.items()
            if (kept := _carried(layout, names, problem, self.problem))
        }
        log = self.log.with_names_of(problem.on_cells)
        layout = self.layout and _carried(self.layout, names, problem, self.problem)
        same_order = [names.get(name) for name in self.problem.names] == list(problem.names)
        is_limited = self.result is not None and self.result.settings.max_moves is not None
        same_limit = not is_limited or problem.current == self.problem.current.renamed(names)
        if same_order and problem.key == self.problem.key and same_limit:
            result = self._renamed_result(names)
            return replace(self, problem=problem, layout=layout, scenarios=scenarios, result=result, log=log)
        if layout and not all(
            problem.floor.keeps_pin(pin, layout[name]) for name, pin in problem.pins.items()
        ):
            scenarios = replace(self, layout=layout, scenarios=scenarios).with_edits_kept().scenarios
            layout = None
        # A layout that the solver found is stale now, unless the user has just pinned part of it.
        if self.proposal_result and problem.pins == self.problem.pins:
            layout = None
        return replace(self, problem=problem, layout=layout, scenarios=scenarios, result=None, log=log)

    def with_other_problem(self, problem: Problem) -> "Project":
        """Only what does not depend on the problem stays."""
        settings = Settings(seed=self.settings.seed, anneal=self.settings.anneal)
        return Project(problem, settings, self.studies, log=self.log, experiments=self.experiments)

    def _renamed_result(self, names: Mapping[str, str]) -> Result | None:
        if self.result is None:
            return None
        alternatives = tuple(layout.renamed(names) for layout in self.result.alternatives)
        return replace(self.result, layout=self.result.layout.renamed(names), alternatives=alternatives)


def _digest(layout: Layout) -> str:
    return hashlib.sha256(
        ascii((list(layout.values()), layout.aisles, layout.rotations)).encode()
    ).hexdigest()[:16]


def _carried(layout: Layout, names: Mapping[str, str], problem: Problem, old: Problem) -> Layout | None:
    """The layout in the new problem, if it is whole there and each facility takes as many places."""
    kept = problem.floor.carried(problem, layout.renamed(names), are_pins=False)
    if not problem.is_whole(kept):
        return None
    sizes = {names.get(name): size for name, size in zip(old.facilities, old.sizes, strict=True)}
    return (
        problem.checked(kept, "The layout")
        if tuple(map(sizes.get, problem.facilities)) == problem.sizes
        else None
    )
