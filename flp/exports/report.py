"""One HTML file that works offline and prints well. It opens with all that a decision needs."""

from importlib.resources import files
from typing import Any

import jinja2
from plotly.offline import get_plotlyjs

from flp.analysis.appraisal import appraise, reported_cost
from flp.analysis.cost_units import cost_unit
from flp.analysis.dominance import flow_dominance
from flp.analysis.fleet import has_vehicles
from flp.analysis.move_order import move_order
from flp.analysis.traffic import floor_shares
from flp.charts.distributions import distribution_boxes, distribution_heatmap
from flp.charts.plan import plan_svg
from flp.exports import report_tables, saving_sentences, saving_tables, sentences, worth_sentences
from flp.exports.coordinates import move_table
from flp.exports.marking_sheet import marking_sheet
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.wishes import WISHES
from flp.model.words import number
from flp.project.project import Project
from flp.study.compare import Comparison
from flp.study.statistics import verdict
from flp.study.stress import stress_test
from flp.study.tables import REACHED, summary_table

MOST_NAMED = 30  # of the facilities that move, on the first page
MOST_UNMET = 6  # of the wishes, likewise
MOST_FAULTS = 20


def write(project: Project, layout: Layout) -> str:
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters["number"] = number
    environment.filters["in_words"] = lambda settings: sentences.parameters_in_words(vars(settings))
    template = environment.from_string(files(__package__).joinpath("report.html").read_text(encoding="utf-8"))
    problem, result = project.problem, project.proposal_result
    return template.render(
        **_decision(project, layout),
        **(_plan_details(problem, layout) if problem.floor.is_plan else {"places": None}),
        problem=problem,
        is_grid=problem.floor.is_grid,
        dominance=flow_dominance(problem),
        result=result,
        quality=result and sentences.quality_in_words(problem, result),
        flags=result and sentences.solve_flags(result.settings),
        moves=move_table(problem, layout),
        wishes=report_tables.wish_table(problem, layout),
        wish_rule=sentences.wish_rule_in_words(problem),
        sums=saving_tables.flow_sums(problem, layout) if problem.has_flows else None,
        vehicles=saving_tables.vehicle_table(problem, layout) if has_vehicles(problem) else None,
        handling=saving_sentences.handling_in_words(problem, layout),
        scenarios=report_tables.scenario_table(problem, project.rivals(layout))
        if project.scenarios
        else None,
        cases=report_tables.case_table(problem, project.rivals(layout)),
        comparison=project.comparison and _comparison(problem, project.comparison),
    )


def _decision(project: Project, layout: Layout) -> dict[str, Any]:
    problem, result, worth = project.problem, project.proposal_result, appraise(project.problem, layout)
    names, rivals = worth.moved if worth else (), project.rivals(layout)
    plans = [_plan(problem, "Today", problem.current)] if names else []
    plans.append(_plan(problem, "Proposed" if project.layout else "Today", layout))
    stress = None
    if problem.weights.any() and (names or (worth is None and len(rivals) > 1)):
        stress = stress_test(problem, rivals, project.studies.variation, project.settings.seed)
    unmet = [wish for wish in problem.wishes(layout) if not wish.is_met]
    return {
        "headline": saving_sentences.headline_of(problem, layout),
        "rooms": sentences.rooms_in_words(problem, layout),
        "verdict": worth_sentences.horizon_verdict(problem, layout) if result else "",
        "unmet": [
            f"{each.letter}: {each.first} and {each.second} {WISHES[each.letter]}."
            for each in unmet[:MOST_UNMET]
        ],
        "unmet_count": len(unmet),
        "figures": worth_sentences.key_figures(problem, worth)
        if worth and names and problem.has_flows
        else [],
        "plans": plans,
        "moving": names[:MOST_NAMED],
        "more_moving": len(names[MOST_NAMED:]),
        "staying": [name for name in layout if name not in names]
        if len(layout) - len(names) <= MOST_NAMED
        else [],
        "parking": worth_sentences.parking_in_words(move_order(problem, layout)),
        "plainer": saving_sentences.plainer_measure_in_words(problem, layout),
        "stress": stress and worth_sentences.stress_in_words(problem, stress),
        "assumptions": worth_sentences.assumptions(problem, result.settings.max_moves if result else None),
    }


def _plan(problem: Problem, title: str, layout: Layout) -> dict[str, Any]:
    faults, wished = problem.faults(layout), problem.wishes(layout)
    met = f"meets {sum(wish.is_met for wish in wished)} of {len(wished)} wishes"
    return {
        "title": title,
        "score": met
        if wished and not problem.has_flows
        else cost_unit(problem)(reported_cost(problem, layout)),
        "svg": plan_svg(problem, layout, marked=problem.moved(layout), faults=faults),
        "faults": [fault.sentence for fault in faults[:MOST_FAULTS]],
        "fault_count": len(faults),
    }


def _plan_details(problem: Problem, layout: Layout) -> dict[str, Any]:
    return {
        "places": report_tables.place_figures(problem, layout),
        "shares": ", ".join(
            f"{use} {share:.0%}" for use, share in floor_shares(problem, layout).items() if share >= 0.005
        ),
        "aisles": report_tables.aisle_table(problem, layout),
        "stretches": report_tables.stretch_table(problem, layout),
        "sheet": marking_sheet(problem, layout),
        "remarks": [remark.sentence for remark in problem.floor.remarks(problem, layout)],
    }


def _comparison(problem: Problem, comparison: Comparison) -> dict[str, object]:
    table = summary_table(comparison)
    table[REACHED] = table[REACHED].map("{:.0%}".format)
    charts = [chart(comparison.routines) for chart in (distribution_heatmap, distribution_boxes)]
    for chart in charts:
        chart.layout.template = {}  # Streamlit's own holds placeholder colours
    return {
        "verdict": verdict(problem, comparison),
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
