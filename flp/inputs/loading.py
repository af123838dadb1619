"""Files and sample names into a problem, whichever kind of file they are."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from flp.editing import edits
from flp.inputs import measure
from flp.inputs.cad.files import DrawingFlags
from flp.inputs.tables import MAX_FILE_BYTES, Context, Source, parse_options, qaplib, read
from flp.inputs.tables_on_drawing import is_drawing, read_as_suggested
from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.project.file import MAX_PROJECT_BYTES, is_project, read_project
from flp.project.project import Project
from flp.samples import SAMPLE_NAMES, load_sample

Input = str | os.PathLike[str]


def load_project(
    inputs: Sequence[Input],
    floor: str | None = None,
    metric: str | None = None,
    *,
    layers: str | Mapping[str, str] | None = None,
    room: str | None = None,
    window: str | Sequence[float] | None = None,
    outline: str | int | None = None,
    vehicle_width: str | float | None = None,
    replace_aisles: bool = False,
    account: list[str] | None = None,
    **options: Any,
) -> Project:
    """One project from tables and a drawing, or from a sample, project or QAPLIB file, to which they add."""
    if not inputs:
        raise InputError("Name a file or a sample to load.")
    reading_options = replace(parse_options(**options), account=account)
    base, tables, drawings = _sorted_by_kind(inputs)
    flags = DrawingFlags(layers, room, window, outline)
    if any(flags) and not drawings:
        raise InputError(
            "--window, --outline, --layers and --room are about a drawing, so they need a DXF file."
        )
    if reading_options.cases is not None and not tables:
        raise InputError("--cases keeps several flow tables apart, so it needs their files.")
    options_make_plan = drawings or reading_options.building or reading_options.aisle_width is not None
    if floor is not None and options_make_plan:
        raise InputError(
            "--floor is a grid of cells, so it cannot go with a drawing, --building or --aisle-width."
        )
    cell_size = reading_options.cell_size
    changes: list[str] = []
    if tables or options_make_plan:
        known = base.problem if base else None
        if known and known.has_blocks and cell_size is not None and floor is None:
            known, changes = edits.with_cell_size(known, cell_size)
        if drawings:
            reading = read_as_suggested(drawings, tables, reading_options, Context(known), flags)
        else:
            reading = read(tables, reading_options, Context(known))
        problem = replace(reading.problem, notes=(*map(str, reading.tables), *reading.problem.notes))
        if known and not reading.extends_base:
            changes = [f"The flows name other facilities than “{known.title}”, so they replace all of it."]
    else:
        assert base is not None
        problem = base.problem
    problem, floor_changes = _with_floor_options(problem, floor, cell_size, has_tables=bool(tables))
    problem = _with_measure(problem, metric, vehicle_width, replace_aisles, is_stored=base is not None)
    if changes or floor_changes:
        problem = replace(problem, notes=(*problem.notes, *changes, *floor_changes))
    return base.with_problem(problem) if base else Project(problem)


def _sorted_by_kind(inputs: Sequence[Input]) -> tuple[Project | None, list[Source], list[Source]]:
    """The one input that is a whole problem, if any; the files of tables; and the drawings."""
    wholes, tables, drawings = [], [], []
    for entry in inputs:
        if entry in SAMPLE_NAMES and not Path(entry).is_file():
            wholes.append(Project(load_sample(str(entry))))
        elif is_drawing(source := _source(Path(entry))):
            drawings.append(source)
        elif whole := whole_project(source):
            wholes.append(whole)
        else:
            tables.append(source)
    if len(wholes) > 1:
        raise InputError("Each sample, project file and QAPLIB file is a whole problem, so give only one.")
    return wholes[0] if wholes else None, tables, drawings


def _with_floor_options(
    problem: Problem, floor: str | None, cell_size: float | None, has_tables: bool
) -> edits.Edited:
    changes: list[str] = []
    if floor is not None:
        problem, changes = edits.with_named_floor(problem, floor, cell_size)
    elif cell_size is not None and not has_tables:  # tables are read with the cell size already
        problem, changes = edits.with_cell_size(problem, cell_size)
    return problem, changes


def _with_measure(
    problem: Problem,
    metric: str | None,
    vehicle_width: str | float | None,
    replace_aisles: bool,
    is_stored: bool,
) -> Problem:
    if metric is None and vehicle_width is not None and problem.floor.is_plan:
        metric = "travel"
    if metric is not None:
        problem = measure.with_metric(problem, metric, is_stored)
    if vehicle_width is not None:
        problem = measure.with_vehicle_width(problem, vehicle_width)
    if replace_aisles:
        problem = measure.with_replaced_aisles(problem)
    return problem


def whole_project(source: Source) -> Project | None:
    """The content of a project or QAPLIB file; None for any other."""
    if is_project(source.data):
        return read_project(source.data, source.name)
    text = qaplib.without_comments(_as_text(source.data))
    if qaplib.looks_like_dat(text) or (source.name.lower().endswith(".dat") and qaplib.opens_with_size(text)):
        return Project(qaplib.read_dat(text, source.name))
    return None


def _as_text(data: bytes) -> str:
    return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", errors="replace")


def _source(path: Path) -> Source:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_PROJECT_BYTES + 1)
    except FileNotFoundError:
        raise InputError(
            f"There is no file or sample called “{path}”. The samples are {', '.join(SAMPLE_NAMES)}."
        ) from None
    except OSError as error:
        raise InputError(f"“{path}” cannot be read: {error.strerror}.") from None
    if len(data) > MAX_PROJECT_BYTES:
        raise InputError(
            f"{path.name} is too large: the limit is {MAX_FILE_BYTES // 2**20} MB for a table, "
            f"and {MAX_PROJECT_BYTES // 10**6} MB for a project file."
        )
    return Source(path.name, data)
