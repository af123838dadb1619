"""Patterns and fine details, which share a layer with the walls but are none."""

from dataclasses import replace

import numpy as np
import shapely

from flp.inputs.cad.drawing import Drawing, Layer
from flp.inputs.cad.outline import LARGEST_COLUMN
from flp.inputs.cad.shapes import (
    MAX_CROSSINGS,
    TOLERANCE,
    faces,
    filled,
    grow,
    has_too_many_crossings,
    parts_of,
    sides_of,
    united,
    without_slivers,
)

DETAILS = " (details)"  # such a name makes a layer background
DETAIL_SIZES = (0.25, 1.0)  # metres across, tried in turn; the larger also takes columns
LEAST_TILES = 20  # fewer small cells side by side are treads or shelves
NARROWEST_PATTERN = 2 * LARGEST_COLUMN


def with_details_apart(drawing: Drawing) -> Drawing:
    """The small shapes of a layer that has too many lines get a layer of their own. It is in metres."""
    layers, notes = [], list(drawing.notes)
    for layer in drawing.layers:
        size = _detail_size(layer)
        if size is None:
            layers.append(layer)
            continue
        is_small = sides_of(layer.lines)[:, 1] < size
        details = replace(layer.only(is_small), name=layer.name + DETAILS, labels=(), symbols=())
        layers += [layer.only(~is_small), details]
        notes.append(f"“{layer.name}” has too many lines, so its shapes under {size:g} m are a layer apart.")
    return replace(drawing, layers=tuple(layers), notes=tuple(notes))


def _detail_size(layer: Layer) -> float | None:
    if shapely.get_num_coordinates(layer.lines).sum() < MAX_CROSSINGS / 2 or not has_too_many_crossings(
        layer.lines
    ):
        return None
    sizes = sides_of(layer.lines)[:, 1]
    return next(
        (size for size in DETAIL_SIZES if not has_too_many_crossings(layer.lines[sizes >= size])), None
    )


def without_pattern(layer: Layer) -> Layer:
    """Where small cells fill a wide area, they are tiles or hatching. Only that area's edge stays."""
    if len(layer.lines) < np.sqrt(LEAST_TILES) or any(layer.marks):
        return layer
    cells = faces(layer.lines)
    tiles = cells[sides_of(cells)[:, 1] <= LARGEST_COLUMN]
    if len(tiles) < LEAST_TILES:
        return layer
    pattern = without_slivers(united(tiles), NARROWEST_PATTERN)
    if pattern.is_empty:
        return layer
    is_joint = shapely.covers(grow(pattern, TOLERANCE), layer.lines)
    return layer.only(~is_joint).with_lines(parts_of(filled(pattern).boundary, 1))
