"""Floors that suit a problem: by shape and count, or from the facilities' areas."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from flp.model.errors import InputError
from flp.model.floor import GridFloor
from flp.model.limits import MAX_PLACES
from flp.model.problem import Problem, cells_for

SPARE_SHARE = 0.12  # room for straight edges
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
    """A near-square floor that holds the facilities, with some room to spare where their sizes differ."""
    side = cell_size or _suggest_cell_size(names, areas, footprints)
    sizes = [cells_for(areas.get(name), footprints.get(name), side) for name in names]
    if max(sizes, default=1) == 1:
        return named_floor("square", max(1, len(names)), cell_size=side, unit=unit)
    spare = SPARE_SHARE * (2.5 if footprints else 1)  # rigid machines pack less tightly
    wanted = sum(sizes) * (1 + spare)
    longest = max((math.ceil(max(sides) / side) for sides in footprints.values()), default=1)
    columns = max(math.ceil(math.sqrt(wanted * 1.3)), longest)
    rows = max([math.ceil(wanted / columns), *(math.ceil(min(pair) / side) for pair in footprints.values())])
    if rows * columns > MAX_PLACES >= sum(sizes):
        rows = columns = math.isqrt(MAX_PLACES)
    return GridFloor.rectangle(rows, columns, cell_size=side, unit=unit)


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
    return max(fine) if fine else min(fitting, default=ROUND_SIZES[-1])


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


def roundings(problem: Problem) -> list[Rounding]:
    if not isinstance(problem.floor, GridFloor):
        return []
    asked = {**problem.areas, **{name: math.prod(sides) for name, sides in problem.footprints.items()}}
    return [
        Rounding(name, asked[name], cells, cells * problem.floor.cell_size**2)
        for name, cells in zip(problem.names, problem.sizes, strict=True)
        if name in asked
    ]


def rounding_note(problem: Problem) -> str | None:
    """One sentence on the areas that whole cells changed, if they changed any."""
    changed = [rounding for rounding in roundings(problem) if abs(rounding.change) > 1e-6]
    if not changed:
        return None
    most = max(changed, key=lambda rounding: abs(rounding.change))
    return (
        f"Rounding to whole cells changed {len(changed)} of the areas, most of all that of “{most.name}”: "
        f"from {most.asked:,.6g} to {most.given:,.6g} ({most.change:+.1%})."
    )
