"""The project file: readable JSON with a format version. docs/formats.md describes it."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.project.jsontext import readable_json
from flp.project.project import Project, Studies
from flp.schema import v2
from flp.schema.binding import MODEL_CLASSES, Binding, DamagedError
from flp.schema.v3 import problem as v3_problem
from flp.schema.v3 import project as v3_project
from flp.schema.versions import FORMAT, VERSION, current_document
from flp.solve import Result
from flp.study.compare import Comparison, RoutineRuns, routines_from
from flp.study.experiments import STARTS, ConditionRuns, ExperimentPlan
from flp.study.sweep import Axis, Sweep, SweepPlan
from flp.study.tuning import Attempt, Tuned

MAX_PROJECT_BYTES = 60_000_000
BINDING = Binding(
    MODEL_CLASSES
    | {
        v3_project.Project: Project,
        v2.Studies: Studies,
        v2.Axis: Axis,
        v2.SweepPlan: SweepPlan,
        v2.ExperimentPlan: ExperimentPlan,
        v3_problem.Result: Result,
        v2.RoutineRuns: RoutineRuns,
        v2.Comparison: Comparison,
        v2.Sweep: Sweep,
        v2.Tuned: Tuned,
        v2.Attempt: Attempt,
        v2.ConditionRuns: ConditionRuns,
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
    """The project with its layouts verified, and without results that belong to another problem.

    Such results remain when someone edits the flows in the file. Their layout stays as the proposal.
    """
    problem = project.problem
    keys = {"result": problem.key} | dict.fromkeys(("comparison", "sweep", "tuned"), problem.on_cells.key)
    stale = [
        name for name, key in keys.items() if (part := getattr(project, name)) and part.problem_key != key
    ]
    project = replace(project, **dict.fromkeys(stale))  # type: ignore[arg-type]
    if result := project.result:
        alternatives = tuple(problem.whole(layout, "An alternative") for layout in result.alternatives)
        result = replace(result, layout=problem.whole(result.layout, "The result"), alternatives=alternatives)
        project = replace(project, result=result)
        if abs(problem.cost(result.layout) - result.cost) > 1e-9 * abs(result.cost):
            raise InputError("The result's cost is not that of its layout.")
    if project.comparison:
        _check_comparison(problem.on_cells, project.comparison, ("random", "rotlinks"))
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
        layout=project.layout and problem.whole(project.layout, "The proposed layout"),
        scenarios={
            name: problem.whole(layout, f"Scenario “{name}”") for name, layout in project.scenarios.items()
        },
    )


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
        problem.whole(runs.best, "A comparison's layout")
