"""A DXF drawing to scale, in the floor's own unit and coordinates."""

import io

import ezdxf.filemanagement
from ezdxf.enums import TextEntityAlignment

from flp.charts.lettering import width_of
from flp.model import scene as kinds
from flp.model.layout import Layout
from flp.model.scene import centre_of
from flp.model.units import symbol_of
from flp.project.project import Project

UNIT_CODES = {"in": 1, "ft": 2, "mi": 3, "mm": 4, "cm": 5, "m": 6, "km": 7, "yd": 10, "dm": 14}  # $INSUNITS
LAYERS = {
    kinds.BUILDING: "FLOOR",
    kinds.OBSTACLE: "BLOCKED",
    kinds.AISLE: "AISLES",
    kinds.DOOR: "DOORS",
    kinds.ZONE: "ZONES",
    kinds.FACILITY: "FACILITIES",
}
LAYER_COLOURS = {
    "FLOOR": 7,
    "BLOCKED": 8,
    "AISLES": 2,
    "DOORS": 3,
    "ZONES": 6,
    "FACILITIES": 4,
    "NAMES": 7,
    "ROUTES": 5,
}


def write(project: Project, layout: Layout) -> str:
    scene, unit = project.problem.scene(layout), symbol_of(project.problem.floor.unit)
    drawing = ezdxf.filemanagement.new("R2010", units=UNIT_CODES.get(unit or "", 0))
    for name, colour in LAYER_COLOURS.items():
        drawing.layers.add(name, color=colour)
    space, span = drawing.modelspace(), max(scene.bounds[2:])
    for shape in (*scene.floor, *scene.facilities):
        layer = LAYERS[shape.kind]
        for ring in shape.rings:
            space.add_lwpolyline(ring, close=True, dxfattribs={"layer": layer})
        if shape.kind in (kinds.FACILITY, kinds.DOOR, kinds.ZONE):
            _, _, width, length = shape.box
            size = min(0.65 * width / width_of(shape.name), length / 4, span / 30)
            attributes = {"layer": "NAMES" if shape.kind == kinds.FACILITY else layer}
            text = space.add_text(_literal(shape.name), height=size, dxfattribs=attributes)
            text.set_placement(centre_of(shape.box), align=TextEntityAlignment.MIDDLE_CENTER)
    for route in scene.routes or ():
        if route.weight > 0:
            space.add_lwpolyline(route.points, dxfattribs={"layer": "ROUTES"})
    drawing.set_modelspace_vport(1.2 * span, centre_of(scene.bounds))
    file = io.StringIO()
    drawing.write(file)
    return file.getvalue()


def _literal(name: str) -> str:
    """In a TEXT entity, "%%" and "^" start control codes."""
    name = " ".join(name.split()).replace("^", "^ ")
    return name.replace("%", "%%%") if "%%" in name else name
