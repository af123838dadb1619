"""A DXF drawing to scale, in the floor's unit, with the origin at the floor's bottom left corner."""

import io

import ezdxf.filemanagement
from ezdxf.enums import TextEntityAlignment

from flp.charts.drawing import blocks_of, canvas_of, outlines
from flp.charts.lettering import width_of
from flp.io.project import Project
from flp.model.edits import grid_of
from flp.model.floor import AISLE, BLOCKED
from flp.model.problem import Layout

UNIT_CODES = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "yd": 10}  # DXF's $INSUNITS
LAYER_COLOURS = {"FLOOR": 7, "BLOCKED": 8, "AISLES": 2, "FACILITIES": 4, "NAMES": 7}


def write(project: Project, layout: Layout) -> str:
    floor = grid_of(project.problem)
    (rows, columns), side = floor.shape, floor.cell_size
    drawing = ezdxf.filemanagement.new("R2010", units=UNIT_CODES.get(floor.unit.lower(), 0))
    for name, colour in LAYER_COLOURS.items():
        drawing.layers.add(name, color=colour)
    space = drawing.modelspace()

    def draw(rings: list[list[tuple[float, float]]], layer: str) -> None:
        for ring in rings:
            space.add_lwpolyline(
                [(x * side, (rows - y) * side) for x, y in ring], close=True, dxfattribs={"layer": layer}
            )

    draw([[(0, 0), (columns, 0), (columns, rows), (0, rows)]], "FLOOR")
    for kind, layer in ((BLOCKED, "BLOCKED"), (AISLE, "AISLES")):
        draw(outlines(canvas_of(floor).cells_of_kind(kind)), layer)
    for block in blocks_of(project.problem, layout):
        draw(outlines(block.cells), "FACILITIES")
        left, top, width, height = block.label_box()
        size = side * min(0.65 * width / width_of(block.name), height / 4, max(rows, columns) / 30)
        text = space.add_text(_literal(block.name), height=size, dxfattribs={"layer": "NAMES"})
        text.set_placement(
            ((left + width / 2) * side, (rows - top - height / 2) * side),
            align=TextEntityAlignment.MIDDLE_CENTER,
        )
    drawing.set_modelspace_vport(1.2 * max(rows, columns) * side, (columns * side / 2, rows * side / 2))
    file = io.StringIO()
    drawing.write(file)
    return file.getvalue()


def _literal(name: str) -> str:
    """In a TEXT entity, "%%" and "^" start control codes."""
    name = " ".join(name.split()).replace("^", "^ ")
    return name.replace("%", "%%%") if "%%" in name else name
