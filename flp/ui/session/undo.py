"""The steps that Undo and Redo walk through, and what each is called."""

import uuid
from dataclasses import dataclass, field, replace

from flp.model.problem import Problem
from flp.model.settings import LABELS
from flp.project.project import Project

MAX_STEPS = 50
SETTING_NAMES = LABELS | {
    "seconds": "search time",
    "max_moves": "limit on moves",
    "links": "Links parameters",
    "runs": "number of runs",
    "extra_starts": "starts to compare",
}


@dataclass(eq=False)
class Opening:
    """One opening of a project. All the edits that follow share it, and so a place in the browser's list."""

    is_own: bool = True  # False for a sample that nobody has changed, which can be had again
    saved_as: str | None = None  # the entry of the browser's list that it was opened from
    is_from_link: bool = False
    id: str = field(default_factory=lambda: uuid.uuid4().hex)


@dataclass(frozen=True)
class Step:
    """`project` is the one on the far side of the step: before it for Undo, after it for Redo."""

    name: str  # follows "Undo", as in "the move"
    project: Project
    opening: Opening


def problems_in(project: Project) -> set[Problem]:
    """The open one, those of the study log, and those for the experiments."""
    return {project.problem, *project.log.problems, *project.studies.experiment.own}


def latest(steps: list[Step], most_bytes: float) -> list[Step]:
    """As many of the last steps as fit, and at least one. What steps share is counted once."""
    sizes: dict[int, int] = {}
    for count, step in enumerate(reversed(steps[-MAX_STEPS:])):
        for problem in problems_in(step.project):
            sizes[id(problem)] = problem.weights.nbytes + 8 * problem.floor.figures
            if forecast := problem.forecast:
                sizes[id(forecast)] = 2 * forecast.flows.data.nbytes
            if background := problem.background:
                sizes[id(background)] = len(background.lines) + len(background.picture)
        if count and sum(sizes.values()) > most_bytes:
            return steps[-count:]
    return steps[-MAX_STEPS:]


def differing(before: object, after: object) -> list[str]:
    """The fields in which two dataclasses of one type differ."""
    return [name for name, value in vars(before).items() if getattr(after, name) != value]


def change_in_words(settings: list[str]) -> str:
    *others, last = (SETTING_NAMES.get(name, name.replace("_", " ")) for name in settings)
    return f"the change of {', '.join(others)} and {last}" if others else f"the change of {last}"


def with_later_results(target: Project, present: Project) -> Project:
    """`target`, with what has been computed in the meantime and is true of it too.

    A study's result arrives by itself and is no step, so taking back a step must not cost it.
    """
    log = present.log.with_names_of(target.problem.on_cells)
    kept = replace(target, log=log, experiments=present.experiments)
    if (target.problem.key, target.problem.names) != (present.problem.key, present.problem.names):
        return kept
    if target.layout is None and present.proposal_result:
        kept = replace(kept, layout=present.layout, result=present.result)
    return kept
