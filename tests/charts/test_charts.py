"""Each chart's data against figures worked out by hand, or against the runs that it shows."""

import base64
import itertools
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest

import flp
from flp.analysis.appraisal import appraise
from flp.charts import costs, distributions, flows, grids, lettering, savings, scatter
from flp.charts.plan import plan_svg
from flp.charts.style import ACCENT, MUTED
from flp.model.money import Money
from flp.model.owners import decode
from flp.model.settings import LinksSettings, Settings
from flp.model.words import number
from flp.starts.links import Links
from flp.study.compare import RoutineRuns
from flp.study.stress import Stress
from flp.study.sweep import Axis, Sweep, SweepDesign
from flp.study.tables import difference_table
from tests.projects import full_project
from tests.support import numbered

# F0 sends 5 to F1, F1 sends 2 to F2, and F2 sends 3 to F0, in a row of three cells.
TODAY = {"F0": ((0, 0),), "F1": ((0, 2),), "F2": ((0, 1),)}
PROPOSAL = {"F0": ((0, 0),), "F1": ((0, 1),), "F2": ((0, 2),)}
TRIANGLE = numbered([[0, 5, 0], [0, 0, 2], [3, 0, 0]], flp.GridFloor(("...",)), current=TODAY)
ROUTINES = (
    RoutineRuns("random", "craft", (12.0,) * 10 + (14.0,) * 9 + (1000.0,), 0, {}),
    RoutineRuns("rotlinks", "craft", (10.0,) * 15 + (12.0,) * 5, 0, {}),
)


def checked(figure):
    """The app builds its figures without Plotly's validation."""
    go.Figure(figure.to_dict())
    return figure


def plot_of(problem):
    return Links(problem).scatter(LinksSettings(), np.random.default_rng(0), 5)


def points_of(trace):
    return np.column_stack(
        [np.frombuffer(base64.b64decode(each["bdata"]), "<f4") for each in (trace.x, trace.y)]
    )


@pytest.mark.parametrize(
    "chart",
    [
        lambda p: flows.flow_heatmap(p.problem),
        lambda p: costs.distance_intensity(p.problem, p.layout),
        lambda p: scatter.scatter_plot(p.problem, plot_of(p.problem), 0.05),
    ],
)
def test_names_stay_text(chart):
    text = str(checked(chart(full_project())).to_dict())
    assert "&lt;b&gt;Saw" in text
    assert "<b>" not in text


def test_flows_run_from_a_row_to_a_column():
    [cells] = checked(flows.flow_heatmap(TRIANGLE)).data
    assert [list(row) for row in cells.z] == [[None, 5, None], [None, None, 2], [3, None, None]]
    assert list(cells.x) == list(cells.y) == ["F0", "F1", "F2"]


def test_dominance_is_ranked_among_the_published():
    [bars] = checked(flows.dominance_bars(1.5, {"high": 2.0, "low": 1.0})).data
    assert list(zip(bars.y, bars.x, strict=True)) == [("low", 1), ("This problem", 1.5), ("high", 2)]
    assert list(bars.marker.color) == [MUTED, ACCENT, MUTED]


def test_each_flow_is_plotted_at_its_distance():
    figure = checked(costs.distance_intensity(TRIANGLE, PROPOSAL))
    assert {trace.name: set(zip(trace.text, trace.x, trace.y, strict=True)) for trace in figure.data[1:]} == {
        "Today": {("F0 → F1", 2, 5), ("F1 → F2", 1, 2), ("F2 → F0", 1, 3)},
        "Proposal": {("F0 → F1", 1, 5), ("F1 → F2", 1, 2), ("F2 → F0", 2, 3)},
    }


def test_the_chosen_number_of_moves_stands_out():
    problem = replace(TRIANGLE, money=Money(rate=10), needs={"F1": {"move_cost": 7}})
    plans = {1: appraise(problem, problem.current), 2: appraise(problem, PROPOSAL)}
    [bars] = checked(savings.saving_by_moves(problem, plans, plans[2])).data
    assert (list(bars.x), list(bars.y), list(bars.marker.color)) == ([1, 2], [0, 20], [MUTED, ACCENT])
    [points] = checked(savings.saving_by_outlay(problem, list(plans.values()), plans[1])).data
    assert (list(points.x), list(points.y), list(points.marker.color)) == ([0, 7], [0, 20], [ACCENT, MUTED])


