"""A plan's rules and cost, worked out the slow and obvious way. It reads the problem's data and no more."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations, pairwise, product
from typing import Any

import shapely

import flp

Rectangle = tuple[float, float, float, float]
Point = tuple[float, float]


def gap(one: Rectangle, other: Rectangle) -> float:
    return max(max(one[k] - other[k] - other[k + 2], other[k] - one[k] - one[k + 2]) for k in (0, 1))


def box(rectangle: Rectangle, margin: float = 0) -> shapely.Polygon:
    x, y, width, length = rectangle
    return shapely.box(x - margin, y - margin, x + width + margin, y + length + margin)


def centre(rectangle: Rectangle) -> Point:
    return rectangle[0] + rectangle[2] / 2, rectangle[1] + rectangle[3] / 2


class Check:
    def __init__(self, problem: flp.Problem, layout: Mapping[str, Any]) -> None:
        floor: Any = problem.floor
        self.problem, self.floor = problem, floor
        self.places = {name: places[0] for name, places in layout.items()}
        self.building = shapely.union_all([shapely.Polygon(ring) for ring in floor.building])
        left, bottom, right, top = self.building.bounds
        self.slack = 1e-6 * max(right - left, top - bottom)
        self.aisles = [part.place for part in floor.aisles] + list(getattr(layout, "aisles", ()))
        self.doors = {part.name: part.place for part in floor.doors}
        self.obstacles = [part.place for part in floor.obstacles]
        self.is_routed = floor.metric == "aisles"

    def breaches(self) -> list[str]:
        found = [f"{name}: {breach}" for name in self.places for breach in self._own_breaches(name)]
        for one, other in combinations(self.places, 2):
            if (
                gap(self.places[one], self.places[other])
                < max(map(self._clearance, (one, other))) - self.slack
            ):
                found.append(f"{one} is too near {other}")
        found += [
            f"{name} has no place" for name in self.problem.names if name not in self.places | self.doors
        ]
        for aisle in self.aisles[len(self.floor.aisles) :]:
            is_clear = all(gap(aisle, other) >= -self.slack for other in self.obstacles)
            is_as_wide = abs(min(aisle[2:]) - self.floor.aisle_width) <= self.slack
            found += [f"the laid aisle {aisle}"] * (
                not (is_clear and is_as_wide and self._is_inside(box(aisle)))
            )
        for name, door in self.doors.items() if self.floor.aisle_width else ():
            found += [f"no aisle at {name}"] * all(gap(door, aisle) > self.slack for aisle in self.aisles)
        return found

    def cost(self) -> float:
        names, distances = self.problem.names, self.distances()
        pairs = product(enumerate(names), repeat=2)
        return math.fsum(self.problem.weights[i, j] * distances[a][b] for (i, a), (j, b) in pairs if i != j)

    def distances(self) -> dict[str, dict[str, float]]:
        names, places = self.problem.names, self.places | self.doors
        if not self.is_routed:
            measure = math.dist if self.floor.metric == "euclidean" else _along_axes
            return {a: {b: measure(centre(places[a]), centre(places[b])) for b in names} for a in names}
        legs = {name: self.leg(name) or (math.inf, -1, (0, 0)) for name in names}
        graph = self._graph([(line, foot) for _, line, foot in legs.values()])
        ways = {name: _shortest(graph, legs[name][1:]) for name in names}
        return {
            a: {b: legs[a][0] + ways[a].get(legs[b][1:], math.inf) + legs[b][0] for b in names} for a in names
        }

    def leg(self, name: str) -> tuple[float, int, Point] | None:
        """Its length, the number of the aisle that it meets, and its foot."""
        if name in self.doors:
            feet = [(_nearest_on(aisle, centre(self.doors[name])), k) for k, aisle in enumerate(self.aisles)]
            return min((_along_axes(foot, centre(self.doors[name])), k, foot) for foot, k in feet)
        (x, y, width, length), (middle_x, middle_y) = self.places[name], centre(self.places[name])
        sides = (
            ((middle_x, y), 1, -1),
            ((middle_x, y + length), 1, 1),
            ((x, middle_y), 0, -1),
            ((x + width, middle_y), 0, 1),
        )
        others = [*self.obstacles, *(place for other, place in self.places.items() if other != name)]
        best = None
        for (start, axis, direction), (k, aisle) in product(sides, enumerate(self.aisles)):
            foot = _nearest_on(aisle, start)
            length = direction * (foot[axis] - start[axis])
            if abs(foot[1 - axis] - start[1 - axis]) > self.slack or length < 0:
                continue
            way = (*map(min, start, foot), *(abs(foot[k] - start[k]) for k in (0, 1)))
            is_shorter = best is None or length < best[0] - self.slack
            if (
                is_shorter
                and all(gap(way, other) >= -self.slack for other in others)
                and self._is_inside(shapely.LineString([start, foot]))
            ):
                best = length, k, foot
        return best

    def _clearance(self, name: str) -> float:
        return self.problem.needs[name].clearance if name in self.problem.needs else 0.0

    def _is_inside(self, shape: shapely.Geometry) -> bool:
        return self.building.buffer(self.slack, join_style="mitre").covers(shape)

    def _own_breaches(self, name: str) -> Iterator[str]:
        problem, place, clearance, slack = self.problem, self.places[name], self._clearance(name), self.slack
        needs, (short, long) = problem.needs.get(name), sorted(place[2:])
        if name in problem.footprints:
            turns = (1, -1) if needs is None or needs.rotate else (1,)
            is_right = any(math.dist(place[2:], problem.footprints[name][::turn]) <= slack for turn in turns)
        else:
            aspect, least = (needs.max_aspect or 3, needs.min_side or 0) if needs else (3, 0)
            is_right = math.isclose(short * long, problem.areas[name], rel_tol=1e-6)
            is_right = is_right and long <= aspect * short + slack and short >= least - slack
        kept_free = [*self.aisles, *self.doors.values()]
        rules = {
            "its shape": is_right,
            "the walls": self._is_inside(box(place, clearance)),
            "an obstacle": all(gap(place, other) >= clearance - slack for other in self.obstacles),
            "an aisle or a door": all(gap(place, other) >= -slack for other in kept_free),
            "its pin": name not in problem.pins or problem.pins[name][0] == place,
            "where it must be": not needs or not needs.at or self._is_at(place, needs.at, clearance),
            "its access": not self.is_routed or self.leg(name) is not None,
        }
        return (rule for rule, is_kept in rules.items() if not is_kept)

    def _is_at(self, place: Rectangle, at: str, clearance: float) -> bool:
        if at in self.doors:
            metre = 1 / 0.3048 if self.floor.unit == "ft" else 1
            return gap(place, self.doors[at]) <= clearance + metre + self.slack
        if at != "outside wall":
            zone = shapely.union_all(
                [box(part.place, self.slack) for part in self.floor.zones if part.name == at]
            )
            return zone.covers(box(place))
        (x, y, width, length), walls = place, self.building.boundary.buffer(self.slack)
        sides = [[(edge, y), (edge, y + length)] for edge in (x - clearance, x + width + clearance)]
        sides += [[(x, edge), (x + width, edge)] for edge in (y - clearance, y + length + clearance)]
        return any(walls.covers(shapely.LineString(side)) for side in sides)

    def _graph(self, feet: list[tuple[int, Point]]) -> dict[Any, list[tuple[Any, float]]]:
        """A node is a point on one aisle's centre line."""
        joints = []
        for (i, one), (j, other) in combinations(enumerate(self.aisles), 2):
            if gap(one, other) <= self.slack:
                for end in (other[:2], (other[0] + other[2], other[1] + other[3])):
                    start = _nearest_on(one, _nearest_on(other, end))
                    joints.append(((i, start), (j, _nearest_on(other, start))))
        nodes = sorted({*feet, *(node for joint in joints for node in joint)})
        graph = defaultdict(list)
        for one, other in (*joints, *(pair for pair in pairwise(nodes) if pair[0][0] == pair[1][0])):
            graph[one].append((other, _along_axes(one[1], other[1])))
            graph[other].append((one, _along_axes(one[1], other[1])))
        return graph


