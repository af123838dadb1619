import numba
import numpy as np
import pytest
from scipy import ndimage

from flp.model.grid.block_rules import block_faults
from flp.model.settings import ShapeRule
from flp.search.cells.chain import base_work
from flp.search.cells.choice import representations
from flp.search.cells.instance import Instance
from flp.search.cells.objective import flow_objective
from flp.search.cells.outline import assess_outline
from flp.search.cells.segments import LATE_STEP, SEGMENT, VERTICAL, segments_of, split


@numba.njit
def call(function, *arguments):
    """Helpers have no entry from Python."""
    return function(*arguments)


def cells_of(segments):
    return [(each["row"], column) for each in segments for column in range(each["start"], each["stop"])]


@pytest.mark.parametrize("cut", [0, LATE_STEP, VERTICAL, VERTICAL | LATE_STEP])
def test_split_takes_the_first_cells_in_the_order_of_the_cut(cut):
    rng, tally = np.random.default_rng(cut), np.zeros(8, np.int64)
    sign = -1 if cut & LATE_STEP else 1
    for _ in range(200):
        region = segments_of(rng.random((6, 7)) < 0.7)
        cells = cells_of(region)
        cells.sort(
            key=lambda cell: (cell[1], sign * cell[0]) if cut & VERTICAL else (cell[0], sign * cell[1])
        )
        count, end = int(rng.integers(len(cells) + 2)), len(region)
        segments = np.concatenate([region, np.zeros(2 * end + 2, SEGMENT)])
        low_end, high_begin, high_end = call(split, segments, 0, end, end, count, cut, tally)
        assert cells_of(segments[end:low_end]) == sorted(cells[:count])
        assert cells_of(segments[high_begin:high_end]) == sorted(cells[count:])


@pytest.mark.parametrize("shape", [ShapeRule(), ShapeRule(limit=2.5), ShapeRule(rectangles=True)])
def test_kernel_and_plain_check_agree_on_random_shapes(drawn, shape):
    rng, verdicts = np.random.default_rng(0), set()
    for _ in range(250):
        mask = np.zeros((7, 7), bool)
        for row, column, height, width in rng.integers((0, 0, 1, 1), 5, (rng.integers(1, 5), 4)):
            mask[row : row + height, column : column + width] = True
        if rng.random() < 0.5 and (inside := np.argwhere(ndimage.binary_erosion(mask))).size:
            mask[tuple(rng.choice(inside))] = False
        problem, owners = drawn(" ".join(map("".join, np.where(mask, "A", "."))), shape=shape)
        segments = segments_of(mask)
        fault, _ = call(assess_outline, Instance.whole(problem).constraints, segments, 0, len(segments), 0)
        assert (fault == 0) == (not block_faults(problem, owners)), mask.astype(int)
        verdicts.add(fault == 0)
    assert verdicts == {True, False}


@pytest.mark.parametrize("seed", range(10))
def test_scores_kept_move_by_move_match_the_cost(random_problem, checked_cost, seed):
    problem, rng = random_problem(seed), np.random.default_rng(seed)
    instance = Instance.whole(problem)
    objective, moving = flow_objective(instance), np.isin(np.arange(len(problem.names)), instance.movers)
    # The objective's unit: the links that involve a mover, over a typical side, for each block.
    unit = (
        np.abs(np.triu(problem.links * (moving | moving[:, None]))).sum()
        * instance.side
        / len(instance.movers)
    )
    checked = 0
    for representation in representations(instance):
        chain = representation.chain(representation.construct(instance.scattered(rng), rng), objective, rng)
        chain.state["outline_price"] = 0
        if chain.run(representation.cooling, 0.3 * base_work(len(instance.movers))).is_valid:
            cost = checked_cost(problem, chain.owners())
            assert chain.score * unit * problem.floor.cell_size == pytest.approx(cost)
            checked += 1
    assert checked
