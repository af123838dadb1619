"""CRAFT's exchange of two blocks on a drawn plan."""

import numpy as np

from flp.compiled import helper, lean_kernel
from flp.model.arrays import Ints
from flp.search.blocks.links import Network, pull
from flp.search.blocks.outline import Ground, judge, locate, paint
from flp.search.blocks.runs import CUTS, MIRRORED, Records, append_run, split

SWAP = CUTS  # the option, after all cuts, of taking over each other's cells as they are


@lean_kernel
def exchange_first(
    ground: Ground,
    network: Network,
    labels: Ints,
    sizes: Ints,
    spots: Records,
    pairs: Ints,
    runs: Records,
    tally: Ints,
) -> bool:
    """Carry out the first exchange among `pairs` that is valid and saves something; say if one did.

    Equal areas swap cells. Others divide their joint cells anew, each on the side where the other
    was. The second of a pair may be spare floor.
    """
    blocks, walking = len(ground.rules), len(network.walks) > 0
    for pair in range(len(pairs)):
        one, other = pairs[pair, 0], pairs[pair, 1]
        here, there = spots[one], spots[other]
        old_here, old_there = (here.x, here.y, here.place), (there.x, there.y, there.place)
        across, down = there.x - here.x, there.y - here.y
        begin = _gather(labels, one, one, runs, np.int64(0))
        middle = _gather(labels, other, other, runs, begin)
        end = _gather(labels, one, other, runs, middle)
        best, most = -1, 1e-9
        first, last = (SWAP, SWAP) if sizes[one] == sizes[other] else (0, CUTS - 1)
        for turn in range(first, last + 2):  # the extra turn repeats the best option, to keep it
            option = turn if turn <= last else best
            if option < 0:
                break
            mine, theirs = (begin, middle), (np.int64(0), begin)
            if option != SWAP:
                count = sizes[other] if option & MIRRORED else sizes[one]
                low_end, high_begin, high_end = split(runs, middle, end, count, option, tally)
                low, high = (end, low_end), (high_begin, high_end)
                mine, theirs = (high, low) if option & MIRRORED else (low, high)
            if turn > last:
                paint(labels, runs, mine[0], mine[1], one)
                paint(labels, runs, theirs[0], theirs[1], other)
                return True
            if (
                judge(ground, runs, mine[0], mine[1], one)[0]
                + judge(ground, runs, theirs[0], theirs[1], other)[0]
            ):
                continue
            saving = 0.0
            for block, part in ((one, mine), (other, theirs)):
                spot = spots[block]
                saving += pull(network, spots, block, network.begins[block]) if block < blocks else 0.0
                spot.x, spot.y, spot.place = locate(ground.cells, runs, part[0], part[1], walking)
                saving -= pull(network, spots, block, network.begins[block]) if block < blocks else 0.0
            if saving > most and (there.x - here.x) * across + (there.y - here.y) * down <= 0:
                best, most = option, saving
            here.x, here.y, here.place = old_here
            there.x, there.y, there.place = old_there
    return False


@helper
def _gather(labels: Ints, one: int, other: int, runs: Records, end: int) -> int:
    """Append the runs of the cells that bear either label."""
    rows, columns = labels.shape
    for row in range(rows):
        start = 0
        for column in range(columns + 1):
            if column == columns or (labels[row, column] != one and labels[row, column] != other):
                if start < column:
                    end = append_run(runs, end, row, start, column)
                start = column + 1
    return end
