"""A project written out, in the format that a file's extension names."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import PurePath

from flp.charts.plan import plan_svg
from flp.exports.sln import write_sln
from flp.model.errors import InputError
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.project.file import write_project
from flp.project.project import Project

Writer = Callable[[Project, Layout], str | bytes]


@dataclass(frozen=True)
class Format:
    label: str
    mime: str
    write: Writer


def _from_module(name: str) -> Writer:
    """Imported on first use: the libraries behind these would add a second to the start of the app."""
    return lambda project, layout: import_module(f"{__name__}.{name}").write(project, layout)


FORMATS = {
    ".json": Format("Project file", "application/json", lambda project, _: write_project(project)),
    ".html": Format("Report", "text/html", _from_module("report")),
    ".xlsx": Format(
        "Workbook",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        _from_module("workbook"),
    ),
    ".csv": Format("Coordinates", "text/csv", _from_module("coordinates")),
    ".svg": Format("Drawing", "image/svg+xml", lambda project, layout: plan_svg(project.problem, layout)),
    ".dxf": Format("CAD drawing", "image/vnd.dxf", _from_module("dxf")),
    ".sln": Format(
        "QAPLIB solution", "text/plain", lambda project, layout: write_sln(project.problem, layout)
    ),
}


def extension_of(name: str) -> str:
    if (extension := PurePath(name).suffix.lower()) not in FORMATS:
        raise InputError(
            f"The name “{name}” must end in one of {', '.join(FORMATS)}, which chooses the format."
        )
    return extension


def obstacle(problem: Problem, extension: str) -> str | None:
    """Why a format cannot hold this problem's layouts, if it cannot."""
    if extension == ".sln" and problem.floor.is_plan:
        return "A .sln file holds one place for each facility by its number, and a plan has no such places."
    if extension == ".sln" and problem.has_blocks:
        return "A .sln file holds one place for each facility, and these facilities cover several."
    if extension == ".dxf" and not problem.floor.is_to_scale:
        return "A DXF drawing needs a floor with a size; a table of distances has no scale to draw to."
    return None


def check_exportable(problem: Problem, extension: str) -> None:
    if reason := obstacle(problem, extension):
        raise InputError(reason)


def export(project: Project, extension: str) -> bytes:
    check_exportable(project.problem, extension)
    layout = project.shown_layout
    if layout is None and extension != ".json":
        raise InputError("There is no layout to export yet.")
    content = FORMATS[extension].write(project, project.problem.checked(layout or {}, "The layout"))
    return content.encode() if isinstance(content, str) else content
