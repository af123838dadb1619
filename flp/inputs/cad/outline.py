"""The building that some lines enclose, and the rooms in it."""

import math
import re
from collections.abc import Sequence

import numpy as np
import shapely

from flp.inputs.cad.drawing import Geometries, Label
from flp.inputs.cad.shapes import (
    TOLERANCE,
    array_of,
    enclosed,
    faces,
    filled,
    grow,
    holes_of,
    is_box,
    near,
    parts_of,
    segments,
    sides_of,
    united,
    without_slivers,
)
from flp.model.scene import Ring

GAPS = (0.1, 1.3, 3.0, 6.5, 13.0)  # bridged in turn: a slip of the hand, a door, a gate, a dock, an open side
PASSAGE = 3.0  # a corridor up to this wide that is open at its end belongs to the building
THICKEST_WALL = 0.8
LEAST_PIECE = 0.15  # of the largest piece; a smaller one is a shed or a legend
WIDEST_DOORWAY, LEAST_ROOM, LARGEST_COLUMN = 2.0, 6.0, 1.5
# One closed line is the outline if it holds this share of all that is enclosed. Lower would cut off annexes.
MAIN_RING_SHARES = (0.65, 0.99)
# A gap is bridged if that gains this area in m², and this share of the floor. Less would close mere niches.
LEAST_GAIN, LEAST_GAIN_SHARE = 1.0, 0.002
# A bay is a room if it is this much wider than its opening, and no more of its edge is open. Looser values
# would fill the notches of an outline.
BAY_WIDENING, BAY_OPEN_SHARE = 1.2, 0.4

# A sheet's frame. Looser values find more frames, and take more halls with an office inside for one.
FRAME_MARGIN = 0.035  # of its shorter side: lines as near as this belong to it
FRAME_CONTENT_SHARES = (0.1, 0.85)  # of its area, that the building covers
TITLE_CELL_SHARE, TITLE_LABELS = 0.12, 2  # the largest cell of a title block, and the fewest texts in it
TITLE_DEPTH = 3  # cells of a title block that hang on one another
PAPER_TOLERANCE = 0.015  # about the proportion of ISO paper, √2
CONTENT_REACH, CONTENT_LINES = 2.0, 0.7  # this share of the lines within it lies so near the building

# An outer wall has one thickness along this share of the outline. Less would shrink floors with few walls.
WALL_SHARE, WALL_TOLERANCE = 0.4, 0.02
# A drawing is slanted if this share of its lines' length agrees, within so many degrees. Less would turn a
# building for the sake of one wing.
SLANT_SHARE, SLANT_TOLERANCE = 0.6, 0.3
SLANTS_TRIED = 20  # the angles of the longest lines


def envelope(lines: Geometries, labels: Sequence[Label] = ()) -> tuple[shapely.Geometry, float]:
    """All that the lines enclose, less a sheet's frame, and the widest gap that was bridged for it."""
    area, gap = _enclosure(lines)
    if len(pieces := parts_of(area)) == 1 and len(inner := _within_frame(pieces[0], lines, labels)):
        area, gap = _enclosure(lines := inner)
    # What hangs on one closed outline, and has no name in it, is dimensions and axes.
    rings = enclosed(lines[shapely.is_closed(lines) & (shapely.get_num_points(lines) > 3)])
    if not len(rings):
        return area, gap
    main, (least, most) = rings[shapely.area(rings).argmax()], MAIN_RING_SHARES
    if least * area.area < main.area < most * area.area:
        beyond = area.difference(grow(main, THICKEST_WALL))
        names = [shapely.Point(each.x, each.y) for each in labels if re.search(r"[^\W\d]{3}", each.text)]
        is_annex = (shapely.area(rings) >= LEAST_ROOM) & shapely.intersects(beyond, shapely.centroid(rings))
        if not is_annex.any() and not shapely.intersects(beyond, names).any():
            return filled(main), 0.0
    return area, gap