def checked_cost(problem: flp.Problem, result: flp.Result) -> float:
    """Refuses a plan that breaks a rule, or whose cost is not the one reported."""
    check = Check(problem, result.layout)
    if breaches := check.breaches():
        raise AssertionError(breaches)
    cost = check.cost()
    if abs(cost - result.cost) > 10 * check.slack * abs(problem.weights).sum() * check.is_routed + 1e-9 * abs(
        cost
    ):
        raise AssertionError(f"The plan costs {cost}, not {result.cost}.")
    return cost


def _along_axes(one: Point, other: Point) -> float:
    return abs(one[0] - other[0]) + abs(one[1] - other[1])


def _nearest_on(aisle: Rectangle, point: Point) -> Point:
    x, y, width, length = aisle
    if width >= length:
        return min(max(point[0], x), x + width), y + length / 2
    return x + width / 2, min(max(point[1], y), y + length)


def _shortest(graph: Mapping[Any, list[tuple[Any, float]]], source: Any) -> dict[Any, float]:
    lengths, queue = {}, [(0.0, source)]
    while queue:
        length, node = heapq.heappop(queue)
        if node not in lengths:
            lengths[node] = length
            for other, step in graph.get(node, ()):
                heapq.heappush(queue, (length + step, other))
    return lengths
