"""What the browser's board is told: the plan, its flows, and the server's own verdict on it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from flp.analysis.appraisal import reported_cost
from flp.analysis.cost_units import cost_unit
from flp.analysis.traffic import heaviest_today, loads
from flp.charts import plan_symbols, view
from flp.charts.plan_flows import BAND, FEW_LANES, NO_WAY_KEY
from flp.charts.style import WARNING
from flp.editing.plan_edits import PART_KINDS
from flp.editing.travel_edits import usual_aisle_width
from flp.model.layout import Layout, Places, Rectangle
from flp.model.plan import neighbours
from flp.model.plan.floor import PlanFloor, plan_of
from flp.model.plan.rectangles import boxes_of
from flp.model.plan.rules import RULES
from flp.model.plan.rules.base import BoardData
from flp.model.plan.rules.corridors import unmet_stairs
from flp.model.plan.scene import DOOR_LEAF
from flp.model.plan.travel.access_legs import wall_strips
from flp.model.plan.travel.roadmap import OFF_AISLE
from flp.model.problem import Problem
from flp.model.scene import Route, rings_of
from flp.model.units import round_length_in
from flp.model.wishes import Wish

Entry = dict[str, Any]

USUAL_METRES = {"nudge": 0.1, "doorDepth": 0.5, "columnSide": 0.4, "spacingX": 6.0, "spacingY": 6.0}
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
    "operator": view.OPERATOR,
    "loadsIn": view.LOADS_IN,
    "loadsOut": view.LOADS_OUT,
    "daylight": view.DAYLIGHT,
}


def board_data(problem: Problem, places: Places) -> dict[str, Any]:
    """For a whole or partial layout. Ends of flows are numbered: the facilities, and then the doors."""
    layout = problem.checked(places, "The layout")
    floor = plan_of(problem).under(layout)
    is_whole = problem.is_whole(layout)
    number = _end_numbers(problem)
    rules = [rule.board_data(floor, problem) for rule in RULES]
    wishes = problem.wishes(layout) if is_whole else []
    faults, remarks = _faults_and_remarks(problem, layout)
    scene = problem.scene(layout)
    routes = (scene.routes or ()) if problem.has_flows else ()  # the weights of ratings are no traffic
    symbols = plan_symbols.keys(problem, scene)
    if any(not route.has_way for route in routes):
        symbols.append(NO_WAY_KEY)
    return {
        "plan": {
            "floor": _floor(floor, rules) | {"usual": _usual_lengths(problem)},
            "facilities": _facilities(problem, rules),
            "places": places_in(problem, layout),
            "rotations": [layout[name].rotation if name in layout else 0 for name in problem.facilities],
            "ends": [floor.ends[name] for name in number if name in floor.ends],
            "flows": _flows(problem),
            "apart": _pairs_to_keep_apart(problem, wishes),
            "wishes": [(number[wish.first], number[wish.second], wish.letter) for wish in wishes],
        },
        "score": {
            "cost": reported_cost(problem, layout) if is_whole else None,
            "faults": faults,
            "met": [wish.is_met for wish in wishes],
        },
        "costUnit": vars(cost_unit(problem)),
        "remarks": remarks,
        "traffic": traffic_data(problem, routes),
        "fewLanes": FEW_LANES,
        "heaviestToday": heaviest_today(problem) if routes and not layout.is_today else 0,
        "hasFlows": problem.has_flows,
        "bounds": _bounds(problem, floor),
        "background": _background(problem),
        "symbols": symbols,
        "groups": list(view.group_fills(problem).items()),
        "colours": COLOURS,
        "problem": problem.title,
    }


def _faults_and_remarks(problem: Problem, layout: Layout) -> tuple[list[Entry], list[Entry]]:
    """The browser's own faults replace the first list during an edit. The second stays until the answer."""
    number = _end_numbers(problem)
    at_stairs = list(unmet_stairs(plan_of(problem).under(layout)))
    faults, remarks = [], []
    for fault in problem.faults(layout):
        entry: Entry = {"sentence": fault.sentence, "where": fault.where}
        if fault.names or fault in at_stairs:
            facilities = [number[name] for name in fault.names if name in problem.facilities]
            faults.append(entry | {"facilities": facilities})
        else:
            remarks.append(entry | {"isFault": True})
    for remark in problem.floor.remarks(problem, layout):
        remarks.append({"sentence": remark.sentence, "where": remark.where, "isFault": False})
    return faults, remarks


def _flows(problem: Problem) -> list[tuple[int, int, float]]:
    """What each distance is multiplied by in `reported_cost`. Ratings count only where there is no flow."""
    by_vehicle = problem.parts.flow_weights if problem.has_flows else problem.cost_weights
    order = [problem.index[name] for name in _end_numbers(problem)]
    weights = by_vehicle.sum(axis=0)[np.ix_(order, order)]
    return [(i, j, float(weights[i, j])) for i, j in np.argwhere(weights).tolist() if i != j]


def _pairs_to_keep_apart(problem: Problem, wishes: Sequence[Wish]) -> list[tuple[int, int]]:
    """Those with a negative weight, the strongest first. A pair that is drawn as a wish is left out."""
    number = _end_numbers(problem)
    wished = {frozenset((wish.first, wish.second)) for wish in wishes}
    negative = np.argwhere(np.triu(problem.links) < 0).tolist()
    negative.sort(key=lambda pair: problem.links[*pair])
    pairs = [(problem.names[i], problem.names[j]) for i, j in negative]
    return [(number[one], number[other]) for one, other in pairs if frozenset((one, other)) not in wished]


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
    parts: dict[str, Any] = {
        kind: [
            {"name": part.name, "place": part.place, "oneWay": part.one_way} for part in getattr(floor, kind)
        ]
        for kind in PART_KINDS
    }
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
        "doorLeaf": DOOR_LEAF,
        "offAisleFactor": OFF_AISLE,
        "wallStrips": wall_strips(floor).tolist(),
        "neighbourReach": neighbours.NEIGHBOUR_REACH * floor.metre,
        "sharedWall": neighbours.SHARED_WALL * floor.metre,
    }


def _facilities(problem: Problem, rules: Sequence[BoardData]) -> list[dict[str, Any]]:
    fills = view.fills_of(problem)
    facilities = {
        name: {"name": name, "fill": fills[name], "needsDaylight": plan_symbols.needs_daylight(problem, name)}
        for name in problem.facilities
    }
    for rule in rules:
        for name, fields in rule.facilities.items():
            facilities[name] |= fields
    return list(facilities.values())


def _usual_lengths(problem: Problem) -> dict[str, float]:
    """For the tools, in round figures of the floor's unit."""
    lengths = {name: round_length_in(problem.floor.unit, metres) for name, metres in USUAL_METRES.items()}
    return lengths | {"aisleWidth": usual_aisle_width(problem)}


def _background(problem: Problem) -> Entry | None:
    drawing = problem.background
    if drawing is None or drawing.is_blank:
        return None
    x, y, _, length = drawing.place
    return {"key": drawing.key, "corner": (x, y + length)}


def _bounds(problem: Problem, floor: PlanFloor) -> list[float]:
    """The box that the view fits: the building, and a picture that may have yet to be traced."""
    drawing = problem.background
    boxes = boxes_of([floor.bounds, *([drawing.place] if drawing and drawing.picture else [])])
    return [*boxes[:, :2].min(axis=0).tolist(), *boxes[:, 2:].max(axis=0).tolist()]
