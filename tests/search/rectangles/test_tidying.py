from dataclasses import replace

import numpy as np
import pytest

import flp
from benchmarks.checking import Check
from benchmarks.halls import hall
from flp.engines.kinds import editor_for


def changed(before, after):
    return {name: place for name, (place,) in after.items() if before[name] != (place,)}


def test_a_valid_layout_is_left_alone():
    problem = flp.load("shop")
    assert editor_for(problem).tidy(problem.current) == problem.current


def test_one_machine_slides_by_just_what_its_clearance_lacks():
    problem = flp.load("shop")
    layout = {**problem.current, "Raw store": ((0.3, 18, 6, 4),)}
    assert changed(layout, editor_for(problem).tidy(layout)) == {"Raw store": pytest.approx((1, 18, 6, 4))}


def test_of_two_that_overlap_the_pinned_one_stays():
    problem = flp.load("shop")
    problem = replace(problem, pins={"Drill press": problem.current["Drill press"]})
    layout = {**problem.current, "Deburr": ((37.5, 15.2, 2, 1.5),)}
    mended = editor_for(problem).tidy(layout)
    assert list(changed(layout, mended)) == ["Deburr"]
    assert Check(problem, mended).breaches() == []


def test_walled_in_machines_get_their_access_with_little_movement():
    problem = flp.load("shop")
    problem = replace(problem, floor=replace(problem.floor, aisles=[(0, 10.5, 42, 3)], metric="aisles"))
    assert [fault.names for fault in problem.faults(problem.current)] == [("Band saw",), ("VMC 1",)]
    mended = editor_for(problem).tidy(problem.current)
    assert Check(problem, mended).breaches() == []
    assert sum(np.abs(np.subtract(mended[name], problem.current[name])).sum() for name in mended) < 2


@pytest.mark.parametrize("seed", range(8))
def test_a_facility_dropped_on_another_is_mended(seed):
    problem = hall(
        seed, 8, 0.4, rooms=0.5, clearance=0.5, **[{}, {"ribs": 1}, {"aisle_width": 1.5}][seed % 3]
    )
    layout = flp.solve(problem, runs=1).layout
    dropped = layout.with_places({**layout, "F0": ((*layout["F1"][0][:2], *layout["F0"][0][2:]),)})
    assert Check(problem, dropped).breaches() != []
    assert Check(problem, editor_for(problem).tidy(dropped)).breaches() == []
