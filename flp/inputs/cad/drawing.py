"""A drawing as plain geometry: layers of lines, with their texts and blocks."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
import shapely

from flp.inputs.cad.marks import Mark
from flp.model.arrays import Floats

Geometries: TypeAlias = np.ndarray


class Label(NamedTuple):
    """A text, by its middle. The angle is in degrees anticlockwise."""

    text: str
    x: float
    y: float
    height: float
    angle: float


class Symbol(NamedTuple):
    """One insertion of a block: what it is called, by its attributes and then by the block, and its hull."""

    names: tuple[str, ...]
    hull: shapely.Geometry
    rotation: float = 0.0  # in degrees anticlockwise, of the side that faces south in the block
    is_mirrored: bool = False
    is_picked: bool = False  # the user gave it its name


@dataclass(frozen=True, eq=False)
class Layer:
    """Curves are flattened. `centres` and `marks` have an entry for each line."""

    name: str
    lines: Geometries
    centres: Floats  # (n, 2): of a line that is an arc, and otherwise NaN
    marks: tuple[Mark | None, ...]
    labels: tuple[Label, ...] = ()
    symbols: tuple[Symbol, ...] = ()
    is_hidden: bool = False
    is_dashed: bool = False

    @cached_property
    def is_closed(self) -> np.ndarray:
        return shapely.is_closed(self.lines) & (shapely.get_num_points(self.lines) > 3)

    def only(self, kept: np.ndarray) -> Layer:
        marks = tuple(self.marks[k] for k in np.flatnonzero(kept))
        return replace(self, lines=self.lines[kept], centres=self.centres[kept], marks=marks)

    def within(self, window: shapely.Geometry) -> Layer:
        """Lines are cut at the window's edge."""
        is_inside = shapely.covers(window, self.lines)
        crossing = shapely.line_merge(shapely.intersection(self.lines[~is_inside], window))
        pieces, inside = shapely.get_parts(crossing), self.only(is_inside)
        return replace(
            inside.with_lines(pieces[shapely.length(pieces) > 0]),
            labels=tuple(each for each in self.labels if shapely.intersects_xy(window, each.x, each.y)),
            symbols=tuple(each for each in self.symbols if window.intersects(each.hull.centroid)),
        )

    def with_lines(self, more: Geometries) -> Layer:
        return replace(
            self,
            lines=np.concatenate([self.lines, more]),
            centres=np.vstack([self.centres, np.full((len(more), 2), np.nan)]),
            marks=(*self.marks, *[None] * len(more)),
        )

    def transformed(self, scale: float, degrees: float) -> Layer:
        matrix = turning(degrees) * scale

        def moved(geometries: Geometries) -> Geometries:
            return shapely.transform(geometries, lambda points: points @ matrix)

        labels = tuple(
            Label(text, *((x, y) @ matrix).tolist(), height * scale, angle + degrees)  # type: ignore[call-arg]
            for text, x, y, height, angle in self.labels
        )
        symbols = tuple(
            each._replace(hull=moved(each.hull), rotation=each.rotation + degrees) for each in self.symbols
        )
        return replace(
            self, lines=moved(self.lines), centres=self.centres @ matrix, labels=labels, symbols=symbols
        )


@dataclass(frozen=True, eq=False)
class Drawing:
    name: str
    layers: tuple[Layer, ...] = field(repr=False)
    unit: str | None = None  # as the file states it
    is_metric: bool = True  # by its template, which may contradict its unit
    turn: float = 0.0  # stated by an export of a floor that was turned
    notes: tuple[str, ...] = ()

    def transformed(self, scale: float, degrees: float = 0.0) -> Drawing:
        """Scaled, and turned anticlockwise, about the origin."""
        return replace(self, layers=tuple(layer.transformed(scale, degrees) for layer in self.layers))

    @cached_property
    def labels(self) -> list[Label]:
        return [label for layer in self.layers if not layer.is_hidden for label in layer.labels]


def empty_layer(name: str) -> Layer:
    return Layer(name, np.empty(0, object), np.empty((0, 2)), ())


def turning(degrees: float) -> Floats:
    """The matrix by which rows (x, y) are multiplied, to turn them anticlockwise."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array([[cos, sin], [-sin, cos]])


def lines_of(layers: Iterable[Layer]) -> Geometries:
    return np.concatenate([np.empty(0, object), *(layer.lines for layer in layers)])


def name_key(name: str) -> str:
    """Equal for spellings that differ only in case, spacing and the underscores of block names."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())