def test_each_layouts_savings_are_binned_in_money():
    stress = Stress(("near", "far"), np.array([[1.0, 1, 1, 2], [9, 9, 9, 9]]), np.zeros(2), 0.1, 0, True)
    [cells] = checked(savings.savings_heatmap(replace(TRIANGLE, money=Money(rate=10)), stress)).data
    middles, shares = (cells.x[1:] + cells.x[:-1]) / 2, np.nan_to_num(cells.z)
    assert shares.sum(axis=1).tolist() == [1, 1]
    assert shares @ middles == pytest.approx([12.5, 90], abs=np.diff(cells.x).max())


def test_the_scatter_plot_opens_on_the_last_step_and_plays_them_all():
    plot = plot_of(TRIANGLE)
    figure = checked(scatter.scatter_plot(TRIANGLE, plot, 0.05))
    _, circles, links, objects = map(points_of, figure.data)
    assert objects == pytest.approx(plot.points)
    assert np.linalg.norm(circles[:17] - plot.points[0], axis=1) == pytest.approx(0.05, abs=1e-6)
    assert links.reshape(3, 3, 2)[:, :2] == pytest.approx(
        plot.points[[[0, 1], [0, 2], [1, 2]]]
    )  # heaviest first
    frames = go.Figure(figure.to_dict()).frames
    assert np.array([points_of(frame.data[-1]) for frame in frames]) == pytest.approx(
        plot.path[: len(frames)]
    )
    assert frames[-1].name == f"Step {plot.frame_steps[-1]:,}"


@pytest.mark.parametrize(("spread", "least_shown"), [(400, 28), (120, 8), (0, 1)])
def test_labels_cover_neither_one_another_nor_a_marker(spread, least_shown):
    pixels, labels = np.random.default_rng(0).random((30, 2)) * spread, [f"Mill {k}" for k in range(30)]
    boxes = []
    for (x, y), label, side in zip(pixels, labels, scatter.label_sides(pixels, labels), strict=True):
        if side:
            width, (down, across) = 11 * lettering.width_of(label), side.split()
            left = {"left": x - 6 - width, "center": x - width / 2, "right": x + 6}[across]
            top = {"top": y - 6 - 11, "middle": y - 5.5, "bottom": y + 6}[down]
            boxes.append((left, top, left + width, top + 11))
    assert len(boxes) >= least_shown
    markers = [(x - 4, y - 4, x + 4, y + 4) for x, y in pixels]
    for a, b in [*itertools.combinations(boxes, 2), *itertools.product(boxes, markers)]:
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_the_unturned_and_the_cheapest_rotation_are_marked():
    figure = checked(scatter.cost_by_angle(np.array([0.0, 5, 10]), np.array([3.0, 1, 2])))
    marked = [(list(trace.x), list(trace.y)) for trace in figure.data]
    assert marked == [([0, 5, 10], [3, 1, 2]), ([0], [3]), ([5], [1])]


def test_the_heatmap_gathers_outliers_and_marks_the_means_and_the_best_known():
    figure = checked(distributions.distribution_heatmap(ROUTINES, best_known=9))
    cells, means = figure.data
    middles = (np.array(cells.x[1:]) + cells.x[:-1]) / 2
    filled = [{x: z for x, z in zip(middles, row, strict=True) if z > 0} for row in cells.z]
    assert filled[0][12] == 0.5
    assert filled[0][14] == 0.45
    assert filled[1] == {10: 0.75, 12: 0.25}
    assert (cells.z[0][-1], cells.text[0][-1][:5]) == (0.05, "above")
    assert cells.x[-1] < 100
    assert dict(zip(means.y, means.x, strict=True)) == {"Random + CRAFT": 62.3, "RotLinks + CRAFT": 10.5}
    assert (figure.layout.shapes[0].x0, figure.layout.shapes[0].name) == (9, "Best known, 9")


def test_boxes_and_curves_hold_every_run():
    boxes = checked(distributions.distribution_boxes(ROUTINES))
    assert [tuple(box.x) for box in boxes.data] == [runs.costs for runs in ROUTINES]
    assert boxes.layout.shapes[0].name == "Lowest of these runs, 10"
    curve = checked(distributions.distribution_curves(ROUTINES)).data[1]
    assert dict(zip(curve.x, curve.y, strict=True)) == {10: 0.75, 12: 1}


def test_a_cells_histogram_shares_its_bins_with_the_best_cells():
    own, best = checked(distributions.cost_histogram([2, 3, 3, 3], [1, 1, 2, 2])).data
    assert list(own.x) == list(best.x) == [1, 2, 3]
    assert (list(own.y), list(best.y)) == ([0, 0.25, 0.75], [0.5, 0.5, 0])


