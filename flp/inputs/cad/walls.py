"""What is solid among the lines of walls, and on layers of obstacles."""

import numpy as np
import shapely

from flp.inputs.cad.drawing import Geometries
from flp.inputs.cad.outline import LARGEST_COLUMN, THICKEST_WALL
from flp.inputs.cad.shapes import (
    TOLERANCE,
    faces,
    grow,
    parts_of,
    sides_of,
    united,
    widths,
)

DOUBLE_LINE = 0.5  # two lines this near are the faces of one wall, even if its ends are open
SINGLE_LINE = 0.05  # the thickness that a wall of one line is given
ON_OUTLINE = 0.06  # a line this near the outline is the outline itself, and no wall within it
ISLAND_GAP, LARGEST_ISLAND = 0.6, 0.25  # from any other line; and as a share of the building


def wall_bodies(lines: Geometries) -> shapely.Geometry:
    """Thin or small areas between the lines. The rest are rooms."""
    cells = faces(lines)
    cells = cells[shapely.area(cells) > 0]
    is_solid = (sides_of(cells)[:, 1] <= LARGEST_COLUMN) | (widths(cells) <= THICKEST_WALL)
    is_solid[is_solid] = shapely.is_empty(grow(cells[is_solid], -LARGEST_COLUMN / 2 - TOLERANCE))
    bodies = united(cells[is_solid])
    if not len(loose := lines_beyond(lines, bodies, TOLERANCE)):
        return bodies
    between = grow(united(grow(loose, DOUBLE_LINE / 2)), -DOUBLE_LINE / 2 - TOLERANCE)
    return united([bodies, grow(between, TOLERANCE)])


def islands(lines: Geometries, building: shapely.Geometry, doors: Geometries) -> shapely.Geometry:
    """Closed shapes that stand free and have no way in: a pit, a stair, a courtyard."""
    cells = faces(lines)
    cells = cells[
        (shapely.get_num_interior_rings(cells) == 0) & (shapely.area(cells) < LARGEST_ISLAND * building.area)
    ]
    tree = shapely.STRtree(np.concatenate([lines, doors, parts_of(building.boundary, 1)]))
    return united(
        cell
        for cell in cells
        if len(tree.query(cell, "dwithin", ISLAND_GAP)) == len(tree.query(grow(cell, TOLERANCE), "covers"))
    )


def lines_beyond(lines: Geometries, area: shapely.Geometry, reach: float) -> Geometries:
    """The parts of the lines that lie further than `reach` from the area."""
    if area.is_empty:
        return lines
    shapely.prepare(around := grow(area, reach))
    lines = lines[~shapely.covers(around, lines)]
    is_cut = shapely.intersects(around, lines)
    cut = shapely.MultiLineString(list(lines[is_cut])).difference(around)
    return np.concatenate([lines[~is_cut], parts_of(cut, 1)])


def thickened(lines: Geometries) -> shapely.Geometry:
    return united(grow(lines, SINGLE_LINE / 2))


def solids(lines: Geometries, building: shapely.Geometry) -> tuple[Geometries, Geometries]:
    """The areas that loose lines enclose, short of most of the building; and the lines that enclose none."""
    cells = faces(lines)
    bodies = united(cells[shapely.area(cells) < building.area / 2])
    return parts_of(bodies), lines_beyond(lines, bodies, TOLERANCE)
