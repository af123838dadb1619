"""The role that each layer seems to have, from its name and from what is drawn on it."""

from collections.abc import Iterator
from functools import cache

import numpy as np
import shapely

from flp.inputs.cad import aisles, doors, facilities
from flp.inputs.cad.drawing import Drawing, Geometries, Layer, lines_of
from flp.inputs.cad.dxf import DASHED
from flp.inputs.cad.naming import Labels
from flp.inputs.cad.outline import LARGEST_COLUMN, LEAST_PIECE, THICKEST_WALL, envelope, main_pieces
from flp.inputs.cad.shapes import (
    array_of,
    enclosed,
    grow,
    has_too_many_crossings,
    near,
    refusing_bad_geometry,
    segments,
    sides_of,
    widths,
)
from flp.inputs.cad.vocabulary import (
    AISLES,
    BACKGROUND,
    DOORS,
    FACILITIES,
    OBSTACLES,
    OUTLINE,
    WALLS,
    ZONES,
    role_by_name,
)

SHORT_LINE, LONG_LINE = 0.25, 1.0  # what is shorter says nothing of where a building ends, or of a wall
WIDEST_DOOR, LEAST_ZONE, LEAST_BUILDING = 12.0, 12.0, 6.0
LEAST_HALL = 150.0  # m²; smaller walls that stand free within other lines are an office in a hall
COLUMN_SPACING = 2.0  # chairs and posts of racks stand closer


@refusing_bad_geometry()
def suggested_roles(drawing: Drawing, wanted: facilities.Wanted) -> dict[str, str]:
    """For each layer with lines. The drawing is in metres."""
    layers, labels = [layer for layer in drawing.layers if len(layer.lines)], Labels(drawing.labels)
    roles = {layer.name: _by_name(layer, drawing) for layer in layers}
    if wanted:
        open_layers = [layer for layer in layers if roles[layer.name] in (None, ZONES, FACILITIES)]
        roles |= {name: BACKGROUND for name, role in roles.items() if role == FACILITIES}
        roles |= {layer.name: FACILITIES for layer in _holding_facilities(open_layers, labels, wanted)}
    building = _find_building(drawing, layers, roles)
    has_walls = WALLS in roles.values()
    return {
        layer.name: roles[layer.name] or _by_shapes(layer, building, labels, has_walls) for layer in layers
    }


def _by_name(layer: Layer, drawing: Drawing) -> str | None:
    role = role_by_name(layer.name)
    has_solid_twin = any(layer.name == each.name + DASHED and len(each.lines) for each in drawing.layers)
    if layer.is_hidden or (has_solid_twin and role in (OUTLINE, WALLS, OBSTACLES, FACILITIES)):
        return BACKGROUND
    if role == DOORS and not any(layer.marks):
        patches = array_of(door.patch for door in doors.doors_on(layer))
        return DOORS if np.median(sides_of(patches)[:, 1]) <= WIDEST_DOOR else BACKGROUND
    return role


def _holding_facilities(layers: list[Layer], labels: Labels, wanted: facilities.Wanted) -> Iterator[Layer]:
    """Those in whose shapes the flows' names stand, short of one on which the building is drawn too."""
    shapes = {layer: facilities.candidates(layer) for layer in layers}
    found = facilities.matched([each for own in shapes.values() for each in own], labels, wanted)
    for layer, own in shapes.items():
        drawn_here = {id(each.shape) for each in own}
        if not (held := [each for each in found if id(each.shape) in drawn_here]):
            continue
        if role_by_name(layer.name) == FACILITIES:
            yield layer
            continue
        areas = array_of(each.shape for each in held)
        short, long = sides_of(areas).T
        is_sized = np.array([wanted[each.name] is not None for each in held])
        is_plump = (short > 0.6) & (long < 8 * short)  # flows name doors too, whose texts may lie on an aisle
        is_all = any(
            each.shape.area > 2 * shapely.area(areas).sum() and each.shape.envelope.covers(areas[0])
            for each in own
        )
        if (
            (is_sized | is_plump).any()
            and not is_all
            and 4 * len(held) >= len(facilities.others(own, labels, held))
        ):
            yield layer


def _find_building(drawing: Drawing, layers: list[Layer], roles: dict[str, str | None]) -> shapely.Geometry:
    """Settles the outline: the layers named for it; else the walls; else those along the edge of it all."""

    def having(*wanted: str | None) -> list[Layer]:
        return [layer for layer in layers if roles[layer.name] in wanted]

    walls, built = having(WALLS), having(WALLS, OBSTACLES, DOORS, FACILITIES)
    walled = cache(lambda: _enclosure(walls, drawing))

    def is_site(area: shapely.Geometry) -> bool:
        """It lies clear around walls that make a building by themselves."""
        is_clear = not shapely.dwithin(area.boundary, lines_of(walls), 2 * THICKEST_WALL).any()
        return is_clear and LEAST_HALL <= walled().area < 0.6 * area.area and _holds(walled(), built)

    outlines, area = _named_outlines(having(OUTLINE), drawing)
    roles.update((layer.name, None) for layer in having(OUTLINE))  # a floor's pattern may be "floor" too
    if any(any(layer.marks) for layer in outlines) or (_holds(area, built) and not is_site(area)):
        roles.update((layer.name, OUTLINE) for layer in outlines)
        return area
    unnamed = [
        layer for layer in having(None) if not layer.is_dashed and not has_too_many_crossings(layer.lines)
    ]
    if _holds(walled(), built) and _holds(walled(), unnamed):
        return walled()
    area = _enclosure([*walls, *unnamed], drawing)
    if _holds(walled(), built) and (walled().area > 0.6 * area.area or is_site(area)):
        return walled()
    if area.is_empty:
        area = _enclosure(unnamed := [layer for layer in layers if not layer.is_hidden], drawing)
    if not area.is_empty:
        edge = shapely.line_interpolate_point(area.boundary, np.linspace(0, 1, 200), normalized=True)
        shares = {layer.name: near(edge, layer.lines, 0.1).mean() for layer in unnamed}
        least = min(0.5, max(shares.values(), default=0))
        roles.update((name, OUTLINE) for name, share in shares.items() if share and share >= least)
    return area


