"""From the content of a file of any version to a document of the current one."""

from typing import Any

from flp.schema import v1, v2

FORMAT, VERSION = "flp-project", 2


def current_document(content: dict[str, Any], version: float) -> v2.Project:
    """Each file is checked against the schema of its own version, and then migrated step by step."""
    if version < 2:
        content = _version_2_from(v1.Project.model_validate(content))
    return v2.Project.model_validate(content)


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
