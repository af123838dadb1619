"""The outlines that a drawing allows, and whether the one that was found needs the user's word."""

import numpy as np
import shapely

from flp.inputs.cad.drawing import lines_of
from flp.inputs.cad.outline import LEAST_ROOM, THICKEST_WALL, main_pieces
from flp.inputs.cad.shapes import (
    array_of,
    enclosed,
    faces,
    filled,
    grow,
    has_too_many_crossings,
    is_box,
    parts_of,
    refusing_bad_geometry,
    united,
)
from flp.inputs.cad.survey import Survey
from flp.inputs.cad.vocabulary import BACKGROUND, OUTLINE, WALLS, role_by_name
from flp.model.plan.floor import PlanFloor
from flp.model.units import metre_in
from flp.model.words import number

MOST_CANDIDATES = 6  # more would offer the right one more often, and be read less often
SAME_OUTLINE = 0.9  # of their union, that two share; so the two faces of a wall are one candidate
LEAST_SHARE = 0.1  # of the building, for a shape within it to be the building instead
MOST_SOLID = 0.5  # of the floor


@refusing_bad_geometry()
def outline_candidates(survey: Survey) -> list[shapely.Geometry]:
    """The building as it was found, and then other closed shapes, the largest first."""
    shapes = [*_closed_pieces(survey), *_rings(survey)]
    found = [survey.building]
    for shape in sorted(shapes, key=lambda shape: -shape.area):
        if len(found) == MOST_CANDIDATES or shape.area < max(LEAST_ROOM, LEAST_SHARE**2 * found[0].area):
            break
        if all(shape.intersection(other).area < SAME_OUTLINE * shape.union(other).area for other in found):
            found.append(shape)
    return found


@refusing_bad_geometry()
def doubt_about_outline(survey: Survey) -> str | None:
    layers = survey.having(OUTLINE)
    if any(any(layer.marks) or role_by_name(layer.name) == OUTLINE for layer in layers):
        return None
    name, building = survey.drawing.name, survey.building
    pieces = [piece for piece in _closed_pieces(survey) if piece.intersects(building)]
    if len(pieces) > 1 and sum(piece.area for piece in pieces) > building.area / 2:
        return f"{name} has {len(pieces)} closed shapes that stand apart, such as a plan and its elevations."
    if layers and is_box(building):
        rings = _rings(survey)
        is_inside = shapely.contains(grow(building, -THICKEST_WALL), rings)
        if (shapely.area(rings[is_inside]) > LEAST_SHARE * building.area).any():
            return f"{name} has one large shape within another, such as a building in a sheet's frame."
    return None


def doubt_about_floor(name: str, floor: PlanFloor) -> str | None:
    solid = united(shapely.box(*floor.boxes["obstacles"].T)).intersection(floor.outline)
    share = solid.area / floor.outline.area
    return (
        f"In {name}, {share:.0%} of the floor comes out solid. Check its layers."
        if share > MOST_SOLID
        else None
    )


def size_in_words(area: shapely.Geometry, unit: str) -> str:
    left, bottom, right, top = np.multiply(area.bounds, metre_in(unit))
    return f"{number(right - left)} × {number(top - bottom)} {unit}"


def _closed_pieces(survey: Survey) -> list[shapely.Geometry]:
    """What the walls enclose with no gap bridged. Pieces that are a wall's thickness apart are one."""
    closed = filled(united(faces(survey.wall_lines)))
    joined = grow(grow(closed, THICKEST_WALL / 2), -THICKEST_WALL / 2)
    return list(parts_of(main_pieces(filled(joined))))


def _rings(survey: Survey) -> np.ndarray:
    """Closed shapes on the layers of the building, and on those of which nothing is known."""
    rings = []
    for layer in survey.having(OUTLINE, WALLS, BACKGROUND):
        is_known_otherwise = role_by_name(layer.name) not in (None, OUTLINE, WALLS)
        if layer.is_hidden or layer.is_dashed or is_known_otherwise:
            continue
        rings += list(enclosed(layer.lines[layer.is_closed]))
        loose = lines_of([layer.only(~layer.is_closed)])
        if survey.roles[layer.name] == BACKGROUND and len(loose) and not has_too_many_crossings(loose):
            rings += list(parts_of(filled(united(faces(loose)))))
    return array_of(rings)
