"""What the browser's board is told: the plan, its flows, and the server's own verdict on it."""

from typing import Any

import numpy as np

from flp.analysis.cost_units import cost_unit
from flp.analysis.traffic import heaviest_today, loads
from flp.analysis.wishes import wishes
from flp.charts import view
from flp.charts.plan_flows import BAND
from flp.charts.style import WARNING
from flp.editing.plan_edits import PART_KINDS, plan_of
from flp.editing.ratings import is_all_letters
from flp.model.layout import Layout, Rectangle
from flp.model.plan import plan_rules
from flp.model.plan.floor import PlanFloor
from flp.model.plan.rectangles import boxes_of
from flp.model.problem import Problem
from flp.model.scene import rings_of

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
    number = {name: k for k, name in enumerate([*problem.facilities, *doors])}
    order = [problem.index[name] for name in number]
    weights = problem.weights[np.ix_(order, order)]
    faults, wished = problem.faults(layout), wishes(problem, layout) if is_whole else []
    remarks = [(fault, True) for fault in faults if not fault.names]
    remarks += [(remark, False) for remark in problem.floor.remarks(problem, layout)]
    routes = problem.scene(layout).routes if (has_flows := not is_all_letters(problem)) else None
    return {
        "plan": {
            "floor": _floor(floor),
            "facilities": _facilities(problem),
            "places": places_in(problem, layout),
            "ends": [floor.ends[name] for name in doors],
            "flows": [(i, j, float(weights[i, j])) for i, j in np.argwhere(weights).tolist() if i != j],
            "wishes": [(number[wish.first], number[wish.second], wish.letter) for wish in wished],
        },
        "score": {
            "cost": problem.cost(layout) if is_whole else None,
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
        "bands": [(*start, *end, flow) for (start, end), flow in loads(routes or ()).items()],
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


def places_in(problem: Problem, layout: Layout) -> list[Rectangle | None]:
    return [layout[name][0] if name in layout else None for name in problem.facilities]


def _floor(floor: PlanFloor) -> dict[str, Any]:
    graph = floor.network and floor.network.graph
    parts = {kind: [vars(part) for part in getattr(floor, kind)] for kind in PART_KINDS}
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
        "areaTolerance": plan_rules.AREA_TOLERANCE,
        "doorReach": plan_rules.DOOR_REACH * floor.metre,
        "neighbourReach": plan_rules.NEIGHBOUR_REACH * floor.metre,
        "sharedWall": plan_rules.SHARED_WALL * floor.metre,
    }


def _facilities(problem: Problem) -> list[dict[str, Any]]:
    fills, pins = view.fills_of(problem), places_in(problem, problem.pins)
    return [
        {
            "name": name,
            "fill": fills[name],
            "sides": each.sides,
            "area": each.floor_area if each.is_room else None,
            "rotate": bool(each.needs.rotate),
            "maxAspect": float(each.needs.max_aspect),
            "minSide": float(each.needs.min_side),
            "clearance": float(each.needs.clearance),
            "at": each.needs.at,
            "pin": pin,
        }
        for (name, each), pin in zip(problem.facilities.items(), pins, strict=True)
    ]


def _bounds(problem: Problem, floor: PlanFloor) -> list[float]:
    """The box that the view fits: the building, and a picture that may have yet to be traced."""
    drawing = problem.background
    boxes = boxes_of([floor.bounds, *([drawing.place] if drawing and drawing.picture else [])])
    return [*boxes[:, :2].min(axis=0).tolist(), *boxes[:, 2:].max(axis=0).tolist()]
