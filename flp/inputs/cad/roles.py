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
    STAIRS,
    WALLS,
    ZONES,
    role_by_name,
)

SHORT_LINE, LONG_LINE = 0.25, 1.0  # what is shorter says nothing of where a building ends, or of a wall
WIDEST_DOOR, LEAST_ZONE, LEAST_BUILDING = 12.0, 12.0, 6.0
LEAST_HALL = 150.0  # m²; smaller walls that stand free within other lines are an office in a hall
COLUMN_SPACING = 2.0  # chairs and posts of racks stand closer
MOST = 0.6  # of the shapes or the length, to decide a role; less finds more roles, and more wrong ones
WALLED_SHARE = 0.6  # of an outline's area; walls that enclose less may be a building within its site
CLOSED_SHARE = 0.7  # of a layer's length that shapes must explain; less would judge a layer by a few of them
TOUCH = 0.1  # lines that are this near meet; more forgives a rough drawing, and joins more neighbours
EDGE_POINTS, EDGE_SHARE = 200, 0.5  # a layer that runs along this share of the building's edge is its outline

# Looser values here find more of each kind on a layer whose name says nothing, and more that is none.
NARROWEST_MACHINE, MACHINE_ELONGATION = 0.6, 8  # elongation is length over width
OTHERS_PER_FACILITY = 4  # other shapes on a layer of facilities, for each that the flows name
COLUMN_ELONGATION = 2
DEEPEST_DOOR, DOOR_ELONGATION = 1.0, 2
NARROWEST_AISLE, AISLE_ELONGATION = 1.0, 5
AISLE_REACH, AISLE_AT_WALL = (
    1.5,
    1 / 3,
)  # how near a wall an aisle ends, and the most of its edge that is there
SHORTEST_WALL, WALL_GAP = 2.0, 1.3  # pieces of one wall may be a door's width apart


@refusing_bad_geometry()
def suggested_roles(drawing: Drawing, wanted: facilities.Wanted) -> dict[str, str]:
    """A role for each layer that has lines. The drawing is in metres."""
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
    if layer.is_hidden or (has_solid_twin and role in (OUTLINE, WALLS, OBSTACLES, STAIRS, FACILITIES)):
        return BACKGROUND
    if role == DOORS and not any(layer.marks):
        patches = array_of(door.patch for door in doors.doors_on(layer))
        return DOORS if np.median(sides_of(patches)[:, 1]) <= WIDEST_DOOR else BACKGROUND
    return role


def _holding_facilities(layers: list[Layer], labels: Labels, wanted: facilities.Wanted) -> Iterator[Layer]:
    """The layers with shapes that bear the flows' names, except one on which the building is drawn too."""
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
        # Flows name doors too, whose texts may lie on an aisle.
        is_machine_shaped = (short > NARROWEST_MACHINE) & (long < MACHINE_ELONGATION * short)
        holds_building = any(
            each.shape.area > 2 * shapely.area(areas).sum() and each.shape.envelope.covers(areas[0])
            for each in own
        )
        if holds_building or not (is_sized | is_machine_shaped).any():
            continue
        if len(facilities.others(own, labels, held)) <= OTHERS_PER_FACILITY * len(held):
            yield layer


def _find_building(drawing: Drawing, layers: list[Layer], roles: dict[str, str | None]) -> shapely.Geometry:
    """The building's area. It also gives the role of outline, in `roles`, to the layers that show it.

    Those are the layers named for it; or else the walls; or else those along the edge of the whole drawing.
    """

    def having(*wanted: str | None) -> list[Layer]:
        return [layer for layer in layers if roles[layer.name] in wanted]

    walls, built = having(WALLS), having(WALLS, OBSTACLES, STAIRS, DOORS, FACILITIES)
    walled = cache(lambda: _enclosure(walls, drawing))

    def is_site(area: shapely.Geometry) -> bool:
        """Whether the area is the land around walls that make a building by themselves."""
        is_clear = not shapely.dwithin(area.boundary, lines_of(walls), 2 * THICKEST_WALL).any()
        return is_clear and LEAST_HALL <= walled().area < WALLED_SHARE * area.area and _holds(walled(), built)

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
    if _holds(walled(), built) and (walled().area > WALLED_SHARE * area.area or is_site(area)):
        return walled()
    if area.is_empty:
        area = _enclosure(unnamed := [layer for layer in layers if not layer.is_hidden], drawing)
    if not area.is_empty:
        edge = shapely.line_interpolate_point(area.boundary, np.linspace(0, 1, EDGE_POINTS), normalized=True)
        shares = {layer.name: near(edge, layer.lines, TOUCH).mean() for layer in unnamed}
        least = min(EDGE_SHARE, max(shares.values(), default=0))
        along = [layer for layer in unnamed if shares[layer.name] >= least]
        if _enclosure([*walls, *along], drawing).area < WALLED_SHARE * area.area:
            least = 0  # each room may have a layer of its own
        roles.update((name, OUTLINE) for name, share in shares.items() if share and share >= least)
    return area


