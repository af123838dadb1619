"""Plans as slicing trees: each zone is cut in two again and again, by exact counts of cells.

This fills any mask to the last cell. Spare floor takes part as leaves whose sizes the search tunes.
"""

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.model.owners import EMPTY
from flp.search.cells.goal import Goal
from flp.search.cells.runs import LATE_STEP, MIRRORED, RUN, UPRIGHT, Records
from flp.search.cells.site import Site, Zone
from flp.search.cells.tree_annealing import TASK, Drawing, anneal_tree
from flp.search.cells.tree_moves import MOVED, NODE, NONE, Census
from flp.search.cells.walk import Representation, Schedule, Walk

BLOCKS_PER_SPARE_PIECE = 4


class Slicing(Representation):
    cooling = Schedule(hot=0.3, cold=0.05, penalty=0.12, stiffening=1.015)
    brief_penalty = 0.3

    def __init__(self, site: Site) -> None:
        self.site = site
        blocks, zones = len(site.movers), site.zones
        self.zone_runs = np.concatenate([zone.runs for zone in zones])
        self.zone_begins = np.cumsum([0, *(len(zone.runs) for zone in zones)])
        # Every zone has a piece of spare floor, which keeps its tree alive when no block is in it.
        pieces = len(zones) + (1 + blocks // BLOCKS_PER_SPARE_PIECE if site.fill < 1 else 0)
        self.census = Census(blocks, blocks + pieces, 2 * (blocks + pieces) - len(zones))

    def sketch(self, points: Floats, rng: np.random.Generator) -> Records:
        census, zones = self.census, self.site.zones
        members = self._share_out(points)
        for piece in range(census.blocks, census.leaves):
            members[(piece - census.blocks) % len(zones)].append(piece)
        builder = _TreeBuilder(self.site, census, points, rng)
        for number, (zone, leaves) in enumerate(zip(zones, members, strict=True)):
            builder.plant(number, zone, leaves)
        return builder.nodes()

    def walk(self, genes: Records, goal: Goal, rng: np.random.Generator) -> Walk:
        return _TreeWalk(self, genes, goal, rng)

    def move_work(self, goal: Goal) -> float:
        blocks = self.census.blocks
        runs_per_block = self.site.side * len(self.zone_runs) / self.site.open.any(axis=1).sum()
        return 500 + 50 * blocks + 85 * runs_per_block * blocks**0.6 + 3 * len(goal.network.links)

    def _share_out(self, points: Floats) -> list[list[int]]:
        """Give each block, the pinned and the large first, the nearest zone that still has room."""
        site, zones = self.site, self.site.zones
        if len(zones) == 1:
            return [list(range(len(points)))]
        members: list[list[int]] = [[] for _ in zones]
        room = np.array([zone.size for zone in zones])
        gaps = np.transpose([np.abs(points - points.clip(zone.low, zone.high)).sum(axis=1) for zone in zones])
        for block in sorted(range(len(points)), key=lambda b: (len(site.pins[b]) == 0, -site.sizes[b])):
            if len(site.pins[block]):
                zone = np.argmax([zone.mask[tuple(site.pins[block][0])] for zone in zones])
            else:
                zone = np.lexsort((gaps[block], np.maximum(site.sizes[block] - room, 0)))[0]
            members[zone].append(block)
            room[zone] -= site.sizes[block]
        return members


class _TreeBuilder:
    """Halves the points again and again across the longer side of their room."""

    def __init__(self, site: Site, census: Census, points: Floats, rng: np.random.Generator) -> None:
        self.census, self.zones = census, len(site.zones)
        count = census.movable + 2 * self.zones
        pieces = census.leaves - census.blocks
        self.points = np.vstack([points, points[rng.integers(len(points), size=pieces)]]).tolist()
        self.sizes = site.sizes.tolist() + [0] * (count - census.blocks)
        self.cuts = (rng.integers(2, size=count) * LATE_STEP).tolist()
        self.parents, self.children = [NONE] * count, [(NONE, NONE)] * count
        self.next_cut = census.leaves
        self.rng = rng

    def plant(self, number: int, zone: Zone, leaves: list[int]) -> None:
        unused = self.census.movable + number
        root = unused + self.zones
        needed = sum(self.sizes[leaf] for leaf in leaves)
        extent = (zone.high - zone.low + 1).tolist()
        axis = int(extent[1] > extent[0])
        extent[axis] *= min(1, needed / zone.size)
        self._join(root, self._divide(leaves, extent), unused, axis)
        self.cuts[root] |= MIRRORED * int(self.rng.integers(2))
        self.sizes[root], self.sizes[unused] = zone.size, max(0, zone.size - needed)

    def nodes(self) -> Records:
        nodes = np.zeros(len(self.sizes), NODE)
        nodes["first"], nodes["second"] = np.transpose(self.children)
        nodes["parent"], nodes["cut"], nodes["size"] = self.parents, self.cuts, self.sizes
        return nodes

    def _divide(self, leaves: list[int], extent: list[float]) -> int:
        if len(leaves) == 1:
            return leaves[0]
        axis = int(extent[1] > extent[0])
        leaves = sorted(leaves, key=lambda leaf: self.points[leaf][axis])
        total = sum(self.sizes[leaf] for leaf in leaves)
        middle, share = 1, self.sizes[leaves[0]]
        while middle < len(leaves) - 1 and 2 * share + self.sizes[leaves[middle]] < total:
            share += self.sizes[leaves[middle]]
            middle += 1
        low, high = list(extent), list(extent)
        low[axis] *= share / max(total, 1)
        high[axis] -= low[axis]
        node, self.next_cut = self.next_cut, self.next_cut + 1
        self._join(node, self._divide(leaves[:middle], low), self._divide(leaves[middle:], high), axis)
        self.sizes[node] = total
        return node

    def _join(self, node: int, first: int, second: int, axis: int) -> None:
        self.children[node] = first, second
        self.parents[first] = self.parents[second] = node
        self.cuts[node] |= UPRIGHT * (axis == 0)


class _TreeWalk(Walk):
    def __init__(self, slicing: Slicing, genes: Records, goal: Goal, rng: np.random.Generator) -> None:
        super().__init__(slicing, goal, rng)
        self.ground, self.census = slicing.site.ground, slicing.census
        self.trees, self.spots = np.tile(genes, (3, 1)), np.tile(goal.spots, (3, 1))
        self.trees["state"] = MOVED
        shape, zones, known = slicing.site.open.shape, len(slicing.site.zones), len(slicing.zone_runs)
        # Each level of a tree needs room for both parts of its region.
        runs = np.empty(2 * (known + 1) * (self.census.leaves + 2), RUN)
        runs[:known] = slicing.zone_runs
        tasks = np.zeros(len(genes) + zones, TASK)
        tasks["node"][:zones] = np.arange(len(genes) - zones, len(genes))
        tasks["begin"][:zones], tasks["end"][:zones] = slicing.zone_begins[:-1], slicing.zone_begins[1:]
        self.drawing = Drawing(runs, tasks, zones, np.zeros(max(shape) + 1, np.int64), np.full(shape, EMPTY))

    def advance(self, temperatures: Floats, trials: int) -> None:
        setting = self.ground, self.goal.network, self.drawing, self.census
        anneal_tree(*setting, self.trees, self.spots, self.gauges, temperatures, trials, self.stream)

    @property
    def genes(self) -> Records:
        return self.trees[-1]

    def labels(self) -> Ints:
        return self.drawing.labels
