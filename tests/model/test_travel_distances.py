"""The distances of the metric `travel`, against a plain search on a raster and against worked figures."""

import csv
import heapq
import math
from dataclasses import replace
from itertools import permutations, product
from pathlib import Path

import numpy as np
import pytest

import flp
from benchmarks.checking import TravelCheck, check_of, gap
from flp.model.plan.parts import Part
from flp.resources import APP_ROOT

WIDTH, LENGTH = 18, 14
STEP = 0.5  # of the raster. Every edge is at a whole metre, so every stop and centre line lies on it.
SIDES = "left", "front", "right", "back"
HEADINGS = {"west": (-1, 0), "south": (0, -1), "east": (1, 0), "north": (0, 1)}  # of SIDES, when not turned
AGAINST = {"west": "east", "east": "west", "north": "south", "south": "north"}
SEEDS = range(40)


def random_floor(seed, metric="travel"):
    """Four machines in today's layout, with a flow from each to each. Odd seeds lack a corner."""
    rng = np.random.default_rng(seed)
    corner = [(WIDTH - 4, LENGTH - 3, 4, 3)] if seed % 2 else []
    level, post = rng.integers(2, 8, 2).tolist()
    aisles = [
        Part("Along", (1, level, WIDTH - 2, int(rng.integers(1, 4))), str(rng.choice(["", "east", "west"]))),
        Part("Across", (post, 0, int(rng.integers(1, 4)), LENGTH), str(rng.choice(["", "north", "south"]))),
    ]
    if metric == "travel":
        aisles = aisles[: seed % 3]
    taken = [*corner, *(aisle.place for aisle in aisles)]
    places = []
    while len(places) < 8:
        width, length = rng.integers(1, 4, 2).tolist()
        place = int(rng.integers(WIDTH - width + 1)), int(rng.integers(LENGTH - length + 1)), width, length
        if all(gap(place, other) >= 0 for other in taken + places):
            places.append(place)
    machines = dict(zip("ABCD", places, strict=False))
    rotations = {name: 90 * int(rng.integers(4)) for name in machines}
    footprints = {name: place[2:] for name, place in machines.items()}
    footprints |= {name: footprints[name][::-1] for name in machines if rotations[name] in (90, 270)}
    needs = {
        name: {"loads_in": str(rng.choice(SIDES)), "loads_out": str(rng.choice(SIDES))} for name in "ABC"
    }
    building = [(0, 0, WIDTH, LENGTH - 3), (0, 0, WIDTH - 4 if corner else WIDTH, LENGTH)]
    floor = flp.PlanFloor(
        building, obstacles=places[4:], aisles=aisles, metric=metric, vehicle_width=int(rng.integers(1, 3))
    )
    today = flp.Layout({name: [place] for name, place in machines.items()}, rotations=rotations)
    return flp.Problem(
        tuple(machines), 1 - np.eye(4), floor, footprints=footprints, needs=needs, current=today
    )


