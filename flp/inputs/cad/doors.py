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
from flp.inputs.cad.shapes import array_of, enclosed, is_box, parts_of
from flp.model.arrays import Floats

LEAF = (0.5, 2.6)  # the least and the most that a hinged door is wide
HINGE_PLAY = 0.15  # between an arc's centre and the leaf; more would take rounded corners for doors
WIDEST_SWING = 0.56 * math.pi  # radians: a right angle, and some to spare for a door that is drawn wide open
# A swing that is drawn in pieces. Looser values find more doors, and take more furniture for them.
NARROWEST_SWING, LEAST_ARC_POINTS = 0.33 * math.pi, 4
ARC_TOLERANCE, LONGEST_CHORD = 0.02, 0.6  # of the radius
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
    tree = shapely.STRtree(layer.lines)
    arcs, centres = _arcs(layer)
    radii = np.hypot(*(shapely.get_coordinates(shapely.get_point(arcs, 0)) - centres).T)
    is_swing = (radii >= LEAF[0]) & (radii <= LEAF[1]) & (shapely.length(arcs) <= WIDEST_SWING * radii)
    for arc, hinge in zip(arcs[is_swing], shapely.points(centres[is_swing]), strict=True):
        if not len(tree.query(hinge, "dwithin", HINGE_PLAY)):  # a rounded corner has nothing at its centre
            continue
        sector = shapely.convex_hull(shapely.union(arc, hinge))
        own = tree.query(sector.buffer(HINGE_PLAY), "covers")
        is_door[own] = True
        doors.append(Door(sector.envelope, swings=True))
    return doors, is_door


def _arcs(layer: Layer) -> tuple[Geometries, Floats]:
    """With their centres: true arcs, and polylines or chains of short lines that lie on a quarter circle."""
    is_arc = ~np.isnan(layer.centres[:, 0])
    rest = layer.lines[~is_arc & ~layer.is_closed]
    is_piece = (shapely.get_num_points(rest) == 2) & (shapely.length(rest) < LEAF[0])
    chains = parts_of(shapely.line_merge(shapely.MultiLineString(list(rest[is_piece]))), 1)
    curves = np.concatenate([rest[~is_piece], chains])
    curves = curves[(shapely.get_num_points(curves) >= LEAST_ARC_POINTS) & (shapely.length(curves) > LEAF[0])]
    curves = curves[shapely.length(curves) <= WIDEST_SWING * LEAF[1]]
    centres = np.reshape([_centre_of(shapely.get_coordinates(curve)) for curve in curves], (-1, 2))
    return np.concatenate([layer.lines[is_arc], curves]), np.vstack([layer.centres[is_arc], centres])


def _centre_of(points: Floats) -> Floats:
    """Of the circle through the points, by least squares. NaN unless they make a swing's part of one."""
    own = points - points[0]
    system = np.column_stack([2 * own, np.ones(len(own))])
    centre = np.linalg.lstsq(system, (own**2).sum(axis=1))[0][:2]
    radii, steps = np.hypot(*(own - centre).T), np.hypot(*np.diff(own, axis=0).T)
    is_round = np.ptp(radii) < ARC_TOLERANCE * radii.mean() and steps.max() < LONGEST_CHORD * radii.mean()
    is_wide = steps.sum() > NARROWEST_SWING * radii.mean()
    return centre + points[0] if is_round and is_wide else np.full(2, np.nan)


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
