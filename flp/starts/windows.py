"""Starts on a grid with spare places, made as on the tight floor that suits the plot best.

A plot stretched over the whole grid leaves gaps between its links, and no exchange closes a gap that
runs across the floor. So it is snapped into a window: a rectangle that just holds all facilities.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.starts import snapping

PROMISING = 4  # plots that are tried in every window, or snapped optimally; sorting ranks them well enough

Costs = Callable[[Ints], Floats]  # of each row of (layouts, n) places


class Window(NamedTuple):
    sides: tuple[int, int]  # along x and y, in cells
    places: Ints  # in reading order


def tight_windows(cells: Ints, count: int, pins: Ints) -> list[Window]:
    """For each height, the narrowest window that has `count` of the cells and all pins, as central as can be.

    Cells and pins are (row, column).
    """
    numbers = np.full(np.vstack([cells, pins]).max(axis=0) + 1, -1)
    numbers[tuple(cells.T)] = np.arange(len(cells))
    free, pinned = np.zeros((2, len(numbers) + 1, numbers.shape[1] + 1), np.int64)
    free[tuple(cells.T + 1)] = pinned[tuple(pins.T + 1)] = 1
    summed = np.array([free, pinned]).cumsum(axis=1).cumsum(axis=2)
    windows: list[Window] = []
    width = numbers.shape[1]
    for height in range(1, len(numbers) + 1):
        strips, found = summed[:, height:] - summed[:, :-height], None
        while width:  # a taller window is tight only if it is narrower
            held, pins_held = strips[:, :, width:] - strips[:, :, :-width]
            held[pins_held < len(pins)] = 0
            if held.max() < count:
                break
            found, width = held, width - 1
        if found is not None:
            corners = np.argwhere(found == found.max())
            top, left = corners[np.abs(2 * corners + 1 - found.shape).sum(axis=1).argmin()]
            inside = numbers[top : top + height, left : left + width + 1]
            windows.append(Window((width + 1, height), inside[inside >= 0]))
    return windows


def best_window(
    plots: Floats, links: Floats, cells: Ints, windows: list[Window], costs: Costs
) -> tuple[Window, Ints]:
    """The window in which one of the (plots, n, 2) costs least when sorted into it, and that placement.

    The links of a plot that is stretched to w × h cells have a length of X · (w − 1) + Y · (h − 1), where
    X and Y are their lengths along each axis in a unit square. That gives each plot its first window.
    """
    first, second = np.nonzero(np.triu(links))
    unit = snapping.fitted(plots, np.eye(2))
    lengths = np.array([links[first, second] @ np.abs(plot[first] - plot[second]) for plot in unit])
    likely = (lengths @ (np.array([window.sides for window in windows]) - 1).T).argmin(axis=1)
    tried = [_sorted_into(plot, windows[number], cells) for plot, number in zip(plots, likely, strict=True)]
    promising = plots[np.argsort(costs(np.array(tried)), kind="stable")[:PROMISING]]
    placements = np.array([_sorted_into(plot, window, cells) for plot in promising for window in windows])
    best = int(costs(placements).argmin())
    return windows[best % len(windows)], placements[best]


def snap_to_window(plots: Floats, cells: Ints, window: Window, costs: Costs) -> Ints:
    """The cheapest placement of any of the plots: by sorting, and for the most promising also optimally."""
    placements = np.array([_sorted_into(plot, window, cells) for plot in plots])
    points = cells[window.places, ::-1].astype(np.float64)
    affordable = snapping.affordable_assignments(plots.shape[1], len(points))
    promising = plots[np.argsort(costs(placements), kind="stable")[: min(PROMISING, affordable)]]
    optimal = window.places[snapping.snap_optimally(snapping.fitted(promising, points), points)]
    placements = np.vstack([placements, optimal])
    return placements[costs(placements).argmin()]


def _sorted_into(plot: Floats, window: Window, cells: Ints) -> Ints:
    """Fill the window line by line along its longer side, where a plot's order is the surer."""
    along = int(window.sides[1] > window.sides[0])
    lines = cells[window.places, 1 - along]
    order = np.argsort(lines, kind="stable")[: len(plot)]
    points = np.argsort(plot[:, along], kind="stable")
    placement = np.empty(len(plot), np.int64)
    placement[points[np.lexsort((plot[points, 1 - along], lines[order]))]] = window.places[order]
    return placement
