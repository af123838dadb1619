import itertools

import numpy as np
import pytest

import flp
from flp.starts import snapping

PLACES = flp.GridFloor.rectangle(2, 3).points


def test_on_a_roomy_floor_a_plot_keeps_its_points_a_cell_apart():
    compact = snapping.compacted(
        7 * flp.GridFloor.rectangle(20, 20).points[None], flp.GridFloor.rectangle(30, 30).points
    )
    assert compact[0] == pytest.approx(flp.GridFloor.rectangle(20, 20).points + 5)


def test_a_plot_is_turned_and_scaled_to_the_floors_box():
    turned = snapping.rotations(np.array([[0.0, 0], [1, 0], [0, 2]]), np.array([0.0, 90]))
    assert turned[1] == pytest.approx(np.array([[0, 0], [0, 1], [-2, 0]]))
    assert snapping.fitted(turned, PLACES)[0].tolist() == [[0, 0], [2, 0], [0, 1]]


@pytest.mark.parametrize("seed", range(5))
def test_each_point_in_turn_takes_the_nearest_empty_place(seed):
    plot = np.random.default_rng(seed + 100).random((5, 2)) * (2, 1)
    expected, empty = {}, set(range(6))
    for point in np.random.default_rng(seed).permutation(5):
        expected[point] = min(empty, key=lambda place: np.linalg.norm(PLACES[place] - plot[point]))
        empty.remove(expected[point])
    assert (
        dict(enumerate(snapping.snap_nearest(plot[None], PLACES, np.random.default_rng(seed))[0])) == expected
    )


@pytest.mark.parametrize("seed", range(5))
def test_optimal_snapping_matches_enumeration(seed):
    plot = np.random.default_rng(seed).random((5, 2)) * (2, 1)
    best = min(
        itertools.permutations(range(6), 5), key=lambda places: ((PLACES[list(places)] - plot) ** 2).sum()
    )
    assert tuple(snapping.snap_optimally(plot[None], PLACES)[0]) == best
