"""The flags that say how distance is measured on a plan."""

from dataclasses import replace

from flp.editing import edits, travel_edits
from flp.inputs.tables.flags import parse_number
from flp.model.errors import InputError
from flp.model.plan.floor import plan_of
from flp.model.problem import Problem

TRY_TRAVEL = (
    "Under the metric aisles, a line of no width reaches each facility from any side. "
    "For a plan that a vehicle can drive, add --metric travel."
)


def with_metric(problem: Problem, metric: str, is_stored: bool) -> Problem:
    """A project that `is_stored` may hold the usual limits on a room's shape, which `travel` replaces."""
    changed = edits.with_metric(problem, metric)
    if is_stored and changed.floor.by_vehicle and not problem.floor.by_vehicle:
        return replace(changed, needs=travel_edits.with_travel(problem).problem.needs)
    return changed


def with_vehicle_width(problem: Problem, width: str | float) -> Problem:
    if not problem.floor.by_vehicle:
        raise InputError("--vehicle-width needs a building in real units, and the metric travel.")
    if problem.vehicles:
        raise InputError("--vehicle-width is for inputs with no table of vehicles, and these have one.")
    floor = replace(plan_of(problem), vehicle_width=parse_number(width, "The vehicle's width"))
    return replace(problem, floor=floor)


def with_replaced_aisles(problem: Problem) -> Problem:
    if not problem.floor.lays_aisles:
        raise InputError("--replace-aisles needs --aisle-width, for the aisles that replace today's.")
    return travel_edits.with_laid_aisles(problem, plan_of(problem).aisle_width, replaces_drawn=True).problem


def as_new_project(problem: Problem) -> Problem:
    """With the measure that the app gives a new project. Limits on shapes stay as the files state them."""
    change = travel_edits.with_usual_measure(problem)
    return replace(change.problem, needs=problem.needs, notes=(*problem.notes, *change.notes))
