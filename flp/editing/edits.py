"""Changes to a problem. Each keeps all that it does not invalidate, and says what else it did."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from flp.editing.resampling import resampled_floor, resampled_layouts
from flp.model.arrays import Floats
from flp.model.errors import InputError, check_range
from flp.model.facilities import Needs, cells_for, original_of
from flp.model.floor import Floor
from flp.model.gaps import Gap
from flp.model.grid.cells import FREE
from flp.model.grid.floor import GridFloor, grid_of
from flp.model.grid.sizing import named_floor, suggest_floor
from flp.model.layout import Cell, Layout, Place
from flp.model.limits import MAX_PLACES
from flp.model.owners import places_of
from flp.model.problem import Problem
from flp.model.settings import ShapeRule
from flp.model.words import listed

Edited = tuple[Problem, list[str]]


@dataclass(frozen=True)
class FacilityRow:
    name: str
    was: str | None = None  # its name before the edit; None for a new facility
    area: float | None = None
    footprint: tuple[float, float] | None = None
    needs: Needs | None = None  # None keeps what it had


def blank_problem() -> Problem:
    names = tuple(f"Facility {number}" for number in (1, 2, 3))
    return Problem(names, np.zeros((3, 3)), GridFloor.rectangle(3, 4), title="New problem")


def with_facilities(problem: Problem, rows: Sequence[FacilityRow]) -> Edited:
    """Add, rename, resize and remove facilities. A grid that becomes too small is enlarged."""
    for row in rows:
        for label, size in (("area", row.area), *zip(("width", "length"), row.footprint or (), strict=False)):
            if size is not None:
                check_range(f"The {label} of “{row.name}”", size, 1e-6, 1e12)
    names = tuple(row.name for row in rows)
    renames = {row.was: row.name for row in rows if row.was is not None}
    source = [len(problem.names) if row.was is None else problem.index[row.was] for row in rows]
    notes = []
    removed = [name for name in problem.names if name not in renames]
    if linked := [name for name in removed if problem.links[problem.index[name]].any()]:
        notes.append(f"Removed with their flows: {listed(linked)}.")
    floor = problem.floor
    if floor.is_grid and (grid := _with_room(problem, grid_of(problem), rows)) != floor:
        floor = grid
        notes.append(
            "The floor is now {} × {} cells of side {:g}, to make room.".format(*grid.shape, grid.cell_size)
        )
    needs = {renames[name]: each for name, each in problem.needs.items() if name in renames}
    needs |= {row.name: row.needs for row in rows if row.needs}
    needs = _with_hosts_renamed(needs, problem, renames, notes)
    gap_ends = {*names, *floor.locations, *(each.group for each in needs.values()), *map(original_of, names)}
    heirs = {old: [new] for old, new in renames.items()}
    edited, lost = _rebuilt(
        problem,
        problem.pins.renamed(renames),
        problem.current.renamed(renames),
        names=names,
        weights=np.pad(problem.weights, (0, 1))[np.ix_(source, source)],
        areas={row.name: row.area for row in rows if row.area is not None},
        footprints={row.name: row.footprint for row in rows if row.footprint is not None},
        floor=floor,
        forecast=problem.forecast and problem.forecast.regrouped(names, heirs),
        needs=needs,
        gaps=followed_gaps(problem.gaps, renames, gap_ends, notes),
        ratings=[(renames[a], renames[b], x) for a, b, x in problem.ratings if {a, b} <= renames.keys()],
    )
    return edited, notes + lost


def _with_hosts_renamed(
    needs: Mapping[str, Needs], problem: Problem, renames: Mapping[str, str], notes: list[str]
) -> dict[str, Needs]:
    """“Entered from” follows a room that is renamed, and goes with one that is removed."""
    followed = dict(needs)
    for name, each in needs.items():
        if each.entered_from in problem.facilities:
            followed[name] = replace(each, entered_from=renames.get(each.entered_from, ""))
            if each.entered_from not in renames:
                notes.append(f"“{name}” is now entered from a corridor, as “{each.entered_from}” is gone.")
    return followed


def followed_gaps(
    gaps: Iterable[Gap], renames: Mapping[str, str], known: Collection[str], notes: list[str]
) -> tuple[Gap, ...]:
    """Under their ends' new names. One with an end that is not `known` is dropped, with a note."""
    kept = []
    for gap in gaps:
        first = renames.get(gap.first, gap.first)
        second = renames.get(gap.second, gap.second)
        if first in known and second in known:
            kept.append(replace(gap, first=first, second=second))
        else:
            notes.append(f"The gap between “{gap.first}” and “{gap.second}” is gone with one of its ends.")
    return tuple(kept)


