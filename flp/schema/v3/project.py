"""Version 3: the project and its studies. A log replaces the comparison, sweep, tuning and history."""
# mypy: disable-error-code="assignment"

from typing import Annotated, Any

from pydantic import Discriminator, Field, Tag

from flp.schema import v1, v2
from flp.schema.v1 import Costs, Document
from flp.schema.v3.problem import Layout, Problem, Result


class ExperimentDesign(v1.ExperimentPlan):
    own: tuple[Problem, ...] = ()
    starts: tuple[str, ...] = ("links", "rotlinks")
    methods: tuple[str, ...] = ("craft", "anneal")


class Studies(v2.Studies):
    experiment: ExperimentDesign = Field(default_factory=ExperimentDesign)
    searches: int = 10


class SolverRuns(Document):
    costs: Costs = Field(min_length=1)
    seconds: float


class Comparison(v2.Comparison):
    routines: tuple[v1.RoutineRuns, ...] = Field(min_length=1)
    solver: SolverRuns | None = None


class PlanComparison(Document):
    problem_key: str
    settings: v2.Settings
    random_costs: Costs
    rotlinks_costs: Costs


class Sweep(Document):
    problem_key: str
    design: v1.SweepPlan
    settings: v2.Settings
    costs: tuple[Costs, ...] = ()
    fresh_costs: Costs | None = None


class Tuned(v2.Tuned):
    start: v2.Links | None = None
    fresh_runs: tuple[int, int] | None = None


STUDY_KINDS = {  # by a key that only this kind has
    "routines": "comparison",
    "rotlinks_costs": "plan comparison",
    "design": "sweep",
    "winner": "tuning",
    "origin": "attempt",
}


def _study_kind(study: Any) -> str | None:
    if isinstance(study, Document):
        study = vars(study)
    keys = study if isinstance(study, dict) else ()
    return next((kind for key, kind in STUDY_KINDS.items() if key in keys), None)


class Entry(Document):
    number: int
    study: Annotated[
        Annotated[Comparison, Tag("comparison")]
        | Annotated[PlanComparison, Tag("plan comparison")]
        | Annotated[Sweep, Tag("sweep")]
        | Annotated[Tuned, Tag("tuning")]
        | Annotated[v2.Attempt, Tag("attempt")],
        Discriminator(_study_kind, custom_error_type="study", custom_error_message="This is no known study"),
    ]
    note: str = ""
    checksum: str | None = None


class Log(Document):
    entries: tuple[Entry, ...] = ()
    problems: tuple[Problem, ...] = ()


class ConditionRuns(v2.ConditionRuns):
    comparison: Comparison
    own: Problem | None = None


class Project(Document):
    problem: Problem
    settings: v2.Settings = Field(default_factory=v2.Settings)
    studies: Studies = Field(default_factory=Studies)
    layout: Layout | None = None
    scenarios: dict[str, Layout] = Field(default_factory=dict)
    result: Result | None = None
    found: str = ""
    log: Log = Field(default_factory=Log)
    experiments: tuple[ConditionRuns, ...] = ()