def main_pieces(area: shapely.Geometry) -> shapely.Geometry:
    sizes = shapely.area(pieces := parts_of(area))
    return united(pieces[sizes >= LEAST_PIECE * sizes.max(initial=0)])


def _enclosure(lines: Geometries) -> tuple[shapely.Geometry, float]:
    """The area that the lines enclose, and the widest gap that was bridged.

    A gap is bridged only where that closes off some floor, so the notches of an outline stay open.
    """
    area = filled(united(faces(lines)))
    shapely.prepare(covered := grow(area, TOLERANCE))
    loose = lines[~shapely.covers(covered, lines)]
    is_one_solid_piece = len(parts_of(area)) == 1 and area.area > area.convex_hull.area / 2
    if is_one_solid_piece and not len(loose):
        return area, 0.0
    if len(parts_of(area)) > 1:  # rooms may be drawn one by one, a wall's thickness apart
        area = filled(united([area, _closed(area, THICKEST_WALL)]))
    widest, hull = 0.0, shapely.MultiLineString(list(lines)).convex_hull
    for gap in (gap for gap in GAPS if gap < sides_of(hull)[0, 0]):
        enclosed_so_far = united([area, *grow(loose, TOLERANCE / 100)])
        shut = filled(united([grow(area, gap / 2), *grow(loose, gap / 2)]))
        bays = parts_of(grow(shut, -gap / 2).intersection(hull).difference(enclosed_so_far))
        around = grow(enclosed_so_far, 10 * TOLERANCE)
        rooms = united(bay for bay in bays if _is_closed_off(bay, around))
        if rooms.area > max(LEAST_GAIN, LEAST_GAIN_SHARE * area.area):
            widest = gap
            beside = grow(loose[near(loose, parts_of(rooms), THICKEST_WALL)], TOLERANCE / 100)
            area = filled(_closed(united([area, rooms, *beside]), THICKEST_WALL))
            shapely.prepare(covered := grow(area, 2 * TOLERANCE))
            loose = loose[~shapely.covers(covered, loose)]
    if widest > GAPS[0]:
        area = filled(_closed(area, PASSAGE))
    if widest:
        area = without_slivers(area, THICKEST_WALL).simplify(10 * TOLERANCE)
        area = shapely.set_precision(area, TOLERANCE / 10)
    return area, widest


def _is_closed_off(bay: shapely.Geometry, walls: shapely.Geometry) -> bool:
    """Whether it is wider than its opening, which a notch in the outline is not."""
    if grow(bay, -THICKEST_WALL / 2).is_empty:
        return False
    openings = parts_of(
        shapely.line_merge(shapely.MultiLineString(list(parts_of(bay.exterior.difference(walls), 1)))), 1
    )
    if not len(openings):
        return True
    lengths = shapely.length(openings)
    start, end = shapely.get_coordinates(openings[lengths.argmax()])[[0, -1]]
    width = np.ptp(shapely.get_coordinates(bay) @ (end - start)) / max(math.dist(start, end), TOLERANCE)
    return bool(width > BAY_WIDENING * lengths.max() and lengths.sum() < BAY_OPEN_SHARE * bay.exterior.length)


def _closed(area: shapely.Geometry, gap: float) -> shapely.Geometry:
    return grow(grow(area, gap / 2), -gap / 2)


