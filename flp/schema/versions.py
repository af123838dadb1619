"""From the content of a file of any version to a document of the current one."""

from typing import Any

from flp.schema import v1, v2
from flp.schema.v3 import project as v3

FORMAT, VERSION = "flp-project", 3


def current_document(content: dict[str, Any], version: float) -> v3.Project:
    """Each file is checked against the schema of its own version, and then migrated step by step."""
    if version < 2:
        content = _version_2_from(v1.Project.model_validate(content))
    if version < 3:
        content = _version_3_from(v2.Project.model_validate(content))
    return v3.Project.model_validate(content)


def _version_3_from(project: v2.Project) -> dict[str, Any]:
    """Version 2 did not tell ratings from flows in a blend. `binding.py` works that out from the weights."""
    return _with_study_log(_as_data(project))


def _with_study_log(content: dict[str, Any]) -> dict[str, Any]:
    """The history, the tuning, the sweep and the comparison become entries, on the project's own problem."""
    if sweep := content["sweep"]:
        sweep["design"] = sweep.pop("plan")
    studies = [*content.pop("history"), content.pop("tuned"), content.pop("sweep"), content.pop("comparison")]
    entries = [
        {"number": number, "study": study} for number, study in enumerate(filter(None, studies), start=1)
    ]
    problems = [content["problem"]] if entries else []
    return content | {"log": {"entries": entries, "problems": problems}}


def _as_data(value: Any) -> Any:
    """Documents as dictionaries, which the next version's classes can take."""
    if isinstance(value, v1.Document):
        return {key: _as_data(each) for key, each in value}
    if isinstance(value, dict):
        return {key: _as_data(each) for key, each in value.items()}
    if isinstance(value, tuple):
        return tuple(map(_as_data, value))
    return value


def _version_2_from(project: v1.Project) -> dict[str, Any]:
    """Version 1 knew one reading of the unit force. Naming it keeps what each seed gives."""

    def migrated(value: Any) -> Any:
        if isinstance(value, tuple) and value and isinstance(value[0], v1.Document):
            return [migrated(each) for each in value]
        if not isinstance(value, v1.Document):
            return value
        named = {"unit_force": "one"} if isinstance(value, v1.Links | v1.Problem) else {}
        return {key: migrated(each) for key, each in value} | named

    return migrated(project)
