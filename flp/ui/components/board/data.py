"""What the browser's board is told: the plan, its flows, and the server's own verdict on it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from flp.analysis.appraisal import reported_cost
from flp.analysis.cost_units import cost_unit
from flp.analysis.traffic import heaviest_today, loads
from flp.charts import view
from flp.charts.plan_flows import BAND, FEW_LANES
from flp.charts.style import WARNING
from flp.editing.plan_edits import PART_KINDS
from flp.editing.ratings import is_all_letters
from flp.model.layout import Layout, Rectangle
from flp.model.plan import neighbours
from flp.model.plan.floor import PlanFloor, plan_of
from flp.model.plan.rectangles import boxes_of
from flp.model.plan.rules import RULES
from flp.model.plan.rules.base import BoardData
from flp.model.plan.travel.access_legs import wall_strips
from flp.model.problem import Problem
from flp.model.scene import Route, rings_of

COLOURS = {
    "paper": view.PAPER,
    "ink": view.INK,
    "wall": view.WALL,
    "aisle": view.WALKWAY,
    "door": view.DOORWAY,
    "zone": view.ZONE_LINE,
    "flow": view.FLOW,
    "band": BAND,
    "fault": view.FAULT,
    "warning": WARNING,
}


def board_data(problem: Problem, layout: Layout) -> dict[str, Any]:
    """For a whole or partial layout. Ends of flows are numbered: the facilities, and then the doors."""
    floor, is_whole = plan_of(problem).under(layout), problem.is_whole(layout)
    doors = [name for name in problem.names if name in floor.ends]
    number = _end_numbers(problem)
    order = [problem.index[name] for name in number]
    # The live cost is that of the flows. Ratings count in it only where there is nothing else.
    weights = (problem.parts.flows if problem.has_flows else problem.weights)[np.ix_(order, order)]
    rules = [rule.board_data(floor, problem) for rule in RULES]
    faults, wished = problem.faults(layout), problem.wishes(layout) if is_whole else []
    remarks = [(fault, True) for fault in faults if not fault.names]
    remarks += [(remark, False) for remark in problem.floor.remarks(problem, layout)]
    routes = problem.scene(layout).routes if (has_flows := not is_all_letters(problem)) else None
    return {
        "plan": {
            "floor": _floor(floor, rules),
            "facilities": _facilities(problem, rules),
            "places": places_in(problem, layout),
            "ends": [floor.ends[name] for name in doors],
            "flows": [(i, j, float(weights[i, j])) for i, j in np.argwhere(weights).tolist() if i != j],
            "wishes": [(number[wish.first], number[wish.second], wish.letter) for wish in wished],
        },
        "score": {
            "cost": reported_cost(problem, layout) if is_whole else None,
            "faults": [
                {"sentence": fault.sentence, "facilities": [number[name] for name in fault.names]}
                for fault in faults
                if fault.names
            ],
            "met": [wish.is_met for wish in wished],
        },
        "costUnit": vars(cost_unit(problem)),
        "remarks": [
            {"sentence": each.sentence, "where": each.where, "isFault": is_fault}
            for each, is_fault in remarks
        ],
        "traffic": traffic_data(problem, routes or ()),
        "fewLanes": FEW_LANES,
        "heaviestToday": heaviest_today(problem) if routes else 0,
        "hasFlows": has_flows,  # the weights of letters alone are no traffic, and have no direction
        "bounds": _bounds(problem, floor),
        "background": (drawing := problem.background)
        and not drawing.is_blank
        and {"key": drawing.key, "corner": (drawing.place[0], drawing.place[1] + drawing.place[3])},
        "groups": list(view.group_fills(problem).items()),
        "colours": COLOURS,
        "problem": problem.title,
    }


def traffic_data(problem: Problem, routes: Sequence[Route]) -> dict[str, Any]:
    """The bands that routes add up to, and each route that a vehicle drives."""
    number = _end_numbers(problem)
    bands = loads(route for route in routes if route.has_way)
    return {
        "bands": [(*start, *end, flow) for (start, end), flow in bands.items()],
        "routes": [
            {
                "ends": (number[route.source], number[route.target]),
                "weight": route.weight,
                "points": route.points,
                "lane": route.lane,
                "width": route.width,
                "hasWay": route.has_way,
            }
            for route in routes
            if route.vehicle
        ],
    }


def _end_numbers(problem: Problem) -> dict[str, int]:
    doors = [name for name in problem.names if name not in problem.facilities]
    return {name: number for number, name in enumerate([*problem.facilities, *doors])}


def places_in(problem: Problem, layout: Layout) -> list[Rectangle | None]:
    return [layout[name][0] if name in layout else None for name in problem.facilities]


def _floor(floor: PlanFloor, rules: Sequence[BoardData]) -> dict[str, Any]:
    graph = floor.network and floor.network.graph
    parts = {kind: [vars(part) for part in getattr(floor, kind)] for kind in PART_KINDS}
    for rule in rules:
        parts |= rule.floor
    return parts | {
        "building": floor.building,
        "walls": rings_of(floor.outline),
        "tolerantWalls": rings_of(floor.tolerant_outline),
        "network": graph
        and {
            "nodes": graph.nodes.tolist(),
            "edges": graph.edges.tolist(),
            "isCentreLine": graph.is_centre_line.tolist(),
        },
        "metric": floor.metric,
        "unit": floor.unit,
        "metre": floor.metre,
        "tolerance": floor.tolerance,
        "wallStrips": wall_strips(floor).tolist(),
        "neighbourReach": neighbours.NEIGHBOUR_REACH * floor.metre,
        "sharedWall": neighbours.SHARED_WALL * floor.metre,
    }


def _facilities(problem: Problem, rules: Sequence[BoardData]) -> list[dict[str, Any]]:
    fills = view.fills_of(problem)
    facilities = {name: {"name": name, "fill": fills[name]} for name in problem.facilities}
    for rule in rules:
        for name, fields in rule.facilities.items():
            facilities[name] |= fields
    return list(facilities.values())


def _bounds(problem: Problem, floor: PlanFloor) -> list[float]:
    """The box that the view fits: the building, and a picture that may have yet to be traced."""
    drawing = problem.background
    boxes = boxes_of([floor.bounds, *([drawing.place] if drawing and drawing.picture else [])])
    return [*boxes[:, :2].min(axis=0).tolist(), *boxes[:, 2:].max(axis=0).tolist()]
