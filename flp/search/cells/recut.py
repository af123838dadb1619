"""CRAFT's exchange of two blocks on a drawn plan."""

from flp.compiled import helper, lean_kernel, signed
from flp.model.arrays import Ints
from flp.search.cells.acceptance import NOISE
from flp.search.cells.network import Network, link_cost
from flp.search.cells.outline import Constraints, assess_outline, paint, set_centroid
from flp.search.cells.segments import CUTS, MIRRORED, Records, append_segment, split

TAKE_OVER = CUTS  # the option, after all cuts, of taking over each other's cells as they are


@lean_kernel
def make_first_exchange(
    constraints: Constraints,
    network: Network,
    labels: Ints,
    sizes: Ints,
    centroids: Records,
    pairs: Ints,
    segments: Records,
    tally: Ints,
) -> bool:
    """Carry out the first exchange among `pairs` that is valid and saves something; say if one did.

    Equal areas swap cells. Others divide their joint cells anew, each on the side where the other
    was. The second of a pair may be spare floor.

    Read:
        sizes      (labels,): cells of each block, each facility that stays, and each patch of spare floor
        pairs      (candidates, 2) of labels, the most promising first
    Written in place, if an exchange is made:
        labels     (rows, columns)
        centroids  (labels,) of CENTROID
    Scratch space:
        segments   (4 · places + 4,) of SEGMENT
        tally      (the longer side of the floor + 1,), all zero
    """
    cells, walking = constraints.cells, len(network.steps) > 0
    for pair in range(len(pairs)):
        one, other = pairs[pair, 0], pairs[pair, 1]
        here, there = centroids[one], centroids[other]
        old_here, old_there = (here.x, here.y, here.place), (there.x, there.y, there.place)
        across, down = there.x - here.x, there.y - here.y
        begin, middle, end = _write_segments(labels, one, other, segments)
        best, most = -1, NOISE
        first, last = (TAKE_OVER, TAKE_OVER) if sizes[one] == sizes[other] else (0, CUTS - 1)
        for turn in range(first, last + 2):  # the extra turn repeats the best option, to keep it
            option = turn if turn <= last else best
            if option < 0:
                break
            mine, theirs = (begin, middle), (0, begin)
            if option != TAKE_OVER:
                count = sizes[other] if option & MIRRORED else sizes[one]
                low_end, high_begin, high_end = split(segments, middle, end, end, count, option, tally)
                low, high = (end, low_end), (high_begin, high_end)
                mine, theirs = (high, low) if option & MIRRORED else (low, high)
            saving = fault = 0.0
            for block, (part_begin, part_end) in ((one, mine), (other, theirs)):
                if turn > last:
                    paint(labels, segments, part_begin, part_end, block)
                fault += assess_outline(constraints, segments, part_begin, part_end, block)[0]
                saving += _cost_of(network, centroids, block)
                set_centroid(cells, segments, part_begin, part_end, walking, centroids[block])
                saving -= _cost_of(network, centroids, block)
            if turn > last:
                return True
            if fault == 0 and saving > most and (there.x - here.x) * across + (there.y - here.y) * down <= 0:
                best, most = option, saving
            here.x, here.y, here.place = old_here
            there.x, there.y, there.place = old_there
    return False


@helper
def _cost_of(network: Network, centroids: Records, block: int) -> float:
    return link_cost(network, centroids, block, network.begins[block]) if block < len(network.onward) else 0.0


@helper
def _write_segments(labels: Ints, one: int, other: int, segments: Records) -> tuple[int, int, int]:
    """Write the segments of one label, of the other, and of both together; return where each list ends."""
    rows, columns = labels.shape
    first_end = second_end = end = signed(0)
    for this, that in ((one, one), (other, other), (one, other)):
        first_end, second_end = second_end, end
        for row in range(rows):
            start = signed(0)
            for column in range(columns + 1):
                label = labels[row, column] if column < columns else -1
                if label != this and label != that:
                    if start < column:
                        end = append_segment(segments, end, row, start, column)
                    start = column + 1
    return first_end, second_end, end
