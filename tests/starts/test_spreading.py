"""A scatter plot, spread over a plan."""

import numpy as np
import shapely
from scipy.spatial.distance import pdist

import flp
from flp.starts.anchors import anchors_of, on_floor, spread_over_floor

PLANT = flp.load("fabrication")  # an L of 220 × 140 ft
HELD = anchors_of(PLANT)


def bunched_in_the_missing_corner():
    points = 0.85 + 0.01 * np.random.default_rng(0).random((len(PLANT.names), 2))
    points[HELD.numbers] = HELD.points
    return points


def test_a_bunched_plot_comes_to_lie_apart_and_inside_the_building():
    spread = spread_over_floor(PLANT, bunched_in_the_missing_corner())
    assert shapely.within(shapely.points(spread), PLANT.floor.outline).all()
    assert pdist(spread).min() > 10


def test_pins_keep_their_places_and_the_others_their_order():
    points = bunched_in_the_missing_corner()
    spread = spread_over_floor(PLANT, points)
    np.testing.assert_allclose(spread[HELD.numbers], on_floor(PLANT, HELD.points))
    free = np.setdiff1d(np.arange(len(points)), HELD.numbers)
    for axis in (0, 1):
        assert np.corrcoef(points[free, axis], spread[free, axis])[0, 1] > 0.7