@pytest.mark.parametrize(
    ("measure", "rows"),
    [
        ("mean", [[2, 4, 6], [1, np.nan, np.nan]]),
        ("best", [[1, 4, 5], [1, np.nan, np.nan]]),
        ("spread", [[2**0.5, 0, 2**0.5], [0, np.nan, np.nan]]),
        ("share", [[0.5, 0, 0], [1, np.nan, np.nan]]),
    ],
)
def test_a_sweep_fills_in_row_by_row(measure, rows):
    design = SweepDesign(Axis("alpha", 0.1, 0.3, 3), Axis("buffer", 0, 0.1, 2), runs=2)
    sweep = Sweep("", design, Settings(), ((1, 3), (4, 4), (5, 7), (1, 1)))
    figure = checked(grids.sweep_heatmap(sweep, measure, marked=[3], picked=2))
    cells, marks, overlay = figure.data
    np.testing.assert_allclose(cells.z, rows)
    assert (list(marks.x), list(marks.y)) == ([0], [1])
    assert overlay.text[3] == f"Alpha 0.1, buffer zone 10%<br>{'100%' if measure == 'share' else rows[1][0]}"
    assert (figure.layout.shapes[0].x0, figure.layout.shapes[0].y0) == (1.5, -0.5)


def test_the_gain_charts_show_each_starts_saving_over_random():
    [result] = experiments = full_project().experiments
    means = {runs.routine: np.mean(runs.costs) for runs in result.comparison.routines}
    gains = {
        key.label: 1 - mean / means["random", key.method]
        for key, mean in means.items()
        if key.start != "random"
    }
    table = difference_table(experiments)
    heatmap = checked(grids.gain_heatmap(table, 0))
    columns = [label.replace("<br>", " ") for label in heatmap.layout.xaxis.ticktext]
    assert dict(zip(columns, heatmap.data[0].z[0], strict=True)) == pytest.approx(gains)
    points = checked(grids.gain_against_dominance(table)).data
    assert {trace.name: trace.y[0] for trace in points} == pytest.approx(gains)
    assert [trace.x[0] for trace in points] == pytest.approx([1.9] * 4, abs=0.05)  # the paper's section 4.2.1


def test_the_costliest_flows_add_up_to_the_cost():
    project = full_project()
    found = [flow.cost for flow in costs.flows_by_cost(project.problem, project.layout)]
    assert found == sorted(found, reverse=True)
    assert sum(found) == project.result.cost


def test_a_large_flow_heatmap_keeps_the_total():
    problem = numbered(np.ones((450, 450)), flp.GridFloor.rectangle(20, 23))
    assert np.sum(flows.flow_heatmap(problem).data[0].z) == 450**2


@pytest.mark.parametrize(
    "samples", [[[60, 62, 62], [64, 300, 302]], [[1.5, 1.5], [1.5, 1.5]], [[0, 0]], [[-0.1, 0.7]]]
)
def test_bins_hold_every_run(samples):
    assert distributions.shares(samples)[1].sum(axis=1) == pytest.approx(1)


def test_a_pin_is_drawn_only_on_its_own_facility():
    problem = numbered(np.ones((2, 2)), flp.GridFloor(("..",)), pins={"F0": [(0, 0)]})
    layouts = {"F0": ((0, 0),), "F1": ((0, 1),)}, {"F0": ((0, 1),), "F1": ((0, 0),)}
    assert [plan_svg(problem, layout).count('class="pin"') for layout in layouts] == [1, 0]


def test_a_chain_of_equal_links_is_drawn_whole():
    problem = flp.load("line-64")
    assert plan_svg(problem, decode(problem, np.arange(64))).count(" – ") == 63


def test_an_outline_has_only_the_corners():
    problem = numbered(
        np.zeros((1, 1)), flp.GridFloor.rectangle(2, 2, cell_size=2, origin=(10, 20)), areas={"F0": 12}
    )
    [[ring]] = (shape.rings for shape in problem.scene({"F0": ((0, 0), (0, 1), (1, 0))}).facilities)
    assert sorted(ring) == [(10, 20), (10, 24), (12, 20), (12, 22), (14, 22), (14, 24)]


@pytest.mark.parametrize("name", ["Saw", "Finished goods store", "W" * 60, "仓库" * 10])
def test_a_name_fits_its_box(name):
    lines, size = lettering.fit(name, 60, 30, 14, 8)
    assert max(map(lettering.width_of, lines)) * size <= 60.001
    assert len(lines) * size <= 30


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (100, "100"), (2833.5, "2,833.5"), (0.00123, "0.00123"), (-1e6, "-1,000,000")],
)
def test_numbers(value, text):
    assert number(value) == text