class Raster:
    def __init__(self, problem):
        self.problem = problem
        self.half = problem.floor.vehicle_width / 2
        self.aisles = [aisle for aisle in problem.floor.aisles if min(aisle.place[2:]) >= 2 * self.half]
        points = product(np.arange(0, WIDTH, STEP).tolist(), np.arange(0, LENGTH, STEP).tolist())
        self.free = set(filter(self._is_free, points))

    def _is_free(self, point):
        x, y = point
        solids = [part.place for part in self.problem.floor.obstacles]
        solids += [place for [place] in self.problem.current.values()]
        if self.problem.floor.outline.area < WIDTH * LENGTH:
            solids.append((WIDTH - 4, LENGTH - 3, 4, 3))
        is_inside = self.half <= x <= WIDTH - self.half and self.half <= y <= LENGTH - self.half
        return is_inside and all(gap((x, y, 0, 0), solid) >= self.half for solid in solids)

    def stops(self, name, need):
        """Each spot, with its distance from the middle of its side."""
        width, length = self.problem.footprints[name]
        if name in self.problem.needs:
            sides = [getattr(self.problem.needs[name], need)]
        elif width == length:
            sides = SIDES
        else:
            sides = ["front", "back"] if width > length else ["left", "right"]
        return {spot: distance for side in sides for spot, distance in self._stops_at(name, side).items()}

    def _stops_at(self, name, side):
        position = self.problem.current[name]
        x, y, width, length = position[0]
        dx, dy = list(HEADINGS.values())[(SIDES.index(side) + position.rotation // 90) % 4]
        ideal_x = x + width / 2 + dx * (width / 2 + self.half)
        ideal_y = y + length / 2 + dy * (length / 2 + self.half)
        reach = length / 2 if dx else width / 2
        shifts = np.arange(-reach, reach + STEP, STEP).tolist()
        spots = {(ideal_x + shift * abs(dy), ideal_y + shift * abs(dx)): abs(shift) for shift in shifts}
        free = {spot: shift for spot, shift in spots.items() if spot in self.free}
        if not free:
            return {}
        nearest = min(free, key=free.get)  # of two, the western or southern
        return {nearest: self.half + free[nearest]}

    def _factor(self, middle, heading):
        """What a step counts for. Infinite against a one-way aisle."""
        factor = 3
        for aisle in self.aisles:
            x, y, width, length = aisle.place
            is_inside = x < middle[0] < x + width and y < middle[1] < y + length
            if is_inside and aisle.one_way == AGAINST[heading]:
                return math.inf
            is_on_line = middle[1] == y + length / 2 if width > length else middle[0] == x + width / 2
            if is_inside and is_on_line:
                factor = 1
        return factor

    def ways_from(self, name):
        """The effort and the length of the best way to each point."""
        queue = sorted((3 * length, length, spot) for spot, length in self.stops(name, "loads_out").items())
        ways = {}
        while queue:
            effort, length, (x, y) = heapq.heappop(queue)
            if (x, y) in ways or effort == math.inf:
                continue
            ways[x, y] = effort, length
            for heading, (dx, dy) in HEADINGS.items():
                point = x + dx * STEP, y + dy * STEP
                if point in self.free and point not in ways:
                    factor = self._factor((x + dx * STEP / 2, y + dy * STEP / 2), heading)
                    heapq.heappush(queue, (effort + factor * STEP, length + STEP, point))
        return ways

    def distances(self):
        """Of the trips that have a way."""
        ways = {name: self.ways_from(name) for name in self.problem.names}
        distances = {}
        for source, target in permutations(self.problem.names, 2):
            choices = [
                (ways[source][spot][0] + 3 * last, ways[source][spot][1] + last)
                for spot, last in self.stops(target, "loads_in").items()
                if spot in ways[source]
            ]
            if choices:
                distances[source, target] = min(choices)[1]
        return distances


@pytest.mark.parametrize("seed", SEEDS)
def test_distances_equal_those_of_a_plain_search_on_a_raster(seed):
    problem = random_floor(seed)
    expected = Raster(problem).distances()
    [checked] = TravelCheck(problem, problem.current).distances
    assert {trip: length for trip, length in checked.items() if length < math.inf} == pytest.approx(expected)

    measured = problem.separations(problem.current)
    assert {(a, b): measured[problem.index[a], problem.index[b]] for a, b in expected} == pytest.approx(
        expected
    )
    if len(expected) < len(checked):
        assert problem.faults(problem.current)


def with_obstacles_halved(problem, axis):
    halves = []
    for part in problem.floor.obstacles:
        first = list(part.place)
        first[axis + 2] /= 2
        second = list(first)
        second[axis] += first[axis + 2]
        halves += [first, second]
    return replace(problem, floor=replace(problem.floor, obstacles=halves))


def at_fault(problem):
    return {name for fault in problem.faults(problem.current) for name in fault.names}


@pytest.mark.parametrize("metric", ["travel", "aisles"])
def test_cutting_the_obstacles_in_two_changes_nothing(metric):
    for seed, axis in product(SEEDS, (0, 1)):
        whole = random_floor(seed, metric)
        cut = with_obstacles_halved(whole, axis)
        assert cut.separations(cut.current) == pytest.approx(whole.separations(whole.current)), seed
        assert at_fault(cut) == at_fault(whole), seed


@pytest.mark.parametrize("wall_is", ["obstacles", "machines"])
def test_no_leg_passes_through_the_seam_between_two_that_touch(wall_is):
    """The seam lies between the middle of the saw's south side and the aisle, so its leg goes west."""
    halves = {"West": (3, 4, 3, 1), "East": (6, 4, 3, 1)}
    places = {"Saw": (4, 6, 4, 2), "Mill": (14, 4, 4, 2)}
    obstacles = halves if wall_is == "obstacles" else {}
    if wall_is == "machines":
        places |= halves
    weights = np.zeros((len(places), len(places)))
    weights[0, 1] = 1
    aisles = [(0, 2, 20, 2), (0, 2, 2, 10)]
    problem = flp.Problem(
        tuple(places),
        weights,
        flp.PlanFloor.rectangle(20, 12, obstacles=obstacles, aisles=aisles),
        footprints={name: place[2:] for name, place in places.items()},
        current={name: [place] for name, place in places.items()},
    )
    assert problem.current_cost == pytest.approx(check_of(problem, problem.current).cost())
    assert problem.current_cost == 3 + 4 + 15 + 1


def trial_plan(plant):
    """Its file gives each machine's code and centre."""
    with (APP_ROOT / "sample_problems" / "fabrication" / "machines.csv").open() as file:
        names = {row["Code"]: row["Name"] for row in csv.DictReader(file)}
    places, rotations = {}, {}
    with (Path(__file__).parents[1] / "fixtures" / "trial-plan.csv").open() as file:
        for row in csv.DictReader(file):
            name = names[row["Code"]]
            rotations[name] = int(row["Rotation"])
            width, length = plant.footprints[name]
            if rotations[name] in (90, 270):
                width, length = length, width
            places[name] = [
                (float(row["x (ft)"]) - width / 2, float(row["y (ft)"]) - length / 2, width, length)
            ]
    return flp.Layout(places, rotations=rotations)


def test_the_model_and_the_checker_give_the_known_figures_of_the_fabrication_plant():
    plant = flp.load("fabrication")
    without_aisles = replace(plant, floor=replace(plant.floor, aisles=()))
    cases = [
        (plant, plant.current, 19_621.10, 4),
        (without_aisles, plant.current, 18_172.36, 2),
        (plant, trial_plan(plant), 11_584.71, 0),
    ]
    for problem, layout, cost, faults in cases:
        check = TravelCheck(problem, layout)
        assert (problem.cost(layout), check.cost()) == pytest.approx((cost, cost), abs=0.005)
        assert len(problem.faults(layout)) == len(check.breaches()) == faults
