"""The chart that sums up an entry of the study log."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from flp.analysis.cost_units import travel_unit
from flp.charts.grids import sweep_heatmap
from flp.charts.studies import Series, cost_boxes
from flp.charts.style import ACCENT, START_COLOURS
from flp.exports.studies.tables import labelled_costs
from flp.model.problem import Problem
from flp.study.compare import Comparison
from flp.study.log import Study
from flp.study.sweep import Sweep
from flp.study.tables import SOLVER_LABEL

MARGIN = 0.03  # of a shared axis, at each end, which keeps the outermost points whole


def study_chart(problem: Problem, study: Study, beside: Sequence[Study] = ()) -> go.Figure:
    """It shares its scale with those of the studies `beside` it that are of its problem and kind of chart."""
    alike = [
        other
        for other in (study, *beside)
        if other.problem_key == study.problem_key and isinstance(other, Sweep) == isinstance(study, Sweep)
    ]
    if isinstance(study, Sweep):
        chart = sweep_heatmap(study, "mean", study.like_the_best())
        means = [np.mean(cell) for other in alike if isinstance(other, Sweep) for cell in other.costs]
        chart.data[0].update(zmin=float(min(means)), zmax=float(max(means)))
        return chart

    chart = cost_boxes(_series(study), travel_unit(problem, exact=True).label)
    costs = [cost for other in alike for cost in other.all_costs]
    margin = MARGIN * (max(costs) - min(costs)) or 1
    chart.layout.xaxis.range = [min(costs) - margin, max(costs) + margin]
    return chart


def _series(study: Study) -> list[Series]:
    assert not isinstance(study, Sweep)
    if not isinstance(study, Comparison):
        return [
            Series(label, START_COLOURS["random" if label == "Random" else "rotlinks"], costs)
            for label, costs in labelled_costs(study).items()
        ]
    series = [Series(runs.routine.label, START_COLOURS[runs.start], runs.costs) for runs in study.routines]
    if study.solver:
        series.append(Series(SOLVER_LABEL, ACCENT, study.solver.costs))
    return series
