"""Where the symbols of a plan are drawn, read back from the SVG into the floor's coordinates."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest

from flp.charts.plan import plan_svg
from flp.charts.view import View
from tests.plants import CLINIC, PLANT


def drawn(problem, kind, layout=None, **options):
    """The elements of a class. Those of the legend are left out."""
    root = ElementTree.fromstring(plan_svg(problem, layout or problem.current, **options))
    in_legend = {each for group in root.iter() if group.get("transform") for each in group.iter()}
    return [each for each in root.iter() if each.get("class") == kind and each not in in_legend]


def points(problem, path):
    view = View.of(problem, problem.scene(problem.current))
    pixels = np.array(re.findall(r"[ML]([-\d.]+) ([-\d.]+)", path.get("d")), float)
    return ((pixels - view.point((0, 0))) / view.scale * (1, -1)).round(2)


def extent(problem, path):
    return [*points(problem, path).min(axis=0), *points(problem, path).max(axis=0)]


def test_fronts_and_operators_places_turn_with_their_machines():
    assert [extent(PLANT, each) for each in drawn(PLANT, "front")] == [[4, 16, 8, 16], [16, 8, 20, 8]]
    assert [extent(PLANT, each) for each in drawn(PLANT, "operator")] == [[4, 14, 8, 16], [16, 8, 20, 9.5]]


def test_arrows_point_in_at_the_left_and_out_at_the_front():
    arriving, leaving = (points(PLANT, each) for each in drawn(PLANT, "load")[:2])
    assert arriving[0, 1] == 17
    assert arriving[1, 0] < 4 < arriving[0, 0]
    assert leaving[0, 0] == 6
    assert leaving[0, 1] < 16 < leaving[1, 1]


def test_one_way_arrows_point_east():
    wing, tip, _ = points(PLANT, drawn(PLANT, "one-way")[0])[:3]
    assert tip[0] > wing[0]


def test_chosen_routes_have_lanes_of_true_width():
    scene = PLANT.scene(PLANT.current)
    [lane] = drawn(PLANT, "lane", routes=scene.routes[:1])
    assert float(lane.get("stroke-width")) == pytest.approx(2 * View.of(PLANT, scene).scale, abs=0.01)
    assert points(PLANT, lane)[[0, -1]].tolist() == [[6, 15], [18, 9]]
    assert drawn(PLANT, "lane") == []


def test_a_trip_with_no_way_is_marked():
    facing_the_wall = PLANT.current.updated({"Saw": [(4, 0.5, 4, 2)]})
    [route] = drawn(PLANT, "no-way", facing_the_wall)
    assert "".join(route.itertext()) == "No way from Saw to Press"
    assert drawn(PLANT, "no-way") == []


def test_doors_open_into_their_rooms_and_daylight_and_the_stair_are_marked():
    leaves = [extent(CLINIC, door[1]) for door in drawn(CLINIC, "door")]
    assert [(bottom, top) for _, bottom, _, top in leaves] == [(3.1, 4), (6, 6.9), (3.1, 4)]
    assert len(drawn(CLINIC, "daylight")) == 1
    assert extent(CLINIC, drawn(CLINIC, "treads")[0])[::2] == [14, 17]
    assert ">North stair</tspan>" in plan_svg(CLINIC, CLINIC.current)
