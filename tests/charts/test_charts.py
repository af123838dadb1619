import numpy as np
import plotly.graph_objects as go
import pytest

import flp
from flp.charts import costs, distributions, flows, grids, lettering, scatter
from flp.charts.plan import plan_svg
from flp.model.owners import decode
from flp.model.settings import LinksSettings
from flp.model.words import number
from flp.starts.links import Links
from flp.study.tables import difference_table
from tests.projects import full_project
from tests.support import numbered


def plot_of(problem):
    return Links(problem).scatter(LinksSettings(), np.random.default_rng(0), 5)


CHARTS = {
    "flows": lambda p: flows.flow_heatmap(p.problem),
    "dominance": lambda p: flows.dominance_bars(1.0, {"other": 2.0}),
    "costliest": lambda p: costs.costliest_flows(p.problem, p.layout),
    "distance": lambda p: costs.flow_against_distance(p.problem, p.layout),
    "moves": lambda p: costs.saving_by_moves({1: 0, 2: 0.1}, 2),
    "scatter": lambda p: scatter.scatter_plot(p.problem, plot_of(p.problem), 0.05),
    "angles": lambda p: scatter.cost_by_angle(np.arange(3.0), np.array([3.0, 1, 2])),
    "histogram": lambda p: distributions.cost_histogram(*p.sweep.costs[:2]),
    "gains": lambda p: grids.gain_heatmap(difference_table(p.experiments), 0),
    "gain and dominance": lambda p: grids.gain_against_dominance(difference_table(p.experiments)),
    **{name: lambda p, name=name: grids.sweep_heatmap(p.sweep, name, [0], 1) for name in grids.MEASURES},
    **{name: lambda p, view=view: view(p.comparison.routines) for name, view in distributions.VIEWS.items()},
}


@pytest.mark.parametrize("name", CHARTS)
def test_each_chart_is_valid_plotly_and_escapes_names(name):
    figure = go.Figure(CHARTS[name](full_project()).to_dict())  # the app builds them without validation
    assert figure.data
    assert "<b>" not in str(figure.to_dict())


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
