"""Areas from lines. From here on, all lengths are metres."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np
import shapely

from flp.inputs.cad.drawing import Geometries
from flp.model.arrays import Floats
from flp.model.errors import InputError

TOLERANCE = 1e-3  # what lies nearer than this touches
MAX_CROSSINGS = 100_000  # between the lines that are joined into areas; each costs about 30 µs
SAMPLED_LINES = 100
BOX_SHARE = 1 - 1e-4  # of its bounding box, that a rectangle fills in spite of rounding


@contextmanager
def refusing_bad_geometry() -> Iterator[None]:
    """GEOS gives up on a few nearly coincident lines, which the user can only leave out."""
    try:
        yield
    except shapely.errors.GEOSException as error:
        raise InputError(
            "Some lines of the drawing cannot be joined into areas. Make the layers with details background."
        ) from error


def grow(geometry: shapely.Geometry | Geometries, distance: float) -> shapely.Geometry:
    """The geometry, grown by a distance. Corners stay square, so that shrinking again restores them."""
    return shapely.buffer(geometry, distance, cap_style="square", join_style="mitre", mitre_limit=3)


def united(geometries: Iterable[shapely.Geometry]) -> shapely.Geometry:
    union = shapely.union_all(list(geometries))
    return shapely.Polygon() if union.is_empty else union


def parts_of(geometry: shapely.Geometry | Geometries, dimension: int = 2) -> Geometries:
    """The geometry's polygons, or with a dimension of 1 its lines."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return parts[(shapely.get_dimensions(parts) == dimension) & ~shapely.is_empty(parts)]


def filled(area: shapely.Geometry) -> shapely.Geometry:
    return united(shapely.polygons(shapely.get_exterior_ring(parts_of(area))))


def holes_of(area: shapely.Geometry) -> list[shapely.Geometry]:
    return [shapely.Polygon(ring) for part in parts_of(area) for ring in part.interiors]


def without_slivers(area: shapely.Geometry, width: float) -> shapely.Geometry:
    return grow(grow(area, -width / 2), width / 2)


def enclosed(rings: Geometries) -> Geometries:
    """The area within each closed line, even one that crosses itself. It is empty where there is none."""
    if not len(rings):
        return rings
    points, owners = shapely.get_coordinates(rings, return_index=True)
    areas = shapely.polygons(shapely.linearrings(points, indices=owners))
    return shapely.make_valid(areas, method="structure", keep_collapsed=False)


def faces(lines: Geometries) -> Geometries:
    """The areas into which lines cut the plane."""
    check_crossings(lines)
    return parts_of(shapely.polygonize(parts_of(shapely.union_all(lines), 1)))


def has_too_many_crossings(lines: Geometries) -> bool:
    """Judged by a sample, since counting all crossings would take as long as joining them."""
    ends = segments(lines)
    if len(ends) > MAX_CROSSINGS:
        return True
    pieces = shapely.linestrings(ends)
    tree, sample = shapely.STRtree(pieces), pieces[:: max(1, len(pieces) // SAMPLED_LINES)]
    estimate = float(len(pieces))
    for piece in sample:
        estimate += len(tree.query(piece, "crosses")) * len(pieces) / len(sample) / 2
        if estimate > MAX_CROSSINGS:
            return True
    return False


def check_crossings(lines: Geometries) -> None:
    if has_too_many_crossings(lines):
        raise InputError(
            f"The layers of the floor have more than {MAX_CROSSINGS:,} lines and crossings, which is the "
            "limit. Make those with hatching or details background."
        )


def segments(lines: Geometries) -> Floats:
    """(n, 2, 2): the two ends of each straight piece."""
    points, owners = shapely.get_coordinates(lines, return_index=True)
    return np.stack([points[:-1], points[1:]], axis=1)[owners[:-1] == owners[1:]]


def sides_of(geometries: Geometries) -> Floats:
    """(n, 2): the shorter and the longer side of each one's box."""
    boxes = shapely.bounds(geometries).reshape(-1, 4)
    return np.sort(boxes[:, 2:] - boxes[:, :2], axis=1)


def widths(areas: Geometries) -> Floats:
    """The width of the rectangle with the same area and perimeter, which for a bent strip is its own."""
    half, area = shapely.length(areas) / 2, shapely.area(areas)
    return np.minimum((half - np.sqrt(np.maximum(half**2 - 4 * area, 0))) / 2, np.sqrt(area))


def is_box(areas: shapely.Geometry | Geometries) -> np.ndarray:
    """Whether each is a rectangle along the axes."""
    area = shapely.area(areas)
    return (area > 0) & (area >= BOX_SHARE * shapely.area(shapely.envelope(areas)))


def near(geometries: Geometries, others: Geometries, distance: float) -> np.ndarray:
    """Which of the first lie within a distance of any of the others."""
    found = np.zeros(len(geometries), bool)
    found[shapely.STRtree(others).query(geometries, "dwithin", distance)[0]] = True
    return found


def array_of(geometries: Iterable[shapely.Geometry]) -> Geometries:
    return np.array(list(geometries), dtype=object)
