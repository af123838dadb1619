"""A DXF drawing to scale, in the unit and coordinates of the user's own drawing, or else of the floor."""

import io
from collections.abc import Sequence
from typing import Any

import ezdxf.filemanagement
import numpy as np
from ezdxf.enums import TextEntityAlignment

from flp.analysis.marking_out import offsets
from flp.charts.lettering import width_of
from flp.exports.dxf_symbols import symbols
from flp.inputs.cad.drawing import turning
from flp.inputs.cad.marks import APPLICATION, TURN, Mark, as_text, set_mark
from flp.inputs.cad.units import UNIT_CODES
from flp.model import scene as kinds
from flp.model.layout import Layout, Point
from flp.model.plan.floor import plan_of
from flp.model.plan.orientation import QUARTER_TURN
from flp.model.problem import Problem
from flp.model.scene import Shape, centre_of
from flp.model.units import METRES, symbol_of
from flp.project.project import Project

LAYERS = {
    kinds.BUILDING: "FLOOR",
    kinds.OBSTACLE: "BLOCKED",
    kinds.STAIR: "STAIRS",
    kinds.AISLE: "AISLES",
    kinds.DOOR: "DOORS",
    kinds.ZONE: "ZONES",
    kinds.FACILITY: "FACILITIES",
}
LAYER_COLOURS = {
    "FLOOR": 7,
    "BLOCKED": 8,
    "STAIRS": 9,
    "AISLES": 2,
    "DOORS": 3,
    "ZONES": 6,
    "FACILITIES": 4,
    "NAMES": 7,
    "ROUTES": 5,
    "FRONTS": 30,
    "DIMENSIONS": 1,
}
DIMENSION_TEXT = 1 / 150  # of the drawing's longer side: about 2 mm on a sheet of A3


def write(project: Project, layout: Layout) -> str:
    problem = project.problem
    scene, unit, scale, turn = problem.scene(layout), symbol_of(problem.floor.unit), 1.0, 0.0
    if (original := problem.background) and original.unit and problem.floor.is_plan:
        unit, scale, turn = original.unit, METRES[unit or "m"] / METRES[original.unit], original.turn

    def placed(points: Sequence[Point]) -> list[list[float]]:
        return (np.array(points) @ turning(turn) * scale).round(9).tolist()

    drawing = ezdxf.filemanagement.new("R2010", units=UNIT_CODES.get(unit or "", 0))
    drawing.appids.add(APPLICATION)
    if turn:
        drawing.header.custom_vars.append(TURN, repr(turn))
    for name, colour in LAYER_COLOURS.items():
        drawing.layers.add(name, color=colour)
    space, span = drawing.modelspace(), max(scene.bounds[2:])
    for shape in (*scene.floor, *scene.facilities):
        layer, mark = LAYERS[shape.kind], _mark(problem, shape)
        for ring in shape.rings:
            set_mark(space.add_lwpolyline(placed(ring), close=True, dxfattribs={"layer": layer}), mark)
        if shape.kind in (kinds.FACILITY, kinds.DOOR, kinds.ZONE, kinds.STAIR):
            _, _, width, length = shape.box
            size = scale * min(0.65 * width / width_of(shape.name), length / 4, span / 30)
            attributes = {"layer": "NAMES" if shape.kind == kinds.FACILITY else layer}
            text = space.add_text(as_text(shape.name), height=size, rotation=turn, dxfattribs=attributes)
            text.set_placement(placed([centre_of(shape.box)])[0], align=TextEntityAlignment.MIDDLE_CENTER)
            set_mark(text, mark)
    for layer, line in symbols(scene):
        set_mark(space.add_lwpolyline(placed(line), dxfattribs={"layer": layer}), Mark())
    if problem.floor.is_plan:
        for offset in offsets(problem, layout):
            if offset.length > plan_of(problem).tolerance:
                points = placed([offset.start, offset.end])
                _add_dimension(
                    space, points, turn + QUARTER_TURN * offset.axis, DIMENSION_TEXT * span * scale
                )
    drawing.set_modelspace_vport(1.2 * span * scale, placed([centre_of(scene.bounds)])[0])
    file = io.StringIO()
    drawing.write(file)
    return file.getvalue()


def _add_dimension(space: Any, points: list[list[float]], angle: float, text_height: float) -> None:
    """Its line runs through the second point."""
    style = {
        "dimtxt": text_height,
        "dimtsz": text_height / 3,  # ticks in place of arrows
        "dimgap": text_height / 4,
        "dimexe": text_height / 3,
        "dimexo": 0,
        "dimlfac": 1,
        "dimdec": 2,
        "dimdsep": ord("."),
        "dimtad": 1,  # the text stands above the line
    }
    start, end = points
    dimension = space.add_linear_dim(
        end, start, end, angle=angle, dimstyle="Standard", override=style, dxfattribs={"layer": "DIMENSIONS"}
    )
    dimension.render()
    set_mark(dimension.dimension, Mark())


def _mark(problem: Problem, shape: Shape) -> Mark:
    if shape.kind != kinds.FACILITY:
        return Mark(shape.name, one_way=shape.one_way)
    facility = problem.facilities[shape.name]
    return Mark(shape.name, facility.is_room, shape.rotation)
