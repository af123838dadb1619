"""Plans as boxes set down anywhere: the way to rectangles, and to compact plans on roomy floors."""

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.model.owners import EMPTY
from flp.search.cells.box_annealing import BOX, KIT, Yard, anneal_boxes
from flp.search.cells.forms import forms_for
from flp.search.cells.goal import Goal
from flp.search.cells.runs import Records
from flp.search.cells.site import Site
from flp.search.cells.walk import Representation, Schedule, Walk


class Packing(Representation):
    cooling = Schedule(hot=0.25, cold=0.04, penalty=0.2, stiffening=1.005)
    brief_penalty = 5.0

    def __init__(self, site: Site) -> None:
        self.site = site
        rows, columns = site.open.shape
        forms = [forms_for(site, block) for block in range(len(site.movers))]
        self.is_possible = all(len(choice) for choice in forms)
        kits, begin = [], 0
        for choice, pins in zip(forms, site.pins, strict=True):
            span = (*pins.min(axis=0), *(pins.max(axis=0) + 1)) if len(pins) else (rows, columns, 0, 0)
            kits.append((begin, begin + len(choice), *span))
            begin += len(choice)
        obstacles = np.zeros((rows + 1, columns + 1), np.int64)
        obstacles[1:, 1:] = (~site.open).cumsum(axis=0).cumsum(axis=1)
        self.yard = Yard(site.cells, obstacles, np.concatenate(forms), np.array(kits, KIT), site.side)

    def sketch(self, points: Floats, rng: np.random.Generator) -> Records:
        boxes = np.zeros(len(points), BOX)
        boxes["form"] = rng.integers(self.yard.kits["forms_begin"], self.yard.kits["forms_end"])
        forms = self.yard.forms[boxes["form"]]
        boxes["left"], boxes["top"] = np.rint(points[:, 0] - forms["x"]), np.rint(points[:, 1] - forms["y"])
        return boxes

    def walk(self, genes: Records, goal: Goal, rng: np.random.Generator) -> Walk:
        return _BoxWalk(self, genes, goal, rng)

    def move_work(self, goal: Goal) -> float:
        blocks = len(self.site.movers)
        return 250 + 14 * blocks + 10 * len(goal.network.links) / blocks


class _BoxWalk(Walk):
    def __init__(self, packing: Packing, genes: Records, goal: Goal, rng: np.random.Generator) -> None:
        super().__init__(packing, goal, rng)
        self.yard, self.spots = packing.yard, goal.spots.copy()
        self.boxes, self.best = genes.copy(), genes.copy()
        self.grudges = np.ones((len(genes), len(genes)))

    def advance(self, temperatures: Floats, trials: int) -> None:
        state = self.boxes, self.best, self.spots, self.grudges, self.gauges
        anneal_boxes(self.yard, self.goal.network, *state, temperatures, trials, self.stream)

    @property
    def genes(self) -> Records:
        return self.best

    def labels(self) -> Ints:
        labels = np.full(self.yard.cells.shape, EMPTY)
        notches = self.yard.forms[self.best["form"]][["top", "left", "bottom", "right"]].tolist()
        for block, (top, left, bottom, right, _) in enumerate(self.best.tolist()):
            covered, notch = np.ones((bottom - top, right - left), bool), notches[block]
            covered[notch[0] : notch[2], notch[1] : notch[3]] = False
            labels[top:bottom, left:right][covered] = block
        return labels
