"""How well the corridors of a plan with rooms serve it.

These are figures to judge by, and no building code.
"""

import heapq
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import csgraph

from flp.model.arrays import Floats, Ints
from flp.model.layout import Layout
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.floor import plan_of
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.rectangles import axis_gaps, between, centres, polygons
from flp.model.plan.travel.driving import length_of
from flp.model.plan.travel.network import Graph
from flp.model.plan.travel.stops import doors_on_way_out
from flp.model.problem import Problem

USABLE_SQUARE = 1.5  # metres: spare floor that a square of this side cannot reach from a corridor is waste
MOST_WASTE = 0.02  # of the floor: the search returns a plan with more only if it finds no other
LONG_DEAD_END = 6.0  # metres: the search prefers plans with none that is longer


@dataclass(frozen=True)
class Circulation:
    """Areas and lengths are in the floor's unit, and shares are of the gross area.

    net_area:     of the facilities, as they are laid out.
    gross_area:   within the outline.
    waste_share:  of spare floor that a square of USABLE_SQUARE cannot reach from a corridor.
    dead_end:     the longest stretch of corridor from whose end there is only one way to go.
    longest_walk: along the corridors, from a room's door to the nearest door or stair of the building. None
                  if there is none, or if it cannot be reached.
    """

    net_area: float
    gross_area: float
    corridor_share: float
    waste_share: float
    dead_end: float
    longest_walk: float | None


def circulation(problem: Problem, layout: Layout) -> Circulation | None:
    """None unless rooms have doors, which they do on a floor with corridors under the metric `travel`."""
    if not problem.floor.is_plan:
        return None
    arrangement = Arrangement(plan_of(problem), problem, problem.checked(layout, "The layout"))
    floor = arrangement.floor
    if not arrangement.room_doors or floor.network is None:
        return None
    outline = floor.outline
    corridors = shapely.union_all(polygons(floor.boxes["aisles"])).intersection(outline)
    return Circulation(
        net_area=float((arrangement.boxes[:, 2:] - arrangement.boxes[:, :2]).prod(axis=1).sum()),
        gross_area=outline.area,
        corridor_share=corridors.area / outline.area,
        waste_share=waste(arrangement) / outline.area,
        dead_end=longest_dead_end(floor),
        longest_walk=_longest_walk(arrangement),
    )


def waste(arrangement: Arrangement) -> float:
    """The area of spare floor that a square of USABLE_SQUARE cannot reach from a corridor."""
    floor = arrangement.floor
    half = USABLE_SQUARE * floor.metre / 2 - floor.tolerance
    free = floor.outline.difference(shapely.union_all(polygons(np.vstack([arrangement.boxes, floor.solids]))))
    corridors = shapely.union_all(polygons(floor.boxes["aisles"]))
    centres_free = shapely.get_parts(free.buffer(-half, join_style="mitre"))
    covered = shapely.buffer(centres_free, half, join_style="mitre")
    reached = covered[shapely.intersects(covered, corridors)]
    in_use = shapely.union_all([*reached, corridors, *polygons(floor.boxes["doors"])])
    return float(free.difference(in_use).area)


def exits(floor: PlanGeometry) -> np.ndarray:
    """(k, 2): the points of the centre lines at which corridors meet doors and stairs."""
    assert floor.network is not None
    boxes, aisles = np.vstack([floor.doorways, floor.boxes["stairs"]]), floor.boxes["aisles"]
    apart = axis_gaps(boxes, aisles)
    do_meet = (apart.max(axis=0) <= floor.tolerance) & (apart.min(axis=0) < -floor.tolerance)
    contacts = [between(boxes[number], aisles[aisle]) for number, aisle in np.argwhere(do_meet)]
    return floor.network.nearest(centres(np.reshape(contacts, (-1, 4))))


def longest_dead_end(floor: PlanGeometry) -> float:
    """From the end of a corridor to where there are two ways to go, or to a door or a stair."""
    assert floor.network is not None
    ways_out = exits(floor)
    graph = _graph_with(floor, ways_out)
    lengths = np.abs(graph.segments[:, 2:] - graph.segments[:, :2]).sum(axis=1)
    is_exit = (graph.nodes[:, None] == ways_out).all(axis=2).any(axis=1)
    return float(dead_ends(graph.edges, lengths, is_exit).max(initial=0))


def dead_ends(edges: Ints, lengths: Floats, is_exit: np.ndarray) -> Floats:
    """The length of each in a graph, whose `edges` are pairs of nodes. One that forks counts once."""
    neighbours: list[dict[int, float]] = [{} for _ in is_exit]
    for (first, second), length in zip(edges.tolist(), lengths.tolist(), strict=True):
        neighbours[first][second] = neighbours[second][first] = length
    depths = np.zeros(len(is_exit))
    ends = [(0.0, node) for node, own in enumerate(neighbours) if len(own) == 1 and not is_exit[node]]
    while ends:  # peel off the ends of the corridors, the shallowest first
        depth, end = heapq.heappop(ends)
        if not neighbours[end]:
            continue
        inner, length = neighbours[end].popitem()
        del neighbours[inner][end]
        depths[end] = 0
        depths[inner] = max(depths[inner], depth + length)
        if len(neighbours[inner]) == 1 and not is_exit[inner]:
            heapq.heappush(ends, (depths[inner], inner))
    return depths[depths > 0]


def _graph_with(floor: PlanGeometry, points: np.ndarray) -> Graph:
    assert floor.network is not None
    return Graph.of(floor.network.graph.segments, floor.network.graph.is_centre_line, points)


def _longest_walk(arrangement: Arrangement) -> float | None:
    floor = arrangement.floor
    assert floor.network is not None
    ways_out = exits(floor)
    leads = [[door.centre for door in doors_on_way_out(arrangement, name)] for name in arrangement.room_doors]
    leads = [lead for lead in leads if lead]
    if not len(ways_out) or not leads:
        return None
    feet = floor.network.nearest(np.array([lead[-1] for lead in leads]))
    graph = _graph_with(floor, np.vstack([ways_out, feet]))
    exit_nodes, foot_nodes = (
        (each[:, None] == graph.nodes).all(axis=2).argmax(axis=1) for each in (ways_out, feet)
    )
    along = csgraph.dijkstra(graph.matrix(), directed=False, indices=exit_nodes, min_only=True)[foot_nodes]
    longest = max(
        length_of([*lead, tuple(foot)]) + way for lead, foot, way in zip(leads, feet, along, strict=True)
    )
    return float(longest) if np.isfinite(longest) else None
