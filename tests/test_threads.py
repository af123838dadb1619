"""Threads share a problem, as a server's searches and pages do."""

import gc
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import FunctionType, ModuleType

import numpy as np
import pytest
import shapely

import flp
from benchmarks.checking import new_breaches
from flp.engines.kinds import editor_for
from tests.solving import chain, frontier, solved

L_SHAPE = [(0, 0), (30, 0), (30, 12), (16, 12), (16, 22), (0, 22)]
PLACES = {"Saw": (1, 1, 3, 2), "Mill": (24, 9, 4, 2), "Drill": (8, 18, 3, 2), "Press": (20, 1, 4, 2)}
ROUNDS = 2


def l_shaped(metric):
    floor = flp.PlanFloor(
        [L_SHAPE], aisles=[(0, 4.5, 30, 3), (3, 4.5, 3, 17.5)], obstacles=[(12, 10, 0.5, 0.5)], metric=metric
    )
    return flp.Problem(
        tuple(PLACES),
        chain(len(PLACES)),
        floor,
        footprints={name: place[2:] for name, place in PLACES.items()},
        needs={name: {"clearance": 0.5, "move_cost": 100} for name in PLACES},
        current={name: [place] for name, place in PLACES.items()},
    )


def searches_of(problem):
    """Each gives a layout. All share the problem, or at least its floor."""
    overlapping = problem.current.as_proposal().updated({"Press": [(3, 1, 4, 2)]})
    return [
        lambda: solved(problem, workers=2, runs=2).layout,
        lambda: solved(problem, start="spectral").layout,
        lambda: solved(problem, horizon=2).layout,
        lambda: solved(problem, max_moves=2).layout,
        lambda: frontier(problem, 2)[2].layout,
        lambda: editor_for(problem).tidy(overlapping),
    ]


def drawn_after(problem, search):
    layout = search()
    problem.scene(layout)
    return layout


def soak(metric):
    alone = [search() for search in searches_of(l_shaped(metric))]
    assert not any(new_breaches(l_shaped(metric), layout) for layout in alone)
    for _ in range(ROUNDS):
        problem = l_shaped(metric)  # anew, since threads race to fill what it caches
        with ThreadPoolExecutor(len(alone)) as pool:
            assert list(pool.map(partial(drawn_after, problem), searches_of(problem))) == alone


def test_searches_of_every_kind_run_side_by_side_and_find_what_they_find_alone():
    """In a process of its own, so that a crash fails this test and no other."""
    script = "from tests.test_threads import soak; soak('aisles'); soak('travel')"
    command = [sys.executable, "-X", "faulthandler", "-c", script]
    process = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, text=True)
    assert process.returncode == 0, process.stderr


def geometries_kept_by(root):
    found = []
    seen = {}
    waiting = [root]
    while waiting:
        each = waiting.pop()
        if id(each) in seen or isinstance(each, type | ModuleType | FunctionType):
            continue
        seen[id(each)] = each
        if isinstance(each, shapely.Geometry | shapely.STRtree):
            found.append(each)
        elif isinstance(each, np.ndarray) and each.dtype.hasobject:
            waiting += list(each.flat)
        else:
            waiting += gc.get_referents(each)
    return found


@pytest.mark.parametrize("metric", ["aisles", "travel"])
@pytest.mark.parametrize("aisle_width", [None, 3])
def test_no_floor_or_problem_keeps_a_shapely_geometry(metric, aisle_width):
    """GEOS builds indexes inside a geometry while it is read, and crashes if two threads do so at once."""
    drawn = l_shaped(metric)
    problem = replace(drawn, floor=replace(drawn.floor, aisle_width=aisle_width))
    for layout in (solved(problem).layout, problem.current):
        problem.scene(layout)
        problem.faults(layout)
        problem.floor.remarks(problem, layout)
    assert geometries_kept_by(problem) == []

    vars(problem.floor)["planted"] = {"in an array": shapely.points([(0, 0)])}
    assert len(geometries_kept_by(problem)) == 1