def _within_frame(piece: shapely.Geometry, lines: Geometries, labels: Sequence[Label]) -> Geometries:
    """The lines within a sheet's frame, or none if this is no frame.

    A frame has the proportions of paper or a title block, and holds one large thing that stands clear of it.
    """
    none, (short, long) = lines[:0], sides_of(piece)[0]
    if not is_box(piece):
        return none
    attached = near(lines, array_of([piece.boundary]), FRAME_MARGIN * short)
    for _ in range(TITLE_DEPTH):
        attached |= near(lines, lines[attached], TOLERANCE)
    least_area, most_area = (share * piece.area for share in FRAME_CONTENT_SHARES)
    boxes = shapely.bounds(inner := lines[~attached])
    if not len(inner) or np.prod(boxes[:, 2:].max(axis=0) - boxes[:, :2].min(axis=0)) < least_area:
        return none
    cells = faces(lines[attached])
    title = united(cells[shapely.area(cells) < TITLE_CELL_SHARE * piece.area])
    has_title = sum(title.contains(shapely.Point(label.x, label.y)) for label in labels) >= TITLE_LABELS
    if not has_title and abs(long / short - math.sqrt(2)) > PAPER_TOLERANCE:
        return none
    content = main_pieces(_enclosure(inner)[0])
    holds_most = shapely.intersects(grow(content, CONTENT_REACH), inner).mean() > CONTENT_LINES
    return inner if holds_most and least_area < content.area < most_area else none


def wall_thickness(area: shapely.Geometry, walls: shapely.Geometry) -> float:
    """The thickness of the outer wall, where much of it is drawn with both its faces; otherwise 0."""
    free = without_slivers(area.difference(walls), THICKEST_WALL)
    if free.is_empty:
        return 0.0
    points = shapely.line_interpolate_point(area.boundary, np.linspace(0, 1, 101), normalized=True)
    depths = shapely.distance(points, free).round(4)
    depth = float(np.quantile(depths, WALL_SHARE, method="lower"))
    is_even = (np.abs(depths - depth) < WALL_TOLERANCE).mean() >= WALL_SHARE
    return depth if is_even and depth <= THICKEST_WALL else 0.0


def rooms_of(building: shapely.Geometry, walls: shapely.Geometry) -> list[shapely.Geometry]:
    """The rooms, the largest first. An opening no wider than a doorway parts two rooms."""
    parts = parts_of(walls)
    free = building.difference(united(parts[sides_of(parts)[:, 1] > LARGEST_COLUMN]))
    cores = parts_of(grow(free, -WIDEST_DOORWAY / 2))
    rooms = []
    for core in cores:
        room = grow(core, WIDEST_DOORWAY / 2)
        others = [hole for hole in holes_of(room) if shapely.intersects(hole, cores).any()]
        room = filled(room).difference(united(others)).intersection(building).simplify(5 * TOLERANCE)
        rooms += [
            part for part in parts_of(shapely.set_precision(room, TOLERANCE / 10)) if part.area >= LEAST_ROOM
        ]
    return sorted(rooms, key=lambda room: (-round(room.area, 2), room.bounds))


def slant(lines: Geometries) -> float:
    """Degrees from the axes at which most of the lines' length runs, between -45 and 45; otherwise 0."""
    spans = np.diff(segments(lines), axis=1)[:, 0]
    lengths = np.hypot(*spans.T)
    angles = (np.degrees(np.arctan2(spans[:, 1], spans[:, 0])) + 45) % 90 - 45
    if not lengths.sum():
        return 0.0
    candidates = angles[np.argsort(-lengths)[:SLANTS_TRIED]]
    shares = [
        lengths[np.abs((angles - each + 45) % 90 - 45) < SLANT_TOLERANCE].sum() / lengths.sum()
        for each in candidates
    ]
    best = float(candidates[np.argmax(shares)])
    return round(best, 4) if max(shares) >= SLANT_SHARE and abs(best) >= SLANT_TOLERANCE else 0.0


def rings_without_holes(area: shapely.Geometry) -> list[Ring]:
    """Pieces that unite to the area. One with a courtyard is cut through it."""
    rings = []
    for piece in parts_of(area):
        if not piece.interiors:
            rings.append(tuple(piece.simplify(1e-9).exterior.coords)[:-1])
            continue
        (left, bottom, right, top), x = piece.bounds, holes_of(piece)[0].representative_point().x
        for half in shapely.box([left - 1, x], bottom - 1, [x, right + 1], top + 1):
            rings += rings_without_holes(piece.intersection(half))
    return rings
