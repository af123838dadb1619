"""A pinned facility stands on its pin, and is turned as that is."""

from collections.abc import Iterator

from flp.model.floor import ProblemData
from flp.model.layout import Fault
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.rules.base import BoardData, Constraints, Rule, fault_of


class Pins(Rule):
    def faults(self, arrangement: Arrangement) -> Iterator[Fault]:
        floor, layout = arrangement.problem.floor, arrangement.layout
        for name, pin in arrangement.problem.pins.items():
            if name in layout and not floor.keeps_pin(pin, layout[name]):
                yield fault_of(name, f"is pinned to {floor.describe(pin)}, but stands elsewhere")

    def constrain(self, constraints: Constraints) -> None:
        constraints.pins = constraints.problem.pins

    def board_data(self, floor: PlanGeometry, problem: ProblemData) -> BoardData:
        facilities = {name: {"pin": None, "pinRotation": None} for name in problem.facilities}
        for name, pin in problem.pins.items():
            facilities[name] = {"pin": pin[0], "pinRotation": pin.rotation}  # type: ignore[dict-item]
        return BoardData(facilities=facilities)
