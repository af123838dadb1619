"""Doors: swings among the walls, and whatever is drawn on a layer of doors."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse import csgraph

from flp.inputs.cad.drawing import Geometries, Layer
from flp.inputs.cad.marks import Mark
from flp.inputs.cad.shapes import array_of, enclosed, is_box

LEAF = (0.5, 2.6)  # the least and the most that a hinged door is wide
HINGE_PLAY = 0.15  # between an arc's centre and the leaf; more would take rounded corners for doors
WIDEST_SWING = 0.56 * math.pi  # radians: a right angle, and some to spare for a door that is drawn wide open
LEAF_GAP = 0.05  # between the leaves of a double door; more would join doors that are only neighbours
DEPTH = 0.5  # kept free on each side of a door that is drawn as a mere line
THINNEST = 0.1  # a door that is thinner is a mere line, and lines that are nearer are one door


class Door(NamedTuple):
    patch: shapely.Geometry
    swings: bool = False
    mark: Mark | None = None


def swings_in(layer: Layer) -> tuple[list[Door], np.ndarray]:
    """The doors that are drawn as an arc about a hinge, and which of the layer's lines belong to them."""
    is_door, doors = np.zeros(len(layer.lines), bool), []
    tree, lengths = shapely.STRtree(layer.lines), shapely.length(layer.lines)
    starts = shapely.get_coordinates(shapely.get_point(layer.lines, 0))
    radii = np.hypot(*(starts - layer.centres).T)
    is_swing = (radii >= LEAF[0]) & (radii <= LEAF[1]) & (lengths <= WIDEST_SWING * radii)
    for k in np.flatnonzero(is_swing):
        hinge = shapely.Point(layer.centres[k])
        if not len(tree.query(hinge, "dwithin", HINGE_PLAY)):  # a rounded corner has nothing at its centre
            continue
        sector = shapely.convex_hull(shapely.union(layer.lines[k], hinge))
        own = tree.query(sector.buffer(HINGE_PLAY), "covers")
        is_door[own] = True
        doors.append(Door(sector.envelope, swings=True))
    return doors, is_door


def doors_on(layer: Layer) -> list[Door]:
    """Lines that touch are one door, except in our own export, where each rectangle is."""
    areas = np.full(len(layer.lines), None, object)
    areas[layer.is_closed] = enclosed(layer.lines[layer.is_closed])
    is_marked = np.array([mark is not None for mark in layer.marks], bool) & is_box(areas)
    doors = [Door(areas[k].envelope, mark=layer.marks[k]) for k in np.flatnonzero(is_marked)]
    rest = layer.only(~is_marked)
    for members in touching(rest.lines, THINNEST):
        centres = rest.centres[members]
        hinges = shapely.points(centres[~np.isnan(centres[:, 0])])
        whole = shapely.geometrycollections([*rest.lines[members], *hinges])
        doors.append(Door(_deep_enough(whole.bounds), swings=len(hinges) > 0))
    return doors


def paired(doors: Sequence[Door]) -> list[Door]:
    """The two leaves of a double door are one."""
    patches = array_of(door.patch for door in doors)
    return [
        Door(shapely.geometrycollections(patches[members]).envelope, swings=True)
        for members in touching(patches, LEAF_GAP)
    ]


def touching(geometries: Geometries, reach: float) -> list[np.ndarray]:
    """The groups of geometries that lie within reach of one another, each as an array of their indices."""
    if not (count := len(geometries)):
        return []
    pairs = shapely.STRtree(geometries).query(geometries, "dwithin", reach)
    graph = sparse.coo_array((np.ones(pairs.shape[1], bool), pairs), shape=(count, count))
    groups = csgraph.connected_components(graph, directed=False)[1]
    return np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1])


def _deep_enough(bounds: tuple[float, ...]) -> shapely.Geometry:
    low, high = np.array(bounds[:2]), np.array(bounds[2:])
    extra = np.where(high - low < THINNEST, DEPTH, 0.0)
    return shapely.box(*(low - extra), *(high + extra))
