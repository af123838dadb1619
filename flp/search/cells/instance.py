"""An instance: the blocks that a search may move, and the cells that they may take."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy  # which imports its slow parts on their first use

from flp.model.arrays import Floats, Ints
from flp.model.grid import block_shapes as shapes
from flp.model.grid.block_shapes import Mask
from flp.model.grid.cells import FREE, Grid
from flp.model.layout import Layout
from flp.model.owners import EMPTY, Owners, encode
from flp.model.problem import Problem
from flp.search.cells.outline import CELL, RULE, Constraints
from flp.search.cells.segments import Records, segments_of

ELBOW_ROOM = 1.5  # times their area over which a start spreads the blocks; less leaves more overlap to repair


@dataclass(frozen=True)
class Component:
    """A connected component of the open cells. No block can lie in two components."""

    mask: Mask
    segments: Records
    size: int
    low: Floats  # the (x, y) of its bounding box's corners
    high: Floats

    @classmethod
    def of(cls, mask: Mask) -> Component:
        points = np.argwhere(mask)[:, ::-1].astype(np.float64)
        return cls(mask, segments_of(mask), len(points), points.min(axis=0), points.max(axis=0))


@dataclass(frozen=True, eq=False)
class Instance:
    """Block b of an instance is facility `movers[b]`; the other facilities stay where `kept` has them."""

    problem: Problem
    movers: Ints  # (blocks,)
    kept: Owners
    open: Mask  # (rows, columns): the cells that the blocks may take
    cells: Records  # (rows, columns) of CELL
    pinned: Layout

    @classmethod
    def whole(cls, problem: Problem) -> Instance:
        """The instance of all facilities that are not wholly pinned."""
        floor, open_cells = shapes.grid_floor(problem), shapes.open_cells(problem)
        places = floor.grid == FREE
        numbers = np.cumsum(places).reshape(floor.shape) - 1
        nearest = scipy.ndimage.distance_transform_edt(~places, return_distances=False, return_indices=True)
        cells = np.zeros(floor.shape, CELL)
        cells["place"], cells["is_place"] = numbers[tuple(nearest)], places
        cells["is_niche"] = shapes.neighbour_counts(open_cells) <= 1
        movers = np.flatnonzero(
            [not shapes.is_fixed(problem, number) for number in range(len(problem.names))]
        )
        kept = np.where(open_cells[places], EMPTY, encode(problem, problem.pins))
        return cls(problem, movers, kept, open_cells, cells, problem.pins)

    def parts(self, owners: Owners, movers: Sequence[int]) -> list[Instance]:
        """The instances on which only `movers` leave a plan: each other's cells, and the spare ones too."""
        vacated = np.isin(owners, movers)
        kept = np.where(vacated, EMPTY, owners)
        choices = [vacated, kept == EMPTY] if EMPTY in owners else [vacated]
        return [
            replace(self, movers=np.array(movers), kept=kept, open=self.spread(usable, False) & self.open)
            for usable in choices
        ]

    @property
    def floor(self) -> Grid:
        return shapes.grid_floor(self.problem)

    @cached_property
    def order(self) -> Ints:
        """All facilities, the movers first."""
        return np.concatenate([self.movers, np.setdiff1d(np.arange(len(self.problem.names)), self.movers)])

    @cached_property
    def sizes(self) -> Ints:
        return np.array([shapes.covered_size(self.problem, mover) for mover in self.movers], np.int64)

    @cached_property
    def side(self) -> float:
        """The side of a typical block."""
        return math.sqrt(self.sizes.mean())

    @cached_property
    def pins(self) -> list[Ints]:
        """For each block, the (row, column) of the cells that it must cover."""
        pins, names = self.pinned, self.problem.names
        return [np.array(pins.get(names[mover], ()), np.int64).reshape(-1, 2) for mover in self.movers]

    @cached_property
    def components(self) -> list[Component]:
        """The components that can hold a block, largest first."""
        labels = scipy.ndimage.label(self.open)[0]
        sizes = np.bincount(labels.ravel())[1:]
        order = np.argsort(-sizes, kind="stable")
        return [
            Component.of(labels == component + 1)
            for component in order
            if sizes[component] >= self.sizes.min()
        ]

    @cached_property
    def fill(self) -> float:
        """The share of the usable cells that the blocks need."""
        return int(self.sizes.sum()) / max(1, sum(component.size for component in self.components))

    @cached_property
    def constraints(self) -> Constraints:
        rules = np.zeros(len(self.movers), RULE)
        rules["size"] = self.sizes
        rules["pins_end"] = np.cumsum([len(pins) for pins in self.pins])
        rules["pins_begin"][1:] = rules["pins_end"][:-1]
        rectangles = bool(self.problem.shape.rectangles)
        for rule, mover in zip(rules, self.movers, strict=True):
            if rectangles:  # with the area given, the perimeter decides a rectangle's sides
                perimeters = [2 * sum(sides) for sides in shapes.rectangles_for(self.problem, mover)]
                rule["least_perimeter"], rule["most_perimeter"] = min(perimeters), max(perimeters)
            else:
                rule["most_perimeter"] = shapes.most_perimeter(rule["size"], self.problem.shape.limit)
        return Constraints(self.cells, rules, np.concatenate(self.pins), rectangles)

    def pin_span(self, block: int) -> tuple[int, int]:
        """The height and width of the box round a block's pins."""
        height, width = np.ptp(self.pins[block], axis=0) + 1 if len(self.pins[block]) else (1, 1)
        return int(height), int(width)

    def spread(self, values: np.ndarray, background: int) -> np.ndarray:
        """A value for each place, laid out as (rows, columns)."""
        grid = np.full(self.cells.shape, background, values.dtype)
        grid[self.cells["is_place"]] = values
        return grid

    def owners(self, labels: Ints) -> Owners:
        """The plan in which the blocks take the cells that bear their numbers."""
        blocks = labels[self.cells["is_place"]]
        taken = (blocks >= 0) & (blocks < len(self.movers))
        owners = self.kept.copy()
        owners[taken] = self.movers[blocks[taken]]
        return owners

    def scattered(self, rng: np.random.Generator) -> Floats:
        """A random point on the floor for each block."""
        return self.fitted(rng.random((len(self.problem.names), 2)))

    def fitted(self, points: Floats) -> Floats:
        """A scatter plot of all facilities as a point on the floor for each block."""
        offsets, extent = points[self.movers] - points.min(axis=0), np.ptp(points, axis=0)
        shares = np.divide(offsets, extent, out=np.full(offsets.shape, 0.5), where=extent > 0)
        low = np.min([component.low for component in self.components], axis=0)
        high = np.max([component.high for component in self.components], axis=0)
        # On a roomy floor the blocks gather in the middle, and do not spread to the walls.
        reach = np.maximum(high - low + 1 - self.side, 0) * min(1.0, math.sqrt(ELBOW_ROOM * self.fill))
        fitted = (low + high) / 2 + (shares - 0.5) * reach
        for block, pins in enumerate(self.pins):
            if len(pins):
                fitted[block] = pins.mean(axis=0)[::-1]
        return fitted
