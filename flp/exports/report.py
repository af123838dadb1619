"""One HTML file that works offline and prints well."""

from importlib.resources import files

import jinja2
import pandas as pd
from plotly.offline import get_plotlyjs

from flp.charts.costs import flows_by_cost
from flp.charts.distributions import distribution_boxes, distribution_heatmap
from flp.charts.plan import plan_svg
from flp.exports import sentences
from flp.exports.coordinates import move_table
from flp.model.dominance import flow_dominance
from flp.model.layout import Layout
from flp.model.likeness import moved
from flp.model.words import number
from flp.project.project import Project
from flp.study.compare import Comparison
from flp.study.statistics import verdict
from flp.study.tables import summary_table

COSTLIEST = 10


def write(project: Project, layout: Layout) -> str:
    problem, result = project.problem, project.proposal_result
    plans = [("Proposed" if project.layout else "Today", problem.cost(layout), plan_svg(problem, layout))]
    if project.layout and problem.current_cost is not None:
        proposed = plan_svg(problem, layout, marked=moved(problem, layout))
        plans = [
            ("Today", problem.current_cost, plan_svg(problem, problem.current)),
            ("Proposed", plans[0][1], proposed),
        ]
    flows = [
        (f.source, f.target, number(f.weight), number(f.distance), number(f.cost))
        for f in flows_by_cost(problem, layout, COSTLIEST)
    ]
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters["number"] = number
    environment.filters["in_words"] = lambda settings: sentences.parameters_in_words(vars(settings))
    return environment.from_string(
        files(__package__).joinpath("report.html").read_text(encoding="utf-8")
    ).render(
        problem=problem,
        floor=problem.floor_in_words,
        dominance=flow_dominance(problem),
        headline=sentences.layout_in_words(problem, layout),
        result=result,
        quality=result and sentences.quality_in_words(result),
        flags=result and sentences.solve_flags(result.settings),
        plans=plans,
        moves=move_table(problem, layout),
        flows=pd.DataFrame(flows, columns=["From", "To", "Flow", "Distance", "Cost"]),
        scenarios=pd.DataFrame(
            [(name, number(problem.cost(each))) for name, each in project.scenarios.items()],
            columns=["Scenario", "Cost"],
        ),
        comparison=project.comparison and _comparison(project.comparison),
    )


def _comparison(comparison: Comparison) -> dict[str, object]:
    table = summary_table(comparison)
    table["Reached the best"] = table["Reached the best"].map("{:.0%}".format)
    charts = [chart(comparison.routines) for chart in (distribution_heatmap, distribution_boxes)]
    for chart in charts:
        chart.layout.template = {}  # Streamlit's own holds placeholder colours
    return {
        "verdict": verdict(comparison),
        "table": table.map(lambda cell: cell if isinstance(cell, str) else number(cell)),
        "settings": comparison.settings,
        "script": get_plotlyjs(),
        "charts": [
            chart.to_html(
                full_html=False, include_plotlyjs=False, default_width="680px", config={"displaylogo": False}
            )
            for chart in charts
        ],
    }
