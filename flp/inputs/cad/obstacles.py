"""Walls and other solid shapes as the rectangles that a floor can hold."""

from collections.abc import Sequence

import numpy as np
import shapely

from flp.inputs.cad import walls
from flp.inputs.cad.covering import covering
from flp.inputs.cad.drawing import Geometries
from flp.inputs.cad.shapes import TOLERANCE, array_of, grow, parts_of, segments, united
from flp.inputs.cad.survey import Survey
from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.limits import MAX_OBSTACLES

COARSENESS = (1, 2, 4, 8)  # tried in turn, until the rectangles are few enough
FEW_STEPS = 2_000  # beyond so many along slants, a coarser covering is worth its loss of floor to the search
STEP = 0.4  # how far along a slant one rectangle reaches, at a coarseness of 1
SLIVER = 0.01  # of a wall that reaches into the floor by no more than this, nothing counts


def walls_in(area: shapely.Geometry, survey: Survey, more_lines: Geometries) -> Geometries:
    patches = array_of(door.patch for door in survey.doors)
    islands = walls.islands(survey.wall_lines, survey.building, patches)
    loose = walls.lines_beyond(np.concatenate([survey.single_walls, more_lines]), islands, TOLERANCE)
    loose = walls.lines_beyond(loose[shapely.intersects(area, loose)], area.boundary, walls.ON_OUTLINE)
    loose = walls.lines_beyond(loose, united(patches), TOLERANCE)  # one line is often drawn through its door
    parts = parts_of(united([survey.wall_bodies, islands, walls.thickened(loose)]))
    shapely.prepare(inner := grow(area, -SLIVER))
    is_within = shapely.covers(inner, parts)
    cut = parts_of(shapely.intersection(parts[~is_within], area))
    cut = shapely.intersection(cut, grow(shapely.intersection(cut, inner), 2 * SLIVER))
    return np.concatenate([parts[is_within], parts_of(cut)])


def coverings(shapes: Sequence[shapely.Geometry], beside: int, subject: str) -> list[Floats]:
    """Boxes for each shape, as fine as the limit allows when the floor has `beside` other obstacles."""
    count = beside + len(shapes)
    if count > MAX_OBSTACLES:
        raise _too_many(subject, count)
    spans = np.abs(np.diff(segments(shapely.get_rings(parts_of(array_of(shapes)))), axis=1)[:, 0])
    steps = spans.min(axis=1).sum() / 2 / STEP  # a wall has two faces
    for coarseness in COARSENESS:
        if steps / coarseness <= FEW_STEPS or coarseness == COARSENESS[-1]:
            found = [_rounded(covering(shape, coarseness)) for shape in shapes]
            if (count := beside + sum(map(len, found))) <= MAX_OBSTACLES:
                return found
    raise _too_many(subject, count)


def _too_many(subject: str, count: int) -> InputError:
    return InputError(
        f"{subject} needs {count:,} rectangles or more for its walls and obstacles, and the limit is "
        f"{MAX_OBSTACLES:,}. Pick one room, or make a layer background."
    )


def _rounded(boxes: Floats) -> Floats:
    """Outwards to the millimetre, which reads better in a table and packs smaller in a link."""
    millimetres = (1000 * boxes).round(2)
    return np.hstack([np.floor(millimetres[:, :2]), np.ceil(millimetres[:, 2:])]) / 1000
