"""The arrays that the default solver's kernels read, prepared once for each problem."""

import math

import numpy as np

from flp.compiled.simd import padded_zeros
from flp.model.arrays import Floats, Ints
from flp.model.grid.floor import GridFloor, grid_of
from flp.model.owners import EMPTY, places_of
from flp.model.problem import Problem
from flp.search.qap.assignment import Assignment
from flp.search.qap.memetic.local_search import SCANNED_SIDE, THRESHOLD_STARTS, Neighbourhood
from flp.search.qap.memetic.pricing import COLUMN, OWN_COST, ROW, Numbers, PricedLayout

FLOAT32_REACH = 2**24 / 8  # no sum in a kernel exceeds eight times a facility's greatest cost
SCANNED_ROOM = 4  # places for each facility; beyond it a scan spends its time on empty ones
CANDIDATES = 512  # entries of the list from which a sweep draws: fine enough for the rare far offers
NEAR_POWER, NEAR_OFFSET = 1.5, 3.0  # the k-th nearest place is offered with odds (k + offset)^−power
EVEN_BELOW = 64  # places at which that power is 1; on a small floor all are worth a try
GUIDED_UP_TO = 7  # links for each facility, on average; with more, a place beside one partner means little
UNGUIDED_SHARE = 0.7  # of the offers even then: those near the facility itself are accepted more often
PARTNERS, BESIDE = 16, 4  # draws of a partner by weight, and the places round it that are offered
SCALE_POWER = 0.4  # of a facility's weight; the two of an exchange then come close to their geometric mean
_SAMPLES = THRESHOLD_STARTS + 1024  # a sweep reads on from its start, one for each item
_THRESHOLDS = np.random.default_rng(0).permutation(-np.log((np.arange(_SAMPLES) + 0.5) / _SAMPLES))