def _named_outlines(layers: list[Layer], drawing: Drawing) -> tuple[list[Layer], shapely.Geometry]:
    """The layer that encloses most and those that add to it, such as a second hall; and their area."""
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
    """Whether the area is large enough for a building, and holds most of the layers' lines."""
    pieces = shapely.linestrings(segments(lines_of(layers)))
    lengths = shapely.length(pieces)
    shapely.prepare(around := grow(area, 2 * THICKEST_WALL))
    return (
        area.area >= LEAST_BUILDING and lengths[shapely.covers(around, pieces)].sum() >= MOST * lengths.sum()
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
    if len(shapes) and 2 * shapely.length(shapes).sum() >= CLOSED_SHARE * total:
        is_named = np.array([bool(labels.name_of(shape)) for shape in shapes])
        if role := _of_closed_shapes(shapes, is_named, building):
            return role
    if not has_walls and not layer.is_dashed and _are_walls(layer, building):
        return WALLS
    return BACKGROUND


def _of_closed_shapes(shapes: Geometries, is_named: np.ndarray, building: shapely.Geometry) -> str | None:
    """The role that most of the shapes fit, if any."""
    width, (short, long) = widths(shapes), sides_of(shapes).T
    length = shapely.area(shapes) / width
    at_wall = shapely.dwithin(building.boundary, shapes, TOUCH)
    first = shapely.STRtree(shapes).query(shapes, "dwithin", COLUMN_SPACING)[0]
    is_alone = np.bincount(first, minlength=len(shapes)) == 1
    is_column_shaped = (long <= LARGEST_COLUMN) & (long <= COLUMN_ELONGATION * short)
    is_door_shaped = (short <= DEEPEST_DOOR) & (long >= DOOR_ELONGATION * short) & (long <= WIDEST_DOOR / 2)
    is_strip = (width >= NARROWEST_AISLE) & (width <= aisles.WIDEST) & (length >= AISLE_ELONGATION * width)
    kinds = {
        OBSTACLES: is_column_shaped & is_alone,
        DOORS: is_door_shaped & at_wall & is_alone,
        AISLES: is_strip & _lie_like_aisles(shapes, building),
        ZONES: is_named & (shapely.area(shapes) >= LEAST_ZONE),
    }
    return next((role for role, fits in kinds.items() if fits.mean() >= MOST), None)


def _lie_like_aisles(shapes: Geometries, building: shapely.Geometry) -> bool:
    """Aisles are connected, which racks are not. They reach a wall, but do not line it as a terrace does."""
    at_walls = shapely.length(shapely.intersection(grow(shapes, AISLE_REACH), building.boundary)).sum()
    are_connected = len(doors.touching(shapes, TOUCH)) <= max(1, len(shapes) // 2)
    return are_connected and bool(0 < at_walls < AISLE_AT_WALL * shapely.length(shapes).sum())


def _are_walls(layer: Layer, building: shapely.Geometry) -> bool:
    """Whether the layer is mostly thin closed shapes, or long lines that are connected to the outline."""
    lengths = shapely.length(layer.lines)
    bodies = enclosed(layer.lines[layer.is_closed])
    is_thin = (
        (shapely.area(bodies) > 0)
        & (widths(bodies) <= THICKEST_WALL / 2)
        & (sides_of(bodies)[:, 1] > SHORTEST_WALL)
    )
    if lengths[layer.is_closed][is_thin].sum() > MOST * lengths.sum():
        return True
    # Axes and dimensions run on beyond the building.
    inside = shapely.covers(grow(building, THICKEST_WALL), layer.lines)
    at_wall = shapely.dwithin(building.boundary, layer.lines, THICKEST_WALL)
    hanging = [
        k
        for group in doors.touching(layer.lines, WALL_GAP)
        if at_wall[group].any()
        for k in group
        if inside[k]
    ]
    pieces = np.hypot(*np.diff(segments(layer.lines[hanging]), axis=1)[:, 0].T)
    return pieces[pieces >= LONG_LINE].sum() > MOST * lengths.sum()
