"""Single DXF entities as polylines and labels, seen from above."""

import math
import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from ezdxf import path as paths
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

from flp.inputs.cad.drawing import Label, turning
from flp.inputs.cad.marks import as_text, mark_of
from flp.inputs.cad.vocabulary import WALLS, role_by_name
from flp.model.arrays import Floats

TEXTS = ("TEXT", "MTEXT")
ANNOTATIONS = (
    *(
        "DIMENSION",
        "ARC_DIMENSION",
        "LARGE_RADIAL_DIMENSION",
        "LEADER",
        "MULTILEADER",
        "MLEADER",
        "TOLERANCE",
    ),
    *("POINT", "XLINE", "RAY", "VIEWPORT", "WIPEOUT", "ACAD_TABLE", "LIGHT"),
)
SAGITTA = 1 / 4000  # of a curve's extent: 3 cm on a building of 120 m
ARC_STEP, CIRCLE_STEP = 5, 10  # degrees; circles are mostly bolts and columns
LETTER_WIDTH, LINE_PITCH = 0.8, 5 / 3  # in text heights


def polylines(entity: Any) -> Iterator[Floats]:
    """The entity's lines. A closed one ends where it starts. Raises TypeError if it has none."""
    kind = entity.dxftype()
    if kind == "LINE":
        yield np.array([entity.dxf.start.xyz[:2], entity.dxf.end.xyz[:2]])
    elif kind in ("ARC", "CIRCLE"):
        yield _arc(entity)
    elif kind == "MLINE" or (kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh)):
        for part in entity.virtual_entities():
            yield from polylines(part)
    elif kind == "3DFACE":
        yield np.array([vertex.xyz[:2] for vertex in entity.wcs_vertices(close=True)])
    else:
        outlines = paths.from_hatch(entity) if kind in ("HATCH", "MPOLYGON") else [paths.make_path(entity)]
        for path in outlines:
            for points in map(_flattened, filter(len, path.sub_paths())):
                yield from _widened(points, _width(entity), entity.dxf.layer)


def centre(entity: Any) -> Floats | None:
    return np.array(entity.ocs().to_wcs(entity.dxf.center).xyz[:2]) if entity.dxftype() == "ARC" else None


def _arc(entity: Any) -> Floats:
    start, sweep, step = 0.0, 360.0, CIRCLE_STEP
    if entity.dxftype() == "ARC":
        start, step = entity.dxf.start_angle, ARC_STEP
        sweep = (entity.dxf.end_angle - start) % 360 or 360.0
    if math.isnan(sweep):
        return np.full((2, 2), np.nan)  # which is counted as unread, like any line that is nowhere
    angles = np.radians(np.linspace(start, start + sweep, math.ceil(sweep / step) + 1))
    ocs = entity.ocs()
    axes = np.array([ocs.ux.xyz[:2], ocs.uy.xyz[:2]]) * entity.dxf.radius
    points = np.column_stack([np.cos(angles), np.sin(angles)]) @ axes + ocs.to_wcs(entity.dxf.center).xyz[:2]
    if sweep == 360:
        points[-1] = points[0]
    return points


def _flattened(path: Any) -> Floats:
    points = np.array([vertex.xyz[:2] for vertex in path.control_vertices()])
    extent = float(np.ptp(points, axis=0).max())
    if path.has_curves and 0 < extent < math.inf:
        points = np.array([vertex.xyz[:2] for vertex in path.flattening(extent * SAGITTA, segments=2)])
    if math.dist(points[0], points[-1]) <= 1e-9 * extent:
        points[-1] = points[0]
    return points


def _width(entity: Any) -> float:
    """Of a polyline, if all of it has one width. Where that varies, it is an arrow or the like."""
    if entity.dxftype() == "LWPOLYLINE":
        usual, own = entity.dxf.const_width, entity.get_points("se")[:-1]
    elif entity.dxftype() == "POLYLINE":
        usual = entity.dxf.default_start_width
        own = [(vertex.dxf.start_width, vertex.dxf.end_width) for vertex in entity.vertices[:-1]]
    else:
        return 0.0
    widths = {width or usual for pair in own for width in pair}
    return float(widths.pop()) if len(widths) == 1 else 0.0


def _widened(points: Floats, width: float, layer: str) -> Iterator[Floats]:
    """A polyline with a width is a wall so thick. Off the walls, a closed one is only drawn boldly."""
    is_bold_shape = width > 0 and (points[0] == points[-1]).all() and role_by_name(layer) != WALLS
    if not width > 0 or is_bold_shape or not np.isfinite(points).all():
        yield points
        return
    body = shapely.LineString(points).buffer(width / 2, cap_style="flat", join_style="mitre")
    yield from map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(body)))


def decoded(text: str) -> str:
    """Older files spell letters outside their code page as \\U+00E6."""
    return decode_mif_to_unicode(decode_dxf_unicode(text)).encode(errors="replace").decode()


def labels(entity: Any) -> Iterator[Label]:
    """The entity's text as a label; nothing if the text is empty or has no finite position."""
    mark = mark_of(entity)
    if mark and entity.dxf.text == as_text(mark.name):  # nobody has retyped it since the export
        text = mark.name
    else:
        is_multiline = getattr(entity, "has_embedded_mtext_entity", False)  # an attribute of several lines
        plain = entity.plain_mtext() if is_multiline else entity.plain_text()
        text = "\n".join(filter(None, map(str.strip, decoded(plain).splitlines())))
    if not text:
        return
    rows = text.splitlines()
    if entity.dxftype() == "MTEXT":
        height, angle, anchor = entity.dxf.char_height, entity.get_rotation(), entity.dxf.insert
        row, column = divmod(entity.dxf.attachment_point - 1, 3)
        rows = _wrapped(rows, entity.dxf.get("width", 0), height)
    else:
        alignment, anchor, end = entity.get_placement()
        height, angle, name = entity.dxf.height, entity.dxf.rotation, alignment.name
        anchor = entity.ocs().to_wcs(anchor.lerp(end) if name in ("ALIGNED", "FIT") and end else anchor)
        row, column = _anchor_of(name)
    sides = np.array([LETTER_WIDTH * max(map(len, rows)), 1 + LINE_PITCH * (len(rows) - 1)]) * height
    if np.isfinite([*anchor.xyz, height, angle]).all():
        x, y = (anchor.xyz[:2] + (sides * (1 - column, row - 1) / 2) @ turning(angle)).tolist()
        yield Label(text, x, y, height, angle)


def _wrapped(rows: list[str], width: float, height: float) -> list[str]:
    """As they break within a text box of that width. With none, they do not."""
    if not (0 < width < math.inf and height > 0):
        return rows
    letters = max(1, int(min(width / height / LETTER_WIDTH, max(map(len, rows)))))
    return [part for row in rows for part in textwrap.wrap(row, letters, break_long_words=False)]


def _anchor_of(alignment: str) -> tuple[int, int]:
    """Where a text is anchored: its row from the top and its column from the left, each from 0 to 2."""
    vertical, _, horizontal = alignment.rpartition("_")
    row = {"TOP": 0, "MIDDLE": 1}.get(vertical or horizontal, 2)
    column = {"LEFT": 0, "RIGHT": 2}.get(horizontal, 1)
    return row, column
