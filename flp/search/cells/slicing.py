"""Plans as slicing trees: each component is cut in two again and again, by exact counts of cells.

This fills any mask to the last cell. Spare floor takes part as leaves whose sizes the search tunes.
"""

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.model.owners import EMPTY
from flp.search.cells.chain import Chain, Representation, Schedule
from flp.search.cells.instance import Component, Instance
from flp.search.cells.objective import Objective
from flp.search.cells.segments import LATE_STEP, MIRRORED, SEGMENT, VERTICAL, Records
from flp.search.cells.tree_annealing import TASK, Decoder, anneal_tree
from flp.search.cells.tree_moves import DIRTY, NODE, NONE, Numbering

BLOCKS_PER_SPARE_PIECE = 4  # more pieces put spare floor in more places, but each deepens the tree
# The work of a move, in about nanoseconds: to make it, to copy and score each block's nodes, to cut each
# segment of the blocks that it disturbs, and to price each link.
MOVE_WORK, WORK_PER_BLOCK, WORK_PER_SEGMENT, WORK_PER_LINK = 500, 50, 85, 3
DISTURBED_POWER = 0.6  # a move cuts about blocks to this power anew, as most change only a small subtree


class Slicing(Representation):
    # The penalty starts low: most moves bend some outline, and the next ones straighten it.
    cooling = Schedule(hot=0.3, cold=0.05, penalty=0.12, penalty_growth=1.015)
    paper_penalty = 0.3

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        blocks, components = len(instance.movers), instance.components
        self.component_segments = np.concatenate([component.segments for component in components])
        self.component_begins = np.cumsum([0, *(len(component.segments) for component in components)])
        # Every component has a piece of spare floor, which keeps its tree alive when no block is in it.
        pieces = len(components) + (1 + blocks // BLOCKS_PER_SPARE_PIECE if instance.fill < 1 else 0)
        self.numbering = Numbering(blocks, blocks + pieces, 2 * (blocks + pieces) - len(components))

    def construct(self, points: Floats, rng: np.random.Generator) -> Records:
        numbering, components = self.numbering, self.instance.components
        members = self._share_out(points)
        for piece in range(numbering.blocks, numbering.leaves):
            members[(piece - numbering.blocks) % len(components)].append(piece)
        builder = _TreeBuilder(self.instance, numbering, points, rng)
        for number, (component, leaves) in enumerate(zip(components, members, strict=True)):
            builder.add_root(number, component, leaves)
        return builder.nodes()

    def chain(self, encoding: Records, objective: Objective, rng: np.random.Generator) -> Chain:
        return _TreeChain(self, encoding, objective, rng)

    def move_work(self, objective: Objective) -> float:
        blocks = self.numbering.blocks
        segments_per_block = (
            self.instance.side * len(self.component_segments) / self.instance.open.any(axis=1).sum()
        )
        cutting = WORK_PER_SEGMENT * segments_per_block * blocks**DISTURBED_POWER
        return MOVE_WORK + WORK_PER_BLOCK * blocks + cutting + WORK_PER_LINK * len(objective.network.links)

    def _share_out(self, points: Floats) -> list[list[int]]:
        """Give each block, the pinned and the large first, the nearest component that still has room."""
        instance, components = self.instance, self.instance.components
        if len(components) == 1:
            return [list(range(len(points)))]
        members: list[list[int]] = [[] for _ in components]
        room = np.array([component.size for component in components])
        gaps = np.transpose(
            [
                np.abs(points - points.clip(component.low, component.high)).sum(axis=1)
                for component in components
            ]
        )
        for block in sorted(
            range(len(points)), key=lambda b: (len(instance.pins[b]) == 0, -instance.sizes[b])
        ):
            if len(instance.pins[block]):
                component = np.argmax(
                    [component.mask[tuple(instance.pins[block][0])] for component in components]
                )
            else:
                component = np.lexsort((gaps[block], np.maximum(instance.sizes[block] - room, 0)))[0]
            members[component].append(block)
            room[component] -= instance.sizes[block]
        return members


class _TreeBuilder:
    """Halves the points again and again across the longer side of their room."""

    def __init__(
        self, instance: Instance, numbering: Numbering, points: Floats, rng: np.random.Generator
    ) -> None:
        self.numbering, self.components = numbering, len(instance.components)
        count = numbering.movable + 2 * self.components
        pieces = numbering.leaves - numbering.blocks
        self.points = np.vstack([points, points[rng.integers(len(points), size=pieces)]]).tolist()
        self.sizes = instance.sizes.tolist() + [0] * (count - numbering.blocks)
        self.cuts = (rng.integers(2, size=count) * LATE_STEP).tolist()
        self.parents, self.children = [NONE] * count, [(NONE, NONE)] * count
        self.next_cut = numbering.leaves
        self.rng = rng

    def add_root(self, number: int, component: Component, leaves: list[int]) -> None:
        unused = self.numbering.movable + number
        root = unused + self.components
        needed = sum(self.sizes[leaf] for leaf in leaves)
        extent = (component.high - component.low + 1).tolist()
        axis = int(extent[1] > extent[0])
        extent[axis] *= min(1, needed / component.size)
        self._join(root, self._divide(leaves, extent), unused, axis)
        self.cuts[root] |= MIRRORED * int(self.rng.integers(2))
        self.sizes[root], self.sizes[unused] = component.size, max(0, component.size - needed)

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
        self.cuts[node] |= VERTICAL * (axis == 0)


class _TreeChain(Chain):
    def __init__(
        self, slicing: Slicing, encoding: Records, objective: Objective, rng: np.random.Generator
    ) -> None:
        super().__init__(slicing, objective, rng)
        self.constraints, self.numbering = slicing.instance.constraints, slicing.numbering
        self.trees, self.centroids = np.tile(encoding, (3, 1)), np.tile(objective.centroids, (3, 1))
        self.trees["state"] = DIRTY
        shape, begins = slicing.instance.open.shape, slicing.component_begins
        components, known = len(begins) - 1, len(slicing.component_segments)
        # Each level of a tree needs room for both parts of its region.
        segments = np.empty(2 * (known + 1) * (self.numbering.leaves + 2), SEGMENT)
        segments[:known] = slicing.component_segments
        tasks = np.zeros(len(encoding) + components, TASK)
        tasks["node"][:components] = np.arange(len(encoding) - components, len(encoding))
        tasks["begin"][:components], tasks["end"][:components] = begins[:-1], begins[1:]
        self.decoder = Decoder(
            segments, tasks, components, np.zeros(max(shape) + 1, np.int64), np.full(shape, EMPTY)
        )

    def advance(self, temperatures: Floats, trials: int, begin: int, end: int) -> None:
        setting = self.constraints, self.objective.network, self.decoder, self.numbering
        state = self.trees, self.centroids, self.states
        anneal_tree(*setting, *state, temperatures, trials, begin, end, self.stream)

    @property
    def encoding(self) -> Records:
        return self.trees[-1]

    def labels(self) -> Ints:
        return self.decoder.labels
