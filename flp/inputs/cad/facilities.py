"""Labelled shapes and blocks, which say where facilities stand today."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from flp.inputs.cad.drawing import Geometries, Layer, Symbol
from flp.inputs.cad.marks import Mark
from flp.inputs.cad.naming import Labels, NameFinder, as_name
from flp.inputs.cad.shapes import (
    TOLERANCE,
    array_of,
    enclosed,
    faces,
    grow,
    has_too_many_crossings,
    is_box,
    parts_of,
    united,
)
from flp.model.plan.orientation import QUARTER_TURN

LABEL_REACH = 1.0  # a small machine has its name beside it
SMALLEST = 0.04  # m²

Wanted = Mapping[str, float | None]
"""The names that flows have, each with its area in m² if that is known."""
FAR_OFF = 4  # times the listed area, or less than it; such a shape is taken only if no other has the name
OWN_NAME, LABEL_INSIDE, LABEL_BESIDE = range(3)  # how a shape gets a name, the surest way first


class NamedShape(NamedTuple):
    name: str
    shape: shapely.Geometry
    mark: Mark | None = None
    symbol: Symbol | None = None  # the block that it is

    @property
    def rotation(self) -> int | None:
        """To the nearest quarter turn. None for a bare shape, which does not say."""
        if self.mark:
            return self.mark.rotation
        if self.symbol:
            return round(self.symbol.rotation / QUARTER_TURN) * QUARTER_TURN % 360
        return None


def candidates(layer: Layer) -> list[NamedShape]:
    """Every shape that may be a facility. It has a name so far only if it is a block, or our own."""
    closed = layer.only(layer.is_closed)
    found = [NamedShape("", *pair) for pair in zip(enclosed(closed.lines), closed.marks, strict=True)]
    if len(loose := layer.lines[~layer.is_closed]) and not has_too_many_crossings(loose):
        cells = faces(loose)
        wholes = [whole for whole in parts_of(united(cells)) if not shapely.equals(whole, cells).any()]
        found += [NamedShape("", shape) for shape in (*cells, *wholes)]
    found += [NamedShape("\n".join(each.names), each.hull, symbol=each) for each in layer.symbols]
    return [each for each in found if each.mark or each.shape.area >= SMALLEST]


def matched(shapes: Sequence[NamedShape], labels: Labels, wanted: Wanted) -> list[NamedShape]:
    """A shape for each wanted name that is drawn: of several, the nearest in area, else the smallest."""
    finder, offers = NameFinder(list(wanted)), []
    tree = shapely.STRtree([each.shape for each in shapes])
    named = [
        (OWN_NAME, k, _own_name(each, labels)) for k, each in enumerate(shapes) if each.name or each.mark
    ]
    for text, point in zip(labels.texts, labels.points, strict=True):
        if finder.copies(text):
            reached = (k for k in tree.query(point, "dwithin", LABEL_REACH) if not shapes[k].mark)
            named += [
                (LABEL_INSIDE if shapes[k].shape.covers(point) else LABEL_BESIDE, k, text) for k in reached
            ]
    for rank, k, text in named:
        area = shapes[k].shape.envelope.area
        for copy, name in enumerate(finder.copies(text)):
            misfit = abs(math.log(area / size)) if (size := wanted[name]) and area else 0.0
            is_far_off = misfit > math.log(FAR_OFF) and not shapes[k].mark
            is_guess = not (rank == OWN_NAME and (symbol := shapes[k].symbol) and symbol.is_picked)
            offers.append((is_guess, is_far_off, rank, round(misfit, 2), area, copy, k, name))
    found: dict[str, NamedShape] = {}
    for *_, k, name in sorted(offers):
        shape, mark = shapes[k].shape, shapes[k].mark
        if name in found:
            continue
        if mark or not _overlaps(shape, array_of(each.shape for each in found.values())).any():
            found[name] = NamedShape(name, shape, mark, _symbol_at(shapes[k], shapes, tree))
    return [found[name] for name in wanted if name in found]


def _symbol_at(own: NamedShape, shapes: Sequence[NamedShape], tree: shapely.STRtree) -> Symbol | None:
    """The block that the shape is, or of which it is the larger part."""
    around = (shapes[k] for k in tree.query(own.shape.centroid, "within"))
    blocks = (each.symbol for each in around if each.symbol and each.shape.area < 2 * own.shape.area)
    return own.symbol or next(blocks, None)


def others(
    shapes: Sequence[NamedShape], labels: Labels, known: Sequence[NamedShape] = ()
) -> list[NamedShape]:
    """The outermost shapes that are none of the known ones, with whatever name they have."""
    kept = list(known)
    tree = shapely.STRtree([each.shape for each in shapes])
    is_taken = np.zeros(len(shapes), bool)

    def take(shape: shapely.Geometry) -> None:
        met = tree.query(shape)
        is_taken[met[_overlaps(shape, tree.geometries[met])]] = True

    for each in known:
        take(each.shape)
    for k in sorted(range(len(shapes)), key=lambda k: (-round(shapes[k].shape.area, 6), not shapes[k].name)):
        each = shapes[k]
        shape, mark = each.shape, each.mark
        if mark:  # our own shapes may overlap
            if any(shape is other.shape for other in known):
                continue
            name = _own_name(each, labels)
        elif is_taken[k]:
            continue
        else:
            name = as_name(labels.name_of(shape) or each.name.partition("\n")[0])
        kept.append(each._replace(name=name))
        take(shape)
    return kept[len(known) :]


def free_standing(layer: Layer, building_area: float) -> list[NamedShape]:
    """Rectangles and blocks among walls, of which no wall is a side."""
    tree = shapely.STRtree(layer.lines)

    def is_whole(shape: shapely.Geometry) -> bool:
        own = shapely.multilinestrings(layer.lines[tree.query(grow(shape, TOLERANCE), "covers")])
        return own is not None and shapely.covers(own.buffer(TOLERANCE), shape.boundary)

    return [
        each
        for each in candidates(layer)
        if each.shape.area < building_area / 2
        and (each.name or (is_box(each.shape) and is_whole(each.shape)))
    ]


def _own_name(each: NamedShape, labels: Labels) -> str:
    return labels.name_of(each.shape, each.mark) if each.mark else each.name


def _overlaps(shape: shapely.Geometry, shapes: Geometries) -> np.ndarray:
    """Which of the shapes share more than half of the smaller one with it, as a machine's details do."""
    return (
        shapely.area(shapely.intersection(shape, shapes)) > np.minimum(shape.area, shapely.area(shapes)) / 2
    )
