"""Aisles as strips, whether they are drawn as shapes, by their two edges or by their centre lines."""

import numpy as np
import shapely

from flp.inputs.cad.covering import filling
from flp.inputs.cad.drawing import Geometries
from flp.inputs.cad.shapes import TOLERANCE, grow, is_box, parts_of, united, widths, without_slivers
from flp.inputs.cad.walls import lines_beyond
from flp.model.arrays import Floats
from flp.model.limits import MAX_AISLES
from flp.model.units import IMPERIAL, METRES, symbol_of

NARROWEST, WIDEST = 0.6, 6.0  # a wider range finds more aisles, and takes more walls and bays for them
LEAST_ELONGATION = 1.5  # length over width; less would keep short stubs, and junctions as aisles of their own
USUAL_WIDTH = 2.0  # of an aisle that is drawn as one line
USUAL_WIDTH_IN_FEET = 6.0


def between_edges(lines: Geometries) -> tuple[shapely.Geometry, Geometries]:
    """The strips between lines that run side by side, and the lines that have no partner."""
    area = without_slivers(
        grow(united(grow(lines, WIDEST / 2 + TOLERANCE)), -WIDEST / 2 - TOLERANCE), NARROWEST
    )
    single = lines_beyond(lines, area, NARROWEST / 2)
    return area, single[shapely.length(single) > USUAL_WIDTH]


def are_edges(shapes: Geometries) -> np.ndarray:
    """Which closed shapes are only the edges of an aisle that goes round a block.

    They are a wide shape with another inside it, or one shape that is far too wide for an aisle.
    """
    is_wide, found = widths(shapes) > WIDEST, widths(shapes) > 2 * WIDEST
    pairs = shapely.STRtree(shapes).query(shapes, "contains_properly")
    found[pairs[:, is_wide[pairs[0]]].ravel()] = True
    return found


def usual_width(unit: str) -> float:
    """In metres, of an aisle that is drawn as one line on a floor in that unit."""
    return USUAL_WIDTH_IN_FEET * METRES["ft"] if symbol_of(unit) in IMPERIAL else USUAL_WIDTH


def along_centre_lines(lines: Geometries, width: float) -> shapely.Geometry:
    return united(grow(lines, width / 2))


def strips(area: shapely.Geometry) -> Floats:
    """Boxes that run as far as the area lets them, so that their centre lines meet at each junction."""
    found = []
    for part in parts_of(area):
        shapely.prepare(within := grow(part, TOLERANCE))
        if is_box(part):
            found.append(np.array(part.bounds))
            continue
        boxes = filling(part)
        boxes = boxes[np.argsort(-np.prod(boxes[:, 2:] - boxes[:, :2], axis=1))[:MAX_AISLES]]
        longest = [_stretched(box, axis, boxes, within) for box in boxes for axis in (0, 1)]
        left = part
        for box in sorted(longest, key=lambda box: -(box[2:] - box[:2]).max()):
            (width, length), strip = np.sort(box[2:] - box[:2]), shapely.box(*box)
            is_strip = NARROWEST <= width <= length / LEAST_ELONGATION
            if is_strip and left.intersection(strip).area > width**2 / 2:  # it adds half a square or more
                found.append(box)
                left = left.difference(strip)
    return np.reshape(found, (-1, 4))


def _stretched(box: Floats, axis: int, boxes: Floats, within: shapely.Geometry) -> Floats:
    """The box, made as long along the axis as the area allows. It ends where one of `boxes` does."""
    for side, furthest in ((axis, np.min), (axis + 2, np.max)):
        tried = np.tile(box, (len(boxes), 1))
        tried[:, side] = boxes[:, side]
        box = box.copy()
        box[side] = furthest([box[side], *tried[shapely.covers(within, shapely.box(*tried.T)), side]])
    return box
