"""Version 3: the project and its studies."""
# mypy: disable-error-code="assignment"

from pydantic import Field

from flp.schema import v2
from flp.schema.v3.problem import Layout, Problem, Result


class Project(v2.Project):
    problem: Problem
    layout: Layout | None = None
    scenarios: dict[str, Layout] = Field(default_factory=dict)
    result: Result | None = None
    found: str = ""
