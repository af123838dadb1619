"""Shapes that the user has pointed at, and given a role of their own whatever their layer."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from flp.inputs.cad import facilities
from flp.inputs.cad.drawing import Drawing, Layer, Symbol, empty_layer
from flp.inputs.cad.shapes import TOLERANCE, array_of, grow, parts_of, refusing_bad_geometry
from flp.inputs.cad.survey import Survey
from flp.inputs.cad.vocabulary import BACKGROUND, DOORS, FACILITIES, OBSTACLES

LAYER_NAMES = {OBSTACLES: "Obstacle", DOORS: "Door", FACILITIES: "Machine", BACKGROUND: "Nothing"}
PICKED = " (picked)"
SMALL_SHAPE = 20.0  # metres round; a click on the edge of a smaller shape means all of it


class Pick(NamedTuple):
    shape: shapely.Geometry  # an area, or a line
    role: str  # a key of LAYER_NAMES
    name: str = ""  # of a facility


@refusing_bad_geometry()
def shapes_in(drawing: Drawing) -> np.ndarray:
    """All that can be pointed at: closed shapes, blocks and open lines. A block's details are not."""
    layers = [layer for layer in drawing.layers if not layer.is_hidden]
    blocks = array_of(symbol.hull for layer in layers for symbol in layer.symbols)
    shapes = array_of(
        [
            *(each.shape for layer in layers for each in facilities.candidates(layer) if not each.symbol),
            *(line for layer in layers for line in layer.lines[~layer.is_closed]),
        ]
    )
    sheet = shapely.GeometryCollection(list(shapes)).envelope
    small_blocks = blocks[shapely.area(blocks) < sheet.area / 4]
    details = shapely.STRtree(grow(small_blocks, TOLERANCE)).query(shapes, "covered_by")[0]
    return np.concatenate([blocks, np.delete(shapes, details)])


def shape_at(shapes: np.ndarray, point: shapely.Point, reach: float) -> shapely.Geometry | None:
    """Of the areas at the point and the lines within reach, the one with the shortest edge."""
    near = shapes[shapely.dwithin(shapes, point, reach)]
    areas = near[shapely.area(near) > 0]
    smallest = min(areas, key=lambda area: area.length, default=None)
    lines = near[shapely.area(near) == 0]
    if smallest is not None and smallest.length < SMALL_SHAPE:
        lines = lines[~shapely.covers(grow(smallest, TOLERANCE), lines)]
    return min([*areas, *lines], key=lambda shape: shape.length, default=None)


def with_picks(survey: Survey, picks: Sequence[Pick]) -> Survey:
    """Each shape moves to a layer for its role. Of two picks of one shape, the later counts."""
    if not picks:
        return survey
    layers = list(survey.drawing.layers)
    picked = {role: empty_layer(name + PICKED) for role, name in LAYER_NAMES.items()}
    for shape, role, name in {pick.shape: pick for pick in picks}.values():
        blocks = [each for layer in layers for each in layer.symbols if each.hull.equals(shape)]
        layers = [_without(layer, shape, is_whole=bool(blocks) or role == FACILITIES) for layer in layers]
        picked[role] = picked[role].with_lines(parts_of(shape.boundary if shape.area else shape, 1))
        if role == FACILITIES:
            symbol = blocks[0] if blocks else Symbol((), shape)
            symbols = (*picked[role].symbols, symbol._replace(names=(name,), is_picked=True))
            picked[role] = replace(picked[role], symbols=symbols)
    used = {role: layer for role, layer in picked.items() if len(layer.lines)}
    return replace(
        survey,
        drawing=replace(survey.drawing, layers=(*layers, *used.values())),
        roles={**survey.roles, **{layer.name: role for role, layer in used.items()}},
    )


def _without(layer: Layer, shape: shapely.Geometry, is_whole: bool) -> Layer:
    """The layer without the shape's edge, or if it `is_whole` without all that is within it."""
    taken = grow(shape if is_whole or not shape.area else shape.boundary, TOLERANCE)
    symbols = tuple(each for each in layer.symbols if not taken.covers(each.hull))
    return replace(layer.only(~shapely.covers(taken, layer.lines)), symbols=symbols)
