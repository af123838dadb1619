"""Edits of how a plan is travelled: its measure, its vehicles, and the aisles that the solver lays."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import replace

from flp.editing.plan_edits import Change, with_plan
from flp.model.facilities import USUAL_SHAPE, Needs
from flp.model.plan.floor import plan_of
from flp.model.problem import Problem
from flp.model.units import round_length_in
from flp.model.vehicles import Vehicle

FORKLIFT_AISLE, CORRIDOR = 3.0, 1.8  # metres
WIDEST_AISLE = 1 / 3  # of the building's shorter side
LARGEST_ROOM = 80  # m²: where most areas are larger, they are departments, which forklifts serve
FULLEST = 0.75  # the share of the building that facilities may take, and still leave ways between them
TOO_FULL = "That seldom leaves room for ways between them, so distance is measured between centres."


def with_travel(problem: Problem) -> Change:
    """Each trip is measured as it is driven. Rooms then need corridors, which are laid if none is drawn."""
    floor = plan_of(problem).with_metric("travel")
    notes = ["Distance is now measured as each trip is driven, for today's layout and every proposal."]
    if is_mostly_rooms(problem) and not floor.has_aisles:
        floor = replace(floor, aisle_width=usual_aisle_width(problem))
        notes.append(
            "Rooms need doors, so the solver lays corridors "
            f"{floor.length_in_words(floor.aisle_width or 0)} wide."
        )
    needs = {name: _without_usual_shape(each) for name, each in problem.needs.items()}
    still_true = tuple(note for note in problem.notes if not note.endswith(TOO_FULL))
    return Change(replace(problem, floor=floor, needs=needs, notes=still_true), notes)


def with_usual_measure(problem: Problem) -> Change:
    """For a new project of the app: `travel`, unless it is no plan, or too full for anything to get
    through.
    """
    if not problem.floor.is_plan or problem.floor.by_vehicle:
        return Change(problem)
    floor = plan_of(problem)
    share = sum(each.floor_area for each in problem.facilities.values()) / floor.outline.area
    if share > FULLEST and not floor.has_aisles:
        return Change(problem, [f"The facilities take {share:.0%} of the building. {TOO_FULL}"])
    change = with_travel(problem)
    return replace(change, notes=change.notes[1:])


def _without_usual_shape(needs: Needs) -> Needs:
    """Format version 2 wrote out the usual limits on a room's shape, which are others under `travel`."""
    return replace(
        needs,
        max_aspect=None if needs.max_aspect == USUAL_SHAPE.max_aspect else needs.max_aspect,
        min_side=needs.min_side or None,
    )


def is_mostly_rooms(problem: Problem) -> bool:
    return 2 * sum(each.is_room for each in problem.facilities.values()) > len(problem.facilities)


def usual_aisle_width(problem: Problem) -> float:
    """That of the drawn aisles; or else a corridor's or a forklift aisle's, and enough for every vehicle."""
    floor = plan_of(problem)
    if floor.aisles:
        return max(min(aisle.place[2:]) for aisle in floor.aisles)
    median_area = statistics.median(each.floor_area for each in problem.facilities.values()) / floor.metre**2
    metres = CORRIDOR if is_mostly_rooms(problem) and median_area <= LARGEST_ROOM else FORKLIFT_AISLE
    usual = round_length_in(floor.unit, min(metres, WIDEST_AISLE * min(floor.sides) / floor.metre))
    return max([usual, *(vehicle.width for vehicle in problem.vehicles)])


def with_laid_aisles(problem: Problem, width: float | None, replaces_drawn: bool = False) -> Change:
    """The solver lays aisles of this width, or with None no longer does. Today's cost stays as it is."""
    floor = plan_of(problem)
    replaced = tuple(aisle.name for aisle in floor.aisles) if replaces_drawn and width else ()
    change = with_plan(problem, aisle_width=width, replaced=replaced)
    vehicle = floor.usual_vehicle
    if floor.by_vehicle and problem.current and change.problem.fleet != problem.fleet:
        same_vehicle = replace(plan_of(change.problem), vehicle_width=vehicle.width)
        return replace(change, problem=replace(change.problem, floor=same_vehicle))
    return change


def with_vehicles(problem: Problem, vehicles: Sequence[Vehicle], renames: Mapping[str, str]) -> Problem:
    """`renames` gives the new name of each vehicle that remains. The flows of the others take the first."""
    forecast = problem.forecast and problem.forecast.with_vehicles(renames)
    return replace(problem, vehicles=tuple(vehicles), forecast=forecast)
