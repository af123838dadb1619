"""Every method on every kind of floor stops when asked. Checks of the stop rule are counted, not seconds."""

import math
import threading
from contextlib import suppress
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest

import flp
from flp.engines.cells import CellMethods
from flp.model.settings import METHODS, AnnealSettings, ShapeRule
from flp.search import stopping
from flp.search.cells import BlockSearch, chain
from flp.search.stopping import StopRule
from tests.support import numbered

# The paper's methods check once after each run and once more for its batch. To be stopped at a later check
# with one run made, they must have checked within that run.
GRANTED = 2
CHECKS_TO_STOP = 10  # each level of calls asks once on the way out


def dense(floor):
    """So large that a run of CRAFT takes many calls of its kernel."""
    return numbered(np.random.default_rng(0).integers(0, 9, (625, 625)), floor)


def table():
    return flp.TableFloor(tuple(map(str, range(625))), flp.GridFloor.rectangle(25, 25).distances)


def rectangles():
    """With a valid layout today, since the clock stops no search until there is one."""
    problem = replace(flp.load("furniture-plant"), shape=ShapeRule(rectangles=True))
    return replace(problem, current=flp.solve(problem, method="craft", start="random", runs=1).layout)


FLOORS = {
    "grid": lambda: dense(flp.GridFloor.rectangle(25, 25)),
    "table": lambda: dense(table()),
    "blocks": lambda: flp.load("furniture-plant"),
    "rectangles": rectangles,
}


@cache
def problem_on(floor):
    return FLOORS[floor]()


class Countdown(threading.Event):
    """Is set once it has been asked so many times."""

    def __init__(self, granted):
        super().__init__()
        self.left = granted

    def is_set(self):
        self.left -= 1
        return self.left < 0


@pytest.mark.parametrize("reason", ["cancelled", "time"])
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("floor", FLOORS)
def test_every_method_stops_within_its_first_run(floor, method, reason, monkeypatch):
    problem, countdown = problem_on(floor), Countdown(GRANTED)
    if reason == "time":
        clock = SimpleNamespace(perf_counter=lambda: math.inf if countdown.is_set() else -math.inf)
        monkeypatch.setattr(stopping, "time", clock)
    options = {"cancel": countdown} if reason == "cancelled" else {}
    result = flp.solve(problem, method=method, start="random", trials=1000, seconds=600, workers=1, **options)
    assert (result.stopped, len(result.costs), problem.faults(result.layout)) == (reason, 1, [])
    assert -countdown.left <= CHECKS_TO_STOP


@pytest.mark.parametrize("floor", [{}, {"aisles": [(0, 10.5, 42, 3)]}, {"aisle_width": 3}])
@pytest.mark.parametrize("options", [{}, {"max_moves": 8}, {"horizon": 2}])
def test_every_search_of_a_plan_stops(floor, options):
    shop = flp.load("shop")
    problem = replace(shop, floor=replace(shop.floor, metric="", **floor))
    countdown, costs = Countdown(30), []
    with suppress(flp.InputError):  # where it has no valid plan yet
        costs = flp.solve(problem, seconds=600, workers=1, cancel=countdown, **options).costs
    assert len(costs) < 10
    assert 0 < -countdown.left <= CHECKS_TO_STOP


def test_a_rotated_start_on_blocks_tries_no_further_angle():
    methods, rng = CellMethods(flp.load("tompkins-7")), np.random.default_rng(0)
    snapped = methods.snap(rng.random((7, 2)), np.arange(360.0), False, rng, StopRule(deadline=0))
    assert (snapped.angles.tolist(), snapped.costs.tolist()) == ([0], [snapped.start.cost])


@pytest.mark.parametrize("method", METHODS)
def test_cancel_ends_the_hunt_for_a_plan_that_does_not_exist(method):
    floor, shape = flp.GridFloor.rectangle(3, 4), ShapeRule(limit=1.1)
    problem = numbered(np.eye(2, k=1), floor, areas={"F0": 8, "F1": 4}, shape=shape)
    with pytest.raises(flp.InputError, match="stopped before it had found a layout"):
        flp.solve(problem, method=method, start="random", workers=1, cancel=Countdown(GRANTED))


@pytest.mark.parametrize("floor", ["blocks", "rectangles"])
def test_pauses_change_nothing_in_an_annealing_of_blocks(floor, monkeypatch):
    search = BlockSearch(problem_on(floor))
    start = search.random_start(np.random.default_rng(0))

    def annealed(step_work):
        monkeypatch.setattr(chain, "STEP_WORK", step_work)
        pauses = []
        owners = search.anneal(
            start, AnnealSettings(), np.random.default_rng(1), lambda: not pauses.append(0)
        )
        return owners.tolist(), len(pauses)

    (whole, few), (paused, many) = annealed(1e12), annealed(1e4)
    assert whole == paused != start.owners.tolist()
    assert few == 2 < 100 < many