def with_links(problem: Problem, links: Iterable[tuple[str, str, float]]) -> Problem:
    """All flows anew, from (source, target, weight); repeated pairs add up."""
    weights = np.zeros_like(problem.weights)
    for source, target, weight in links:
        weights[problem.index[source], problem.index[target]] += weight
    return replace(problem, weights=weights)


def with_cases(problem: Problem, cases: Mapping[str, tuple[str, float]]) -> Problem:
    """`cases` gives the name and the share of each that remains. The weights become their mix."""
    assert problem.forecast is not None
    forecast = problem.forecast.with_cases(cases)
    return replace(problem, weights=forecast.weights(), forecast=forecast)


def with_floor(problem: Problem, floor: Floor) -> Edited:
    if problem.floor.is_grid and isinstance(floor, GridFloor) and _rescales(problem, floor.cell_size):
        return _resampled(problem, floor, np.full(2, grid_of(problem).cell_size / floor.cell_size))
    return _rebuilt(problem, problem.pins, problem.current, floor=floor)


def with_cell_size(problem: Problem, cell_size: float) -> Edited:
    """The same building in other cells. Where no facility has a size, the same places further apart."""
    old = grid_of(problem)
    floor = replace(old, cell_size=cell_size)
    if not _rescales(problem, cell_size):
        return with_floor(problem, floor)
    sides = np.array(old.shape) * old.cell_size / cell_size
    if (cells := round(len(old.places) * (old.cell_size / cell_size) ** 2)) > MAX_PLACES:
        raise InputError(
            f"With a cell size of {cell_size:g} this floor has {cells:,} places, and the limit is "
            f"{MAX_PLACES:,}. Use larger cells."
        )
    needed = sum(map(floor.places_for, problem.facilities.values()))
    whole = np.ceil(sides - 1e-9)
    longer = whole + np.eye(2)[whole.argmax()]  # on a full floor, areas that were rounded up need a line more
    for shape in (np.floor(sides + 0.5), whole, longer):
        rows, columns = np.maximum(shape, 1).astype(int).tolist()
        if len((floor := resampled_floor(old, rows, columns, cell_size)).places) >= needed:
            break
    else:
        raise InputError(
            f"In cells of {cell_size:g} the facilities need {needed:,} cells, and this building has "
            f"{len(floor.places):,} for them. Use smaller cells, or enlarge the floor first."
        )
    edited, notes = _resampled(problem, floor, np.array(floor.shape) / old.shape)
    if not np.allclose(floor.shape, sides):
        before, after = (
            "{:g} × {:g}".format(*np.multiply(each.shape[::-1], each.cell_size)) for each in (old, floor)
        )
        notes.insert(
            0, f"In whole cells, the building of {before} becomes {after} {floor.unit}".rstrip() + "."
        )
    return edited, notes


def with_shape(problem: Problem, shape: ShapeRule) -> Edited:
    return _rebuilt(problem, problem.pins, problem.current, shape=shape)


def with_named_floor(problem: Problem, name: str, cell_size: float | None = None) -> Edited:
    """Another shape of floor, with the same cells, unit and metric."""
    grid = grid_of(problem) if problem.floor.is_grid else GridFloor((FREE,))
    grid = replace(grid, cell_size=cell_size or grid.cell_size)
    sizes = [
        cells_for(problem.areas.get(n), problem.footprints.get(n), grid.cell_size) for n in problem.names
    ]
    if max(sizes) > 1 and name.strip().lower() == "square":
        shaped = suggest_floor(problem.names, problem.areas, problem.footprints, cell_size=grid.cell_size)
    else:
        shaped = named_floor(name, sum(sizes))
    return with_floor(problem, replace(grid, cells=shaped.cells))


def with_suggested_floor(problem: Problem) -> Edited:
    floor = suggest_floor(problem.names, problem.areas, problem.footprints, problem.floor.unit)
    return with_floor(problem, replace(grid_of(problem), cells=floor.cells, cell_size=floor.cell_size))


def with_metric(problem: Problem, metric: str) -> Problem:
    """`metric` is a metric's name, or a Minkowski power."""
    return replace(problem, floor=problem.floor.with_metric(str(metric).strip().lower()))


def resized(floor: GridFloor, rows: int, columns: int) -> GridFloor:
    """The floor cut or extended at its right and bottom."""
    check_range("The number of rows", rows, 1, MAX_PLACES, whole=True)
    check_range("The number of columns", columns, 1, MAX_PLACES, whole=True)
    cells = [*floor.cells, *[""] * rows][:rows]
    return replace(floor, cells=tuple(row[:columns].ljust(columns, FREE) for row in cells))


