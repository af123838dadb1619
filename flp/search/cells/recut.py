"""CRAFT's exchange of two blocks on a drawn plan."""

from flp.compiled import helper, lean_kernel
from flp.model.arrays import Ints
from flp.search.cells.links import Network, pull
from flp.search.cells.outline import Ground, judge, locate, paint
from flp.search.cells.runs import CUTS, MIRRORED, Records, append_run, split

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
    for pair in range(len(pairs)):
        one, other = pairs[pair, 0], pairs[pair, 1]
        here, there = spots[one], spots[other]
        old_here, old_there = (here.x, here.y, here.place), (there.x, there.y, there.place)
        across, down = there.x - here.x, there.y - here.y
        begin, middle, end = _gather(labels, one, other, runs)
        best, most = -1, 1e-9
        first, last = (SWAP, SWAP) if sizes[one] == sizes[other] else (0, CUTS - 1)
        for turn in range(first, last + 2):  # the extra turn repeats the best option, to keep it
            option = turn if turn <= last else best
            if option < 0:
                break
            mine, theirs = (begin, middle), (0, begin)
            if option != SWAP:
                count = sizes[other] if option & MIRRORED else sizes[one]
                low_end, high_begin, high_end = split(runs, middle, end, end, count, option, tally)
                low, high = (end, low_end), (high_begin, high_end)
                mine, theirs = (high, low) if option & MIRRORED else (low, high)
            saving = fault = 0.0
            for block, (part_begin, part_end) in ((one, mine), (other, theirs)):
                if turn > last:
                    paint(labels, runs, part_begin, part_end, block)
                fault += judge(ground, runs, part_begin, part_end, block)[0]
                saving += _burden(network, spots, block)
                locate(ground.cells, runs, part_begin, part_end, len(network.walks) > 0, spots[block])
                saving -= _burden(network, spots, block)
            if turn > last:
                return True
            if fault == 0 and saving > most and (there.x - here.x) * across + (there.y - here.y) * down <= 0:
                best, most = option, saving
            here.x, here.y, here.place = old_here
            there.x, there.y, there.place = old_there
    return False


@helper
def _burden(network: Network, spots: Records, block: int) -> float:
    return pull(network, spots, block, network.begins[block]) if block < len(network.onward) else 0.0


@helper
def _gather(labels: Ints, one: int, other: int, runs: Records) -> tuple[int, int, int]:
    """List the runs of one label, of the other, and of both together; return where each list ends."""
    rows, columns = labels.shape
    first_end = second_end = end = 0
    for this, that in ((one, one), (other, other), (one, other)):
        first_end, second_end = second_end, end
        for row in range(rows):
            start = 0
            for column in range(columns + 1):
                label = labels[row, column] if column < columns else -1
                if label != this and label != that:
                    if start < column:
                        end = append_run(runs, end, row, start, column)
                    start = column + 1
    return first_end, second_end, end
