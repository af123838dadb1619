"""What follows the scatter plot, as frames of its animation: the rotation, the snapping and CRAFT."""

from typing import NamedTuple

import numpy as np

from flp.model.arrays import Floats
from flp.model.owners import Owners, owners_cost, places_of
from flp.model.problem import Problem
from flp.model.words import number
from flp.starts.snapping import fitted, rotations
from flp.study.stages import Stages

ROTATION_FRAMES = 4
MOST_EXCHANGE_FRAMES = 24  # more would slow the slider down, so a longer descent skips some exchanges


class Frame(NamedTuple):
    """All points are in the scatter plot's coordinates."""

    label: str
    points: Floats  # (n, 2)
    places: Floats  # (m, 2), or none before the floor comes into play
    marked: tuple[int, ...] = ()  # such as the facilities that an exchange has just moved


def later_frames(problem: Problem, stages: Stages) -> list[Frame]:
    points = stages.scatter.points
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    places = _around(places_of(problem).points, centre, stages.scatter.extent)

    angles = np.linspace(0, stages.snapped.angle, ROTATION_FRAMES + 1)
    turned = rotations(points - centre, angles) + centre
    frames = [
        Frame(f"Turned by {angle:g}°", plot, places[:0])
        for angle, plot in zip(angles, turned, strict=True)
        if angle > 0
    ]
    frames.append(Frame("Stretched over the floor", fitted(turned[-1:], places)[0], places))

    exchanges = len(stages.descent) - 1
    shown = np.unique(np.linspace(0, exchanges, MOST_EXCHANGE_FRAMES + 1).round().astype(int))
    for count in shown.tolist():
        owners = stages.descent[count]
        centres = _centres(problem, owners, places)
        cost = number(owners_cost(problem, owners))
        if count == 0:
            frames.append(Frame(f"Snapped: cost {cost}", centres, places))
            continue
        moved = np.flatnonzero((centres != frames[-1].points).any(axis=1))
        stage = f"Exchange {count} of {exchanges}" if stages.is_traced else "After CRAFT"
        frames.append(Frame(f"{stage}: cost {cost}", centres, places, tuple(moved.tolist())))
    return frames


def _around(places: Floats, centre: Floats, side: float) -> Floats:
    """The places in their own proportions, with this centre and this longer side."""
    middle = (places.min(axis=0) + places.max(axis=0)) / 2
    longer_side = np.ptp(places, axis=0).max() or 1
    return centre + (places - middle) * side / longer_side


def _centres(problem: Problem, owners: Owners, places: Floats) -> Floats:
    covers = owners == np.arange(len(problem.names))[:, None]  # (n, m)
    return covers @ places / covers.sum(axis=1, keepdims=True)
