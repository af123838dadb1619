"""Nothing stands on an aisle or a door, and no aisle runs through an operator's place."""

from collections.abc import Iterator

import numpy as np

from flp.model.floor import ProblemData
from flp.model.layout import Fault
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.rectangles import gaps
from flp.model.plan.rules.base import BoardData, Constraints, Rule, fault_of


class KeptFree(Rule):
    def faults(self, arrangement: Arrangement) -> Iterator[Fault]:
        floor, names = arrangement.floor, arrangement.names
        on_aisle = gaps(arrangement.boxes, floor.boxes["aisles"]) < -floor.tolerance
        for row, aisle in np.argwhere(on_aisle):
            yield fault_of(names[row], f"overlaps “{floor.aisles[aisle].name}”")
        for row, door in np.argwhere(gaps(arrangement.boxes, floor.boxes["doors"]) < -floor.tolerance):
            if names[row] not in arrangement.docks:
                yield fault_of(names[row], f"overlaps “{floor.doors[door].name}”")

        operated = list(arrangement.operator_places)
        places = np.reshape(list(arrangement.operator_places.values()), (-1, 4))
        for number, aisle in np.argwhere(gaps(places, floor.boxes["aisles"]) < -floor.tolerance):
            name = operated[number]
            if not on_aisle[arrangement.row[name], aisle]:
                yield fault_of(name, f"has its operator's place in “{floor.aisles[aisle].name}”")

    def constrain(self, constraints: Constraints) -> None:
        boxes = constraints.floor.boxes
        constraints.kept_free = np.vstack([boxes["aisles"], boxes["doors"]])
        constraints.operator_depths = np.array(
            [each.operator_depth for each in constraints.facilities], float
        )

    def board_data(self, floor: PlanGeometry, problem: ProblemData) -> BoardData:
        depths = {
            name: {"operatorDepth": float(each.operator_depth)} for name, each in problem.facilities.items()
        }
        return BoardData(facilities=depths)
