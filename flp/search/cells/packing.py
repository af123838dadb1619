"""Plans as boxes set down anywhere: the way to rectangles, and to compact plans on roomy floors."""

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.model.owners import EMPTY
from flp.search.cells.box_annealing import anneal_boxes
from flp.search.cells.box_moves import BOX, DOMAIN, BoxModel
from flp.search.cells.chain import Chain, Representation, Schedule
from flp.search.cells.instance import Instance
from flp.search.cells.objective import Objective
from flp.search.cells.segments import Records
from flp.search.cells.variants import variants_for

# The work of a move, in about nanoseconds: to propose it, to test each box for overlap, to price each link.
MOVE_WORK, WORK_PER_BOX, WORK_PER_LINK = 250, 14, 10


class Packing(Representation):
    # The penalty grows slowly, as the pairs' own weights do most of that work.
    cooling = Schedule(hot=0.25, cold=0.04, penalty=0.2, penalty_growth=1.005)
    paper_penalty = 5.0  # high, as a short schedule leaves no time to undo an overlap

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        rows, columns = instance.open.shape
        variants = [variants_for(instance, block) for block in range(len(instance.movers))]
        self.is_possible = all(len(choice) for choice in variants)
        domains, begin = [], 0
        for choice, pins in zip(variants, instance.pins, strict=True):
            span = (*pins.min(axis=0), *(pins.max(axis=0) + 1)) if len(pins) else (rows, columns, 0, 0)
            domains.append((begin, begin + len(choice), *span))
            begin += len(choice)
        obstacles = np.zeros((rows + 1, columns + 1), np.int64)
        obstacles[1:, 1:] = (~instance.open).cumsum(axis=0).cumsum(axis=1)
        self.model = BoxModel(
            instance.cells, obstacles, np.concatenate(variants), np.array(domains, DOMAIN), instance.side
        )

    def construct(self, points: Floats, rng: np.random.Generator) -> Records:
        boxes = np.zeros(len(points), BOX)
        boxes["variant"] = rng.integers(
            self.model.domains["variants_begin"], self.model.domains["variants_end"]
        )
        variants = self.model.variants[boxes["variant"]]
        boxes["left"] = np.rint(points[:, 0] - variants["x"])
        boxes["top"] = np.rint(points[:, 1] - variants["y"])
        return boxes

    def chain(self, encoding: Records, objective: Objective, rng: np.random.Generator) -> Chain:
        return _BoxChain(self, encoding, objective, rng)

    def move_work(self, objective: Objective) -> float:
        blocks = len(self.instance.movers)
        return MOVE_WORK + WORK_PER_BOX * blocks + WORK_PER_LINK * len(objective.network.links) / blocks


class _BoxChain(Chain):
    def __init__(
        self, packing: Packing, encoding: Records, objective: Objective, rng: np.random.Generator
    ) -> None:
        super().__init__(packing, objective, rng)
        self.model, self.centroids = packing.model, objective.centroids.copy()
        self.boxes, self.best = encoding.copy(), encoding.copy()
        self.overlap_weights = np.ones((len(encoding), len(encoding)))

    def advance(self, temperatures: Floats, trials: int, begin: int, end: int) -> None:
        state = self.boxes, self.best, self.centroids, self.overlap_weights, self.states
        anneal_boxes(
            self.model, self.objective.network, *state, temperatures, trials, begin, end, self.stream
        )

    @property
    def encoding(self) -> Records:
        return self.best

    def labels(self) -> Ints:
        labels = np.full(self.model.cells.shape, EMPTY)
        notches = self.model.variants[self.best["variant"]][["top", "left", "bottom", "right"]].tolist()
        for block, (top, left, bottom, right, _) in enumerate(self.best.tolist()):
            covered, notch = np.ones((bottom - top, right - left), bool), notches[block]
            covered[notch[0] : notch[2], notch[1] : notch[3]] = False
            labels[top:bottom, left:right][covered] = block
        return labels
