"""The project file: readable JSON with a format version. docs/formats.md describes it."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from flp.model.errors import InputError
from flp.project.jsontext import readable_json
from flp.project.project import Project, Studies
from flp.project.study_checks import check_experiments, checked_log
from flp.schema import v2
from flp.schema.binding import MODEL_CLASSES, Binding, DamagedError
from flp.schema.v3 import problem as v3_problem
from flp.schema.v3 import project as v3_project
from flp.schema.versions import FORMAT, VERSION, current_document
from flp.solve import Result
from flp.study.compare import Comparison, RoutineRuns, SolverRuns
from flp.study.experiments import ConditionRuns, ExperimentDesign
from flp.study.log import Attempt, Entry, Log
from flp.study.plan_starts import PlanComparison
from flp.study.sweep import Axis, Sweep, SweepDesign
from flp.study.tuning import Tuned

MAX_PROJECT_BYTES = 60_000_000
COST_TOLERANCE = 1e-9  # relative: more than the rounding of a sum, and less than any real edit
BINDING = Binding(
    MODEL_CLASSES
    | {
        v3_project.Project: Project,
        v3_project.Studies: Studies,
        v2.Axis: Axis,
        v2.SweepPlan: SweepDesign,
        v3_project.ExperimentDesign: ExperimentDesign,
        v3_problem.Result: Result,
        v2.RoutineRuns: RoutineRuns,
        v3_project.Comparison: Comparison,
        v3_project.Sweep: Sweep,
        v3_project.Tuned: Tuned,
        v2.Attempt: Attempt,
        v3_project.SolverRuns: SolverRuns,
        v3_project.PlanComparison: PlanComparison,
        v3_project.Entry: Entry,
        v3_project.Log: Log,
        v3_project.ConditionRuns: ConditionRuns,
    }
)


def to_data(project: Project) -> dict[str, Any]:
    return {"format": FORMAT, "version": VERSION, **BINDING.stored(project)}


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
        return _checked(BINDING.restored(current_document(content, version)))
    except ValidationError as error:
        fault = error.errors()[0]
        raise _damaged(subject, fault["loc"], fault["msg"]) from None
    except DamagedError as error:
        raise _damaged(subject, error.path, str(error)) from None
    except InputError as error:
        raise InputError(f"{subject} cannot be opened. {error}") from None


def _damaged(subject: str, path: Sequence[str | int], cause: str) -> InputError:
    return InputError(f"{subject} is damaged at {' → '.join(map(str, path))}: {cause.rstrip('.')}.")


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
    """The project with its layouts verified, and without a result that belongs to another problem.

    Such a result remains when someone edits the flows in the file. Its layout stays as the proposal.
    """
    problem = project.problem
    if project.result and project.result.problem_key != problem.key:
        project = replace(project, result=None)
    if result := project.result:
        alternatives = tuple(problem.whole(layout, "An alternative") for layout in result.alternatives)
        result = replace(result, layout=problem.whole(result.layout, "The result"), alternatives=alternatives)
        project = replace(project, result=result)
        if abs(problem.cost(result.layout) - result.cost) > COST_TOLERANCE * abs(result.cost):
            raise InputError("The result's cost is not that of its layout.")
    check_experiments(project.experiments)
    return replace(
        project,
        log=checked_log(project.log),
        layout=project.layout and problem.whole(project.layout, "The proposed layout"),
        scenarios={
            name: problem.whole(layout, f"Scenario “{name}”") for name, layout in project.scenarios.items()
        },
    )
