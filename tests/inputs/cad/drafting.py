"""Drawings in the manners of different offices. Unless it says otherwise, each shows a hall of 40 × 20 m."""

import io
import math
from itertools import pairwise

import ezdxf
from ezdxf.enums import TextEntityAlignment
from ezdxf.math import Matrix44

CODES = {None: 0, "in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}
METRES = {"in": 0.0254, "ft": 0.3048, "mm": 1e-3, "cm": 1e-2, "m": 1}
COLUMNS = [(x, 14) for x in (8, 16, 24, 32)]
MACHINES = {"Lathe": (3, 2, 4, 2), "Mill": (12, 2, 2.5, 3), "Saw": (30, 16, 3, 1.5)}


class Sheet:
    """Drawn in metres, and saved in any unit."""

    def __init__(self, version="R2010"):
        self.document = ezdxf.new(version, setup=["linetypes"])
        self.space = self.document.modelspace()

    def ring(self, layer, points, space=None, **attributes):
        space = self.space if space is None else space
        add = space.add_polyline2d if self.document.dxfversion == "AC1009" else space.add_lwpolyline
        return add(points, close=True, dxfattribs={"layer": layer, **attributes})

    def box(self, layer, x, y, width, length, space=None):
        return self.ring(layer, [(x, y), (x + width, y), (x + width, y + length), (x, y + length)], space)

    def lines(self, layer, *points, **attributes):
        for start, end in pairwise(points):
            self.space.add_line(start, end, dxfattribs={"layer": layer, **attributes})

    def text(self, layer, words, x, y):
        text = self.space.add_text(words, height=0.3, dxfattribs={"layer": layer})
        text.set_placement((x, y), align=TextEntityAlignment.MIDDLE_CENTER)

    def swing(self, layer, x, y, angle=0):
        """A door of 1 m that is shut along `angle`, and drawn open."""
        self.space.add_arc((x, y), 1, angle, angle + 90, dxfattribs={"layer": layer})
        self.lines(layer, (x, y), (x - math.sin(math.radians(angle)), y + math.cos(math.radians(angle))))

    def machines(self, layer, labels):
        for name, (x, y, width, length) in MACHINES.items():
            self.box(layer, x, y, width, length)
            self.text(labels, name.upper(), x + width / 2, y + length / 2)

    def saved(self, unit="m", stated="same", turn=0, shift=(0, 0), binary=False):
        matrix = Matrix44.z_rotate(math.radians(turn)) @ Matrix44.translate(*shift, 0)
        for entity in self.space:
            entity.transform(matrix @ Matrix44.scale(1 / METRES[unit]))
        if self.document.dxfversion != "AC1009":
            self.document.units = CODES[unit if stated == "same" else stated]
        self.document.header["$MEASUREMENT"] = int(unit not in ("in", "ft"))
        self.document.write(file := io.BytesIO() if binary else io.StringIO(), "bin" if binary else "asc")
        return file.getvalue() if binary else self.document.encode(file.getvalue())


def tidy(layers=("Outline", "Columns", "Doors", "Aisles", "Zones", "Machines")):
    sheet, (outline, columns, doors, aisles, zones, machines) = Sheet(), layers
    sheet.box(outline, 0, 0, 40, 20)
    for x, y in COLUMNS:
        sheet.box(columns, x - 0.2, y - 0.2, 0.4, 0.4)
    sheet.box(doors, 0, 8, 0.5, 3)
    sheet.text(doors, "Goods in", 1, 9.5)
    sheet.box(aisles, 0, 8, 40, 3)
    sheet.box(zones, 20, 0, 20, 7)
    sheet.text(zones, "Crane bay", 30, 4)
    sheet.machines(machines, "Text")
    return sheet


def architects():
    """Double walls with a gate and a door, an office, columns as blocks, axes, dimensions and a frame."""
    sheet = Sheet()
    for t in (0, 0.3):
        sheet.lines("A_Außenwände", (10, -t), (-t, -t), (-t, 20 + t), (40 + t, 20 + t), (40 + t, 12))
        sheet.lines("A_Außenwände", (11, -t), (40 + t, -t), (40 + t, 7))
    for t in (0, 0.12):
        sheet.lines("Innenwand", (0, 15 - t), (2, 15 - t))
        sheet.lines("Innenwand", (3, 15 - t), (6 + t, 15 - t), (6 + t, 20))
    sheet.text("Raumtext", "Büro", 3, 18)
    sheet.text("Raumtext", "Halle", 20, 8)
    sheet.swing("Türen", 10, 0)
    sheet.swing("Türen", 2, 15)
    sheet.box("0", -0.2, -0.2, 0.4, 0.4, sheet.document.blocks.new("Stütze"))
    for x, y in COLUMNS:
        sheet.space.add_blockref("Stütze", (x, y), dxfattribs={"layer": "S-01"})
        sheet.lines("S-02", (x, -4), (x, 24), linetype="CENTER")
    sheet.lines("Bemaßung", (0, -1), (0, -3), (40, -3), (40, -1))
    sheet.box("Planrahmen", -10, -10, 59.4, 42)
    return sheet


def sketched():
    """All on the layer 0 of an old file: lines that miss each other, round columns, and a title block."""
    sheet = Sheet("R12")
    for ends in (
        ((0.02, 0), (39.97, 0)),
        ((40, -0.2), (40, 20)),
        ((39.98, 20), (0, 20)),
        ((0, 19.96), (0, 0.01)),
    ):
        sheet.lines("0", *ends)
    for centre in COLUMNS:
        sheet.space.add_circle(centre, 0.25)
    sheet.swing("0", 20, 20)
    sheet.machines("0", "0")
    sheet.box("0", -6, -12, 54, 36)
    sheet.lines("0", (33, -12), (33, -7), (48, -7))
    sheet.text("0", "Hall 2", 40, -8)
    sheet.text("0", "Scale 1:100", 40, -10)
    return sheet


def with_blocks():
    """Machines are blocks with details and a tag: one turned, one mirrored. The hall is in a block too."""
    sheet = Sheet()
    block = sheet.document.blocks.new("M-1")
    sheet.box("0", 0, 0, 4, 2, block)
    sheet.box("0", 1, 0.5, 2, 1, block)
    block.add_attdef("TAG", (2, 1), height=0.2)
    for name, at, attributes in (
        ("Lathe", (3, 2), {}),
        ("Mill", (14, 2), {"rotation": 90}),
        ("Saw", (34, 16), {"xscale": -1}),
    ):
        inserted = sheet.space.add_blockref("M-1", at, dxfattribs={"layer": "Q-EQPM", **attributes})
        inserted.add_auto_attribs({"TAG": name})
    sheet.box("0", 0, 0, 4, 2, sheet.document.blocks.new("inner"))
    sheet.document.blocks.new("base").add_blockref("inner", (0, 0), dxfattribs={"xscale": 5, "yscale": 5})
    sheet.space.add_blockref("base", (0, 0), dxfattribs={"layer": "A-WALL", "xscale": 2, "yscale": 2})
    return sheet


def with_apse():
    """Half a circle of radius 10 is added at the right, and a slanted wall and a round pit are inside."""
    sheet = Sheet()
    sheet.space.add_lwpolyline(
        [(0, 0, 0), (40, 0, 1), (40, 20, 0), (0, 20, 0)], "xyb", close=True, dxfattribs={"layer": "Floor"}
    )
    sheet.lines("Walls", (0, 12), (8, 20))
    sheet.space.add_circle((25, 10), 3, dxfattribs={"layer": "Pit"})
    return sheet


def with_aisles(manner):
    """A main aisle of 3 m, and one of 2 m across it."""
    sheet = Sheet()
    sheet.box("Outline", 0, 0, 40, 20)
    quarters = [
        ((0, 8), (19, 8), (19, 0)),
        ((21, 0), (21, 8), (40, 8)),
        ((40, 11), (21, 11), (21, 20)),
        ((19, 20), (19, 11), (0, 11)),
    ]
    if manner == "shape":
        sheet.ring("Aisles", [point for quarter in quarters for point in quarter])
    for line in {"edges": quarters, "centre lines": [((0, 9.5), (40, 9.5)), ((20, 0), (20, 20))]}.get(
        manner, ()
    ):
        sheet.lines("Aisles", *line)
    return sheet
