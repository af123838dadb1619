"""The project file: readable JSON with a format version. docs/formats.md describes it.

Its keys are the field names of the classes below and of those that they hold. To rename or remove one
is a new format version, and needs a migration here and a fixture in the tests.
"""

import json
import re
from dataclasses import fields, replace
from typing import Any

from pydantic import Field, ValidationError

from flp.io.jsontext import readable_json
from flp.io.project import Project, Studies
from flp.model.document import Document, ProblemDocument
from flp.model.errors import InputError
from flp.model.problem import Layout, Problem
from flp.model.settings import Settings
from flp.solve import Result
from flp.study.compare import Comparison, routines_from
from flp.study.experiments import STARTS, ConditionRuns
from flp.study.sweep import Sweep
from flp.study.tuning import Attempt, Tuned

FORMAT, VERSION = "flp-project", 1
MAX_PROJECT_BYTES = 60_000_000


class ProjectDocument(Document):
    problem: ProblemDocument
    settings: Settings = Settings()
    studies: Studies = Studies()
    layout: Layout | None = None
    scenarios: dict[str, Layout] = Field(default_factory=dict)
    result: Result | None = None
    comparison: Comparison | None = None
    sweep: Sweep | None = None
    tuned: Tuned | None = None
    history: tuple[Attempt, ...] = ()
    experiments: tuple[ConditionRuns, ...] = ()


def to_data(project: Project) -> dict[str, Any]:
    parts = {field.name: getattr(project, field.name) for field in fields(project)}
    document = ProjectDocument.model_construct(**parts | {"problem": ProblemDocument.of(project.problem)})
    # Defaults are written out, so that a file keeps its meaning if a default ever changes.
    return {"format": FORMAT, "version": VERSION, **document.model_dump(mode="json", exclude_none=True)}


def from_data(data: Any, subject: str) -> Project:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f"{subject} is not an flp project.")
    version = data.get("version")
    if not isinstance(version, int | float) or not version >= 1:
        raise InputError(f"{subject} is damaged: it has no format version.")
    if version > VERSION:
        raise InputError(
            f"{subject} was made by a newer flp: it has format version {version}, and this one reads "
            f"up to {VERSION}. Update flp to open it."
        )
    try:
        content = {key: value for key, value in data.items() if key not in ("format", "version", "about")}
        document = ProjectDocument.model_validate(content)
        return _checked(Project(**dict(document) | {"problem": document.problem.problem()}))
    except ValidationError as error:
        fault = error.errors()[0]
        where, why = (
            " → ".join(map(str, fault["loc"])),
            fault["msg"].removeprefix("Value error, ").rstrip("."),
        )
        raise InputError(f"{subject} is damaged at {where}: {why}.") from None
    except InputError as error:
        raise InputError(f"{subject} cannot be opened. {error}") from None


def write_project(project: Project) -> str:
    return readable_json(to_data(project))


def is_project(data: bytes) -> bool:
    return re.search(rf'"format"\s*:\s*"{FORMAT}"'.encode(), _as_utf8(data)) is not None


def read_project(data: bytes, name: str) -> Project:
    try:
        content = json.loads(_as_utf8(data))
    except json.JSONDecodeError as error:
        raise InputError(f"{name} is damaged or cut off at line {error.lineno}: {error.msg}.") from None
    except (ValueError, RecursionError):
        raise InputError(f"{name} is damaged: it is not JSON in UTF-8.") from None
    return from_data(content, name)


def _as_utf8(data: bytes) -> bytes:
    is_utf16 = data[:2] in (b"\xff\xfe", b"\xfe\xff")  # as PowerShell and Notepad may save it
    return data.decode("utf-16", errors="replace").encode() if is_utf16 else data


def _checked(project: Project) -> Project:
    """The project with its layouts verified, and without results that belong to another problem.

    Such results remain when someone edits the flows in the file. Their layout stays as the proposal.
    """
    problem = project.problem
    stale = [
        name
        for name in ("result", "comparison", "sweep", "tuned")
        if (part := getattr(project, name)) and part.problem_key != problem.key
    ]
    project = replace(project, **dict.fromkeys(stale))  # type: ignore[arg-type]
    if result := project.result:
        for layout in result.alternatives:
            _whole(problem, layout, "An alternative")
        if abs(problem.cost(result.layout) - result.cost) > 1e-9 * abs(result.cost):
            raise InputError("The result's cost is not that of its layout.")
    if project.comparison:
        _check_comparison(problem, project.comparison, ("random", "rotlinks"))
    for each in project.experiments:
        _check_comparison(each.condition.problem(), each.comparison, STARTS)
    if (sweep := project.sweep) and (
        len(sweep.costs) > len(sweep.plan.cells())
        or {len(cell) for cell in sweep.costs} != {sweep.plan.runs}
        or not sweep.settings.links
    ):
        raise InputError("The sweep's runs do not match its plan.")
    if (tuned := project.tuned) and not 1 < len(tuned.winner_costs) == len(tuned.paper_costs) == len(
        tuned.random_costs
    ):
        raise InputError("The tuning's runs are incomplete.")
    return replace(
        project,
        layout=project.layout and _whole(problem, project.layout, "The proposed layout"),
        scenarios={
            name: _whole(problem, layout, f"Scenario “{name}”") for name, layout in project.scenarios.items()
        },
    )


def _whole(problem: Problem, layout: Layout, subject: str) -> Layout:
    checked = problem.checked(layout, subject)
    if missing := [name for name in problem.names if name not in checked]:
        raise InputError(f"{subject} has no place for “{missing[0]}”.")
    return checked


def _check_comparison(problem: Problem, comparison: Comparison, needed: tuple[str, ...]) -> None:
    lengths = {len(runs.costs) for runs in comparison.routines}
    routines = [runs.routine for runs in comparison.routines]
    if (
        len(lengths) != 1
        or 0 in lengths
        or routines != routines_from(comparison.starts)
        or not set(needed) <= set(comparison.starts)
    ):
        raise InputError("A comparison's runs are incomplete.")
    for runs in comparison.routines:
        _whole(problem, runs.best, "A comparison's layout")
