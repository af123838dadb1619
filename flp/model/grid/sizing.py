"""Floors that suit a problem: by shape and count, or from the facilities' areas."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from flp.model.errors import InputError
from flp.model.facilities import cells_for, footprint_cells
from flp.model.floor import ProblemData
from flp.model.grid.block_shapes import Sides, holding_rectangles
from flp.model.grid.floor import GridFloor, grid_of
from flp.model.limits import MAX_PLACES
from flp.model.settings import ShapeRule

SPARE_SHARE = 0.12  # room for straight edges
SQUARENESS_WORTH = 0.03  # the extra floor that is accepted for a squarer one
ROUND_SIZES = [factor * 10.0**power for power in range(-5, 6) for factor in (1, 2, 2.5, 5)]


def named_floor(name: str, places: int, **options: Any) -> GridFloor:
    """The floor called row, square, ring or ROWSxCOLUMNS; the first three just hold `places`."""
    name = name.strip().lower()
    if name == "row":
        return GridFloor.rectangle(1, places, **options)
    if name == "square":
        columns = math.ceil(math.sqrt(places))
        return GridFloor.rectangle(math.ceil(places / columns), columns, **options)
    if name == "ring":
        half_border = max(6, math.ceil(places / 2) + 2)
        return GridFloor.ring(half_border // 2, half_border - half_border // 2, **options)
    if size := re.fullmatch(r"(\d{1,9})\s*[x×]\s*(\d{1,9})", name):
        return GridFloor.rectangle(int(size[1]), int(size[2]), **options)
    raise InputError(f"The floor must be row, square, ring or ROWSxCOLUMNS (such as 5x6), not “{name}”.")


def suggest_floor(
    names: Sequence[str],
    areas: Mapping[str, float],
    footprints: Mapping[str, tuple[float, float]],
    unit: str = "",
    cell_size: float | None = None,
) -> GridFloor:
    """A near-square floor that holds the facilities, with some room to spare where their sizes differ.

    Where the limit on places allows, it also holds them as rectangles of the default aspect ratio limit.
    """
    side = cell_size or _suggest_cell_size(names, areas, footprints)
    sizes = [cells_for(areas.get(name), footprints.get(name), side) for name in names]
    if max(sizes, default=1) == 1:
        return named_floor("square", max(1, len(names)), cell_size=side, unit=unit)
    if sum(sizes) > MAX_PLACES:
        raise InputError(
            f"With a cell size of {side:g} the areas need {sum(sizes):,} cells, and the limit is "
            f"{MAX_PLACES:,}. Use larger cells, such as {_suggest_cell_size(names, areas, footprints):g}."
        )
    machines = {name: footprint_cells(footprints[name], side) for name in names if name in footprints}
    wanted = sum(sizes) * (1 + SPARE_SHARE * (2.5 if machines else 1))  # rigid machines pack less tightly
    longest = max(map(max, machines.values()), default=1)
    columns = max(math.ceil(math.sqrt(wanted * 1.3)), longest)
    shapes = [
        (machines[name], machines[name][::-1]) if name in machines else _default_rectangles(size)
        for name, size in zip(names, sizes, strict=True)
    ]
    widths = range(columns, math.ceil(1.25 * columns) + 2)
    floors = [(max(math.ceil(wanted / width), _packed_height(shapes, width)), width) for width in widths]
    least = min(map(math.prod, floors))
    tolerated = max(least, min(least * (1 + SQUARENESS_WORTH), MAX_PLACES))
    rows, columns = next(sides for sides in floors if math.prod(sides) <= tolerated)
    if rows * columns > MAX_PLACES:
        widths = range(min(max(longest, math.isqrt(MAX_PLACES)), MAX_PLACES), MAX_PLACES + 1)
        columns = next(width for width in widths if MAX_PLACES // width * width >= sum(sizes))
        rows = MAX_PLACES // columns
    return GridFloor.rectangle(rows, columns, cell_size=side, unit=unit)


def _default_rectangles(size: int) -> tuple[Sides, ...]:
    aspect = ShapeRule().max_aspect
    reach = math.ceil(math.sqrt(size * aspect)) + 1
    return holding_rectangles(size, aspect, dict.fromkeys(range(1, reach + 1), reach))


def _packed_height(shapes: Sequence[Sequence[Sides]], columns: int) -> int:
    """The rows that suffice if each facility, the largest first, drops as low as one of its shapes can."""
    skyline = np.zeros(columns, int)
    for choice in sorted(shapes, key=lambda choice: -math.prod(choice[0])):
        options = []
        for height, width in choice:
            if width <= columns:
                bases = sliding_window_view(skyline, width).max(axis=1)
                options.append((bases.min() + height, bases.argmin(), width))
        top, left, width = min(options)
        skyline[left : left + width] = top
    return int(skyline.max())


def _suggest_cell_size(
    names: Sequence[str], areas: Mapping[str, float], footprints: Mapping[str, tuple[float, float]]
) -> float:
    exact = {**areas, **{name: width * length for name, (width, length) in footprints.items()}}
    if not exact:
        return 1.0
    if not footprints and len(set(exact.values())) == 1 and len(exact) == len(names):
        return math.sqrt(max(exact.values()))

    def total(side: float) -> int:
        return sum(cells_for(areas.get(name), footprints.get(name), side) for name in names)

    def worst_rounding(side: float) -> float:
        cells = {name: cells_for(areas.get(name), footprints.get(name), side) for name in exact}
        return max(abs(cells[name] * side**2 / area - 1) for name, area in exact.items())

    if total(1) <= MAX_PLACES and worst_rounding(1) < 1e-9:
        return 1.0
    fitting = [side for side in ROUND_SIZES if total(side) * (1 + 3 * SPARE_SHARE) <= MAX_PLACES]
    fine = [side for side in fitting if worst_rounding(side) <= 0.05 and total(side) >= 12 * len(exact)]
    lossless = [side for side in fine if worst_rounding(side) < 1e-9]
    return max(lossless or fine) if fine else min(fitting, default=ROUND_SIZES[-1])


@dataclass(frozen=True)
class Rounding:
    """What whole cells make of one facility's area."""

    name: str
    asked: float
    cells: int
    given: float

    @property
    def change(self) -> float:
        return self.given / self.asked - 1


def roundings(problem: ProblemData) -> list[Rounding]:
    if not problem.floor.is_grid:
        return []
    asked = {**problem.areas, **{name: math.prod(sides) for name, sides in problem.footprints.items()}}
    return [
        Rounding(name, asked[name], cells, cells * grid_of(problem).cell_size ** 2)
        for name, cells in zip(problem.names, problem.sizes, strict=True)
        if name in asked
    ]


def rounding_note(problem: ProblemData) -> str | None:
    """One sentence on the areas that whole cells changed, if they changed any."""
    changed = [rounding for rounding in roundings(problem) if abs(rounding.change) > 1e-6]
    if not changed:
        return None
    most = max(changed, key=lambda rounding: abs(rounding.change))
    return (
        f"Rounding to whole cells changed {len(changed)} of the areas, most of all that of “{most.name}”: "
        f"from {most.asked:,.6g} to {most.given:,.6g} ({most.change:+.1%})."
    )