def _named_outlines(layers: list[Layer], drawing: Drawing) -> tuple[list[Layer], shapely.Geometry]:
    """The largest, and those that add to it, such as a second hall; with all that they enclose."""
    kept, whole = [], shapely.Polygon()
    for area, layer in sorted(
        ((_enclosure([each], drawing), each) for each in layers), key=lambda p: -p[0].area
    ):
        if area.difference(whole).area > max(area.area / 2, LEAST_PIECE * whole.area):
            kept.append(layer)
            whole = whole.union(area)
    return kept, whole


def _enclosure(layers: list[Layer], drawing: Drawing) -> shapely.Geometry:
    lines = lines_of(layer.only(~doors.swings_in(layer)[1]) for layer in layers)
    lines = lines[shapely.length(lines) >= SHORT_LINE]
    return (
        shapely.Polygon()
        if has_too_many_crossings(lines)
        else main_pieces(envelope(lines, drawing.labels)[0])
    )


def _holds(area: shapely.Geometry, layers: list[Layer]) -> bool:
    """Whether it is large enough for a building, and most of what they show lies in it."""
    pieces = shapely.linestrings(segments(lines_of(layers)))
    lengths = shapely.length(pieces)
    shapely.prepare(around := grow(area, 2 * THICKEST_WALL))
    return (
        area.area >= LEAST_BUILDING and lengths[shapely.covers(around, pieces)].sum() >= 0.6 * lengths.sum()
    )


def _by_shapes(layer: Layer, building: shapely.Geometry, labels: Labels, has_walls: bool) -> str:
    if building.is_empty or has_too_many_crossings(layer.lines[~layer.is_closed]):
        return BACKGROUND
    layer = layer.only(shapely.dwithin(building, layer.lines, THICKEST_WALL))
    total = shapely.length(layer.lines).sum()
    if not total:
        return BACKGROUND
    if shapely.length(layer.lines[is_door := doors.swings_in(layer)[1]]).sum() > total / 2:
        return DOORS
    layer = layer.only(~is_door)
    found = facilities.others(facilities.candidates(layer), labels)
    shapes = array_of(each.shape for each in found)
    if len(shapes) and 2 * shapely.length(shapes).sum() >= 0.7 * total:
        is_named = np.array([bool(labels.name_of(shape)) for shape in shapes])
        if role := _of_closed_shapes(shapes, is_named, building):
            return role
    if not has_walls and not layer.is_dashed and _are_walls(layer, building):
        return WALLS
    return BACKGROUND


def _of_closed_shapes(shapes: Geometries, is_named: np.ndarray, building: shapely.Geometry) -> str | None:
    """What most of them are."""
    width, (short, long) = widths(shapes), sides_of(shapes).T
    length = shapely.area(shapes) / width
    at_wall = shapely.dwithin(building.boundary, shapes, 0.1)
    first = shapely.STRtree(shapes).query(shapes, "dwithin", COLUMN_SPACING)[0]
    is_alone = np.bincount(first, minlength=len(shapes)) == 1
    kinds = {
        OBSTACLES: (long <= LARGEST_COLUMN) & (long <= 2 * short) & is_alone,
        DOORS: at_wall & (short <= 1.0) & (long >= 2 * short) & (long <= WIDEST_DOOR / 2) & is_alone,
        AISLES: (width >= 1.0) & (width <= aisles.WIDEST) & (length >= 5 * width) & _span(shapes, building),
        ZONES: is_named & (shapely.area(shapes) >= LEAST_ZONE),
    }
    return next((role for role, fits in kinds.items() if fits.mean() >= 0.6), None)


def _span(shapes: Geometries, building: shapely.Geometry) -> bool:
    """Aisles hang together, which racks do not, and reach a wall without lining it, as a terrace does."""
    at_walls = shapely.length(shapely.intersection(grow(shapes, 1.5), building.boundary)).sum()
    is_one = len(doors.touching(shapes, 0.1)) <= max(1, len(shapes) // 2)
    return is_one and bool(0 < at_walls < shapely.length(shapes).sum() / 3)


def _are_walls(layer: Layer, building: shapely.Geometry) -> bool:
    """Thin closed shapes are. So are long lines that hang on the outline."""
    lengths = shapely.length(layer.lines)
    bodies = enclosed(layer.lines[layer.is_closed])
    is_thin = (
        (shapely.area(bodies) > 0) & (widths(bodies) <= THICKEST_WALL / 2) & (sides_of(bodies)[:, 1] > 2)
    )
    if lengths[layer.is_closed][is_thin].sum() > 0.6 * lengths.sum():
        return True
    # Axes and dimensions run on beyond the building.
    inside = shapely.covers(grow(building, THICKEST_WALL), layer.lines)
    at_wall = shapely.dwithin(building.boundary, layer.lines, THICKEST_WALL)
    hanging = [
        k for group in doors.touching(layer.lines, 1.3) if at_wall[group].any() for k in group if inside[k]
    ]
    pieces = np.hypot(*np.diff(segments(layer.lines[hanging]), axis=1)[:, 0].T)
    return pieces[pieces >= LONG_LINE].sum() > 0.6 * lengths.sum()
