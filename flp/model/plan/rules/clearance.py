"""A facility, grown by its clearances, holds no other facility, no obstacle and no wall."""

from collections.abc import Iterator

import numpy as np
import shapely

from flp.model.arrays import Floats
from flp.model.floor import ProblemData
from flp.model.layout import Fault
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.orientation import strip_beside
from flp.model.plan.rectangles import axis_gaps, gaps, polygons
from flp.model.plan.rules.base import BoardData, Constraints, Rule, fault_of


class Clearance(Rule):
    def faults(self, arrangement: Arrangement) -> Iterator[Fault]:
        yield from _wall_faults(arrangement)
        yield from _pair_faults(arrangement)
        yield from _obstacle_faults(arrangement)

    def constrain(self, constraints: Constraints) -> None:
        constraints.clearances = np.array([each.clearances for each in constraints.facilities], float)
        constraints.solids = constraints.floor.solids

    def board_data(self, floor: PlanGeometry, problem: ProblemData) -> BoardData:
        facilities = {
            name: {"clearance": float(each.needs.clearance), "clearances": list(map(float, each.clearances))}
            for name, each in problem.facilities.items()
        }
        return BoardData(facilities=facilities)


def _wall_faults(arrangement: Arrangement) -> Iterator[Fault]:
    building = arrangement.floor.tolerant_outline
    shapely.prepare(building)
    for row in np.flatnonzero(~shapely.covers(building, polygons(arrangement.clear_zones))):
        name, box = arrangement.names[row], arrangement.boxes[row]
        if name in arrangement.docks:
            continue
        if not building.covers(shapely.box(*box)):
            yield fault_of(name, "is not inside the building")
            continue
        clearances = arrangement.clearances[row].tolist()
        missed = [
            clearance
            for edge, clearance in enumerate(clearances)
            if clearance and not building.covers(shapely.box(*strip_beside(box, edge, clearance)))
        ]
        needed = arrangement.floor.length_in_words(max(missed or clearances))
        yield fault_of(name, f"is nearer than {needed} to a wall")


def _pair_faults(arrangement: Arrangement) -> Iterator[Fault]:
    boxes, clearances, names = arrangement.boxes, arrangement.clearances, arrangement.names
    intrudes = gaps(arrangement.clear_zones, boxes) < -arrangement.floor.tolerance
    for i, j in np.argwhere(np.triu(intrudes | intrudes.T, 1)):
        gap, edge = _gap_and_edge(boxes[i], boxes[j])
        needed = 0.0
        if intrudes[i, j]:
            needed = clearances[i, edge]
        if intrudes[j, i]:
            needed = max(needed, clearances[j, (edge + 2) % 4])
        yield fault_of(names[i], _too_near(arrangement.floor, names[j], gap, needed), names[j])


def _obstacle_faults(arrangement: Arrangement) -> Iterator[Fault]:
    floor = arrangement.floor
    for row, part in np.argwhere(gaps(arrangement.clear_zones, floor.solids) < -floor.tolerance):
        name = arrangement.names[row]
        if name in arrangement.docks and _is_wall(floor, floor.solids[part]):
            continue
        gap, edge = _gap_and_edge(arrangement.boxes[row], floor.solids[part])
        needed = arrangement.clearances[row, edge]
        yield fault_of(name, _too_near(floor, floor.solid_parts[part].name, gap, needed))


def _is_wall(floor: PlanGeometry, solid: Floats) -> bool:
    """Whether an obstacle lies along the outline, or has a door in it."""
    is_at_outline = floor.outline.boundary.distance(shapely.box(*solid)) <= floor.tolerance
    return bool(is_at_outline or (gaps(solid[None], floor.boxes["doors"]) <= floor.tolerance).any())


def _gap_and_edge(box: Floats, other: Floats) -> tuple[float, int]:
    """The larger of the gaps along the two axes, and the box's edge from which it is measured."""
    along = axis_gaps(box[None], other[None])[:, 0, 0]
    axis = int(along.argmax())
    lies_beyond = other[axis] + other[axis + 2] > box[axis] + box[axis + 2]
    return float(along[axis]), axis + 2 if lies_beyond else axis


def _too_near(floor: PlanGeometry, other: str, gap: float, needed: float) -> str:
    if gap < -floor.tolerance:
        return f"overlaps “{other}”"
    return (
        f"is {floor.length_in_words(max(gap, 0))} from “{other}”, and needs {floor.length_in_words(needed)}"
    )