class Tables:
    """A cost on a layout is `scale` times the assignment's, without its constant.

    If `cropped`, a table by axis spans only the assignment's places, and not the whole grid.
    """

    def __init__(self, problem: Problem, assignment: Assignment, cropped: bool = False) -> None:
        self._problem, self._assignment = problem, assignment
        count, places = assignment.size
        by_axis = places_of(problem).is_separable and not assignment.has_charges
        self._grid = grid_of(problem) if by_axis else None
        points = self._grid.points[assignment.places] if self._grid else np.zeros((1, 2))
        self._corner = points.min(axis=0) if cropped else np.zeros(2)
        spanned = (np.ptp(points, axis=0).astype(int) + 1).tolist()
        self._sides = self._grid.shape[::-1] if self._grid and not cropped else spanned  # along x and y
        scanning = by_axis and max(self._sides) <= SCANNED_SIDE and places <= SCANNED_ROOM * count
        self._items = places if scanning else count + 1  # a scan reaches empty places through their items

        scales = assignment.scales
        self._exact = scales is not None and assignment.reach * math.prod(scales) < FLOAT32_REACH
        weight_scale, distance_scale = scales if scales and self._exact else (1.0, 1.0)
        self.scale = weight_scale * distance_scale
        self.tolerance = 0.0 if self._exact else assignment.tolerance
        self._dtype = np.float32 if self._exact else np.float64

        weights = padded_zeros((len(assignment.weights), self._items, self._items), self._dtype)
        weights[:, :count, :count] = self._narrow(assignment.weights, weight_scale).transpose(0, 2, 1)
        self._weights = weights.reshape(-1, weights.shape[2])
        self._links = self._weights if len(weights) == 1 else weights[0] + weights[1]
        distances = self._narrow(assignment.distances, distance_scale)
        self._round_trips = np.ascontiguousarray(distances[0] + distances[0].T)
        rows = (points - self._corner).T if by_axis else distances.reshape(-1, places)
        self._distances = padded_zeros(rows.shape, self._dtype)
        self._distances[:, :places] = rows
        self.neighbourhood = self._neighbourhood(scanning)

    def priced_layout(self, placement: Ints) -> PricedLayout:
        (count, places), items = self._assignment.size, self._items
        occupant = np.full(places, count, np.uint16)
        occupant[placement] = np.arange(count)
        if items == places:
            occupant[occupant == count] = np.arange(count, places)
        place = np.zeros(items, np.uint16)
        place[occupant] = np.arange(places)

        current = padded_zeros((3, items), self._dtype)
        if self._grid is None:
            rows = columns = 0
            table = padded_zeros((items, places), self._dtype)
            table[:count, :places] = self._narrow(self._assignment.table(placement), self.scale)
        else:
            columns, rows = self._sides
            # A scan reads past the last line.
            table = padded_zeros((columns + rows + SCANNED_SIDE, items), self._dtype)
            table[: columns + rows, :count] = self._narrow(
                self._table_by_axis(self._grid, placement), self.scale
            )
            current[[COLUMN, ROW], :items] = x, y = self._distances[:, place].astype(int)
            current[OWN_COST] = -np.inf  # so that no exchange with the padding is ever accepted
            current[OWN_COST, :items] = table[x, np.arange(items)] + table[columns + y, np.arange(items)]
        changes = padded_zeros((2, max(items, places)), self._dtype)
        touched = np.zeros(count + 1, np.uint16)
        shared = self._links, self._round_trips, self._weights, self._distances
        return PricedLayout(count, columns, rows, *shared, table, current, place, occupant, changes, touched)

    def _table_by_axis(self, grid: GridFloor, placement: Ints) -> Floats:
        owners = self._assignment.owners(placement)
        used = owners != EMPTY
        lines = []
        for length, positions in zip(self._sides, (grid.points[used] - self._corner).T, strict=True):
            apart = np.abs(np.arange(length)[:, None] - positions)
            lines.append(apart - apart[length // 2])
        links = self._problem.links[owners[used]][:, self._assignment.facilities]
        return np.vstack(lines) @ links * grid.cell_size

    def _narrow(self, figures: Floats, scale: float) -> np.ndarray:
        return np.rint(figures * scale).astype(np.float32) if self._exact else figures

    def _neighbourhood(self, scanning: bool) -> Neighbourhood:
        count, places = self._assignment.size
        keys = self._round_trips.copy()
        np.fill_diagonal(keys, -1)
        if self._grid is not None:
            keys = keys.astype(np.int16)  # which NumPy sorts by radix
        near = np.argsort(keys, axis=1, kind="stable").T.astype(np.uint16, order="C")
        links = self._links[:count, :count]
        guided = not scanning and int((links > 0).sum()) <= GUIDED_UP_TO * count
        anchors = _anchors(links) if guided else np.arange(count, dtype=np.uint16)[None]

        # Heavy facilities freeze first and light ones last. Scaling each one's temperature by its weight
        # makes them settle together, so that one short range of temperatures does for all.
        mass = np.sqrt(np.square(links, dtype=np.float64).sum(axis=1))
        temperature_scales = padded_zeros((self._items,), self._dtype)
        temperature_scales[:] = 1
        if mass.any():
            lightest = max(mass[mass > 0].min(), 1e-6 * mass.mean())
            temperature_scales[:] = (lightest / mass.mean()) ** SCALE_POWER
            temperature_scales[:count] = (np.maximum(mass, lightest) / mass.mean()) ** SCALE_POWER
        return Neighbourhood(
            scanning,
            near,
            anchors,
            _candidates(places, guided),
            temperature_scales,
            _THRESHOLDS.astype(self._dtype),
        )


def _anchors(links: np.ndarray) -> Numbers:
    """Each facility itself, and then its partners, each about as often as its share of the weight."""
    shares = (np.arange(PARTNERS) + 0.5) / PARTNERS
    strength = np.cumsum(np.maximum(links, 0), axis=1)
    partners = [
        np.searchsorted(row, shares * row[-1]) if row[-1] else [i] * PARTNERS
        for i, row in enumerate(strength)
    ]
    return np.vstack([np.arange(len(links)), np.transpose(partners)]).astype(np.uint16, order="C")


def _candidates(places: int, guided: bool) -> Numbers:
    """Ranks of nearness with odds that fall as a power, and if guided, places beside partners."""
    own = int(UNGUIDED_SHARE * CANDIDATES) if guided else CANDIDATES
    odds = np.cumsum((np.arange(1, places) + NEAR_OFFSET) ** -min(NEAR_POWER, places / EVEN_BELOW))
    candidates = np.zeros((CANDIDATES, 2), np.uint16)
    candidates[:own, 0] = 1 + np.searchsorted(odds, (np.arange(own) + 0.5) / own * odds[-1])
    beside = np.arange(CANDIDATES - own)
    candidates[own:, 0] = 1 + beside // PARTNERS % min(BESIDE, places - 1)
    candidates[own:, 1] = 1 + beside % PARTNERS
    return candidates
