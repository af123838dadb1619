"""Under the metric `travel`, each room has a door to a corridor, and a corridor meets each stair."""

from collections.abc import Iterator

from flp.model.errors import InputError
from flp.model.floor import ProblemData
from flp.model.layout import Fault
from flp.model.plan.arrangement import DOOR_WALL, Arrangement, door_wall
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.rectangles import shared_wall
from flp.model.plan.rules.base import BoardData, Constraints, Rule, fault_of


class Corridors(Rule):
    def check(self, floor: PlanGeometry, problem: ProblemData) -> None:
        for name, facility in problem.facilities.items():
            if facility.needs.entered_from:
                _check_way_out(problem, name)

    def faults(self, arrangement: Arrangement) -> Iterator[Fault]:
        floor = arrangement.floor
        if not floor.has_corridors or not floor.aisles:
            return
        for room in arrangement.facilities:
            host = room.needs.entered_from
            is_host_missing = bool(host) and host not in arrangement.row
            if room.is_room and room.name not in arrangement.room_doors and not is_host_missing:
                wall = floor.length_in_words(door_wall(floor, room))
                beyond = f"“{host}”" if host else "a corridor"
                others = [host] if host else []
                yield fault_of(room.name, f"has no door: it needs {wall} of wall on {beyond}", *others)
        yield from unmet_stairs(floor)

    def constrain(self, constraints: Constraints) -> None:
        if not constraints.floor.has_corridors:
            return
        for row, facility in enumerate(constraints.facilities):
            if facility.is_room:
                constraints.door_walls[row] = door_wall(constraints.floor, facility)
                constraints.hosts[row] = constraints.problem.index.get(facility.needs.entered_from, -1)

    def board_data(self, floor: PlanGeometry, problem: ProblemData) -> BoardData:
        facilities = {
            name: {
                "doorWall": door_wall(floor, each) if each.is_room and floor.has_corridors else 0,
                "enteredFrom": each.needs.entered_from,
            }
            for name, each in problem.facilities.items()
        }
        return BoardData({"doorWall": DOOR_WALL * floor.metre if floor.has_corridors else 0}, facilities)


def unmet_stairs(floor: PlanGeometry) -> Iterator[Fault]:
    for stair, box in zip(floor.stairs, floor.boxes["stairs"], strict=True):
        wall = shared_wall(box, floor.boxes["aisles"], floor.tolerance)[1]
        needed = min(DOOR_WALL * floor.metre, *stair.place[2:])
        if (wall[2:] - wall[:2]).max() < needed - floor.tolerance:
            sentence = f"No corridor meets the stair “{stair.name}” over {floor.length_in_words(needed)}."
            yield Fault(sentence, where=stair.place)


def _check_way_out(problem: ProblemData, name: str) -> None:
    passed = [name]
    while host := problem.facilities[passed[-1]].needs.entered_from:
        if host not in problem.facilities:
            raise InputError(f"“{passed[-1]}” is entered from “{host}”, but there is no room of that name.")
        for each in (passed[-1], host):
            if not problem.facilities[each].is_room:
                raise InputError(
                    f"“{passed[-1]}” is entered from “{host}”, so both must be rooms. "
                    f"Give “{each}” an area in place of a width and a length."
                )
        if host in passed:
            raise InputError(f"“{name}” has no way out: “Entered from” leads back to “{host}”.")
        passed.append(host)
