"""What a CAD program shows of an inserted block, and what it calls it."""

from typing import Any

import shapely
from ezdxf import dynblkhelper, xclip

from flp.inputs.cad.shapes import grow

_CLIP_MARGIN = 1e-7  # of a boundary's length, so that a line along it stays
_EVERYWHERE = 1e12


def clip_of(insert: Any) -> shapely.Geometry | None:
    """The part that is shown, in the block's coordinates. None if it is not clipped."""
    if not insert.has_extension_dict or not (clip := xclip.XClip(insert)).is_clipping_enabled:
        return None
    path = clip.get_block_clipping_path()
    if len(corners := list(path.inner_polygon())) < 3:
        return None
    area = shapely.make_valid(shapely.Polygon([(corner.x, corner.y) for corner in corners]))
    if path.is_inverted_clip:
        return shapely.box(-_EVERYWHERE, -_EVERYWHERE, _EVERYWHERE, _EVERYWHERE).difference(area)
    return grow(area, _CLIP_MARGIN * area.length)


def definition_name(insert: Any) -> str:
    """A dynamic block that has been stretched is stored under a name such as *U1."""
    name = insert.dxf.name
    definition = dynblkhelper.get_dynamic_block_definition(insert) if name.startswith("*") else None
    return str(name if definition is None else definition.name)
