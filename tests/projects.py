"""A project with something in every part, and with names that look like markup."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import flp
from flp.engines.kinds import methods_for
from flp.engines.workers import threads
from flp.model.forecast import Forecast, Stream
from flp.model.money import Money
from flp.model.settings import LinksSettings, Settings
from flp.project.project import Project, Studies
from flp.study.compare import compare, comparison_trial, ignore_progress
from flp.study.experiments import Condition, run_experiment
from flp.study.sweep import Axis, SweepDesign, empty_sweep, run_sweep
from flp.study.tuning import Tuned, confirmed

MARKUP_CHART = Path(__file__).parent / "inputs" / "tables" / "fixtures" / "chart-markup.csv"
MARKUP_NAMES = ("=1+1", "<b>Saw</b>", "![x](x.png)", "R&D *lab*", "@Assembly", '"Dock", north')
CASES = [(Stream("Now"), {"Saw": {"Mill": 200}}), (Stream("<b>Next</b>"), {"Mill": {"Pack": 100}})]
FORECAST = Forecast.of(CASES, {"Now": 1, "<b>Next</b>": 1})
ROW = flp.Problem(
    FORECAST.names,
    FORECAST.weights(),
    flp.GridFloor(("." * 9,), unit="m"),
    current={"Saw": [(0, 0)], "Mill": [(0, 4)], "Pack": [(0, 8)]},
    needs={"Saw": {"move_cost": 900}, "Mill": {"move_cost": 5000}, "Pack": {"move_cost": 100}},
    money=Money(currency="$", period="year"),
    forecast=FORECAST,
)


@cache
def full_project():
    floor = flp.GridFloor(("....", ".#=."), cell_size=2.5, unit="m", metric="walking")
    today = {name: [place] for name, place in zip(MARKUP_NAMES, floor.places[::-1], strict=True)}
    problem = replace(
        flp.load(MARKUP_CHART),
        floor=floor,
        current=today,
        pins={"=1+1": [(1, 3)]},
        title="<i>Hall</i> 7",
        notes=(),
    )
    methods, settings = methods_for(problem), Settings(seed=7, links=LinksSettings(alpha=0.45))
    studies = Studies(5, ("links",), SweepDesign(Axis.usual("alpha", 2), Axis.usual("step", 2), runs=3))
    with threads() as workers:
        comparison = compare(workers, comparison_trial(methods, studies.starts, settings, studies.runs))
        *_, sweep = run_sweep(workers, methods, empty_sweep(methods, studies.sweep, settings))
        experiments = tuple(run_experiment(workers, [Condition("chan-tansri-9", "row")], 2, 7))
        chosen = Tuned(problem.key, 7, settings.links, LinksSettings(), fresh_runs=(10, 13))
        tuned = confirmed(workers, methods, chosen, ignore_progress)
    project = Project(
        problem, settings, studies, scenarios={"<u>As built</u>": problem.current}, experiments=experiments
    )
    for study in (comparison, sweep, tuned):
        project = project.with_study(study)
    return project.with_result(flp.solve(problem, seed=7))