def with_cells(problem: Problem, cells: Iterable[Cell], kind: str) -> Edited:
    """Make cells free, blocked or aisle."""
    floor = grid_of(problem)
    grid = floor.grid.copy()
    for cell in cells:
        grid[cell] = kind
    floor = replace(floor, cells=tuple("".join(row) for row in grid))
    trimmed = Layout(  # a pillar drawn into a block costs it only that cell
        {
            name: [place for place in places if place in floor.index] or places
            for name, places in problem.current.items()
        }
    )
    edited, notes = _rebuilt(problem, problem.pins, trimmed, floor=floor)
    if smaller := [name for name, places in trimmed.items() if places != problem.current[name]]:
        notes.append(f"Smaller in today's layout, by the cells drawn over: {listed(smaller)}.")
    return edited, notes


def with_places(problem: Problem, field: str, name: str | None, places: Sequence[Place]) -> Problem:
    """Give places to a facility in the "pins" or the "current" layout; with no name, clear them.

    A block grows by the places. A facility of one place moves, and today exchanges with what was there.
    """
    layout: Layout = getattr(problem, field)
    places = [place for place in places if place in places_of(problem).index]
    if name is not None and not places:
        raise InputError(f"“{name}” cannot stand on a blocked cell or an aisle.")
    single = name is not None and problem.sizes[problem.index[name]] == 1
    chosen = set(places[-1:] if single else places)
    changed = {other: tuple(p for p in held if p not in chosen) for other, held in layout.items()}
    if name is not None:
        if single and field == "current" and not problem.has_blocks:
            changed |= {other: layout.get(name, ()) for other, held in changed.items() if not held}
        changed[name] = (*(() if single else changed.get(name, ())), *chosen)
    changes: dict[str, Any] = {field: changed}
    return replace(problem, **changes)


def _with_room(problem: Problem, floor: GridFloor, rows: Sequence[FacilityRow]) -> GridFloor:
    """The floor, with rows and columns added until the facilities fit; or a new one for the first areas."""
    needed = sum(cells_for(row.area, row.footprint, floor.cell_size) for row in rows)
    if needed <= len(floor.places):
        return floor
    areas = {row.name: row.area for row in rows if row.area is not None}
    footprints = {row.name: row.footprint for row in rows if row.footprint is not None}
    if (areas or footprints) and not (problem.areas or problem.footprints) and not problem.current:
        suggested = suggest_floor([row.name for row in rows], areas, footprints)
        return replace(floor, cells=suggested.cells, cell_size=suggested.cell_size)
    while len(floor.places) < needed <= MAX_PLACES:
        height, width = floor.shape
        wider = height == 1 or width <= height
        floor = resized(floor, height + (not wider), width + wider)
    return floor


def _rescales(problem: Problem, cell_size: float) -> bool:
    """Whether facilities keep their size in other cells. One that has none is as large as any cell."""
    return bool(problem.areas or problem.footprints) and cell_size != grid_of(problem).cell_size


def _resampled(problem: Problem, floor: GridFloor, scale: Floats) -> Edited:
    bare = replace(problem, floor=floor, pins=Layout(), current=Layout())
    edited, notes = _carried(bare, problem.pins, problem.current, *resampled_layouts(problem, bare, scale))
    if changed := sorted(_off_area(edited) - _off_area(problem), key=problem.index.__getitem__):
        notes.append(
            f"In these cells, today's layout misses the areas of {listed(changed)}. "
            "A cell size that divides the old one keeps them."
        )
    return edited, notes


def _off_area(problem: Problem) -> set[str]:
    return {
        name for name, cells in problem.current.items() if len(cells) != problem.sizes[problem.index[name]]
    }


def _rebuilt(problem: Problem, pins: Layout, current: Layout, **changes: Any) -> Edited:
    bare = replace(problem, pins=Layout(), current=Layout(), **changes)
    kept = bare.floor.carried(bare, pins, True), bare.floor.carried(bare, current, False)
    return _carried(bare, pins, current, *kept)


def _carried(bare: Problem, pins: Layout, current: Layout, pins_kept: Layout, current_kept: Layout) -> Edited:
    notes = []
    if unpinned := [name for name in pins if name not in pins_kept]:
        notes.append(f"No longer pinned, as the pin does not fit: {listed(unpinned)}.")
    if unplaced := [name for name in current if name not in current_kept]:
        notes.append(f"Taken out of today's layout, as the place is gone: {listed(unplaced)}.")
    return replace(bare, pins=pins_kept, current=current_kept), notes
