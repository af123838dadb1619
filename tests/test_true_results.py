"""No false money and no false refusal, mostly on an L-shaped plant in feet that breaks rules today."""

import math
import re
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import flp
from benchmarks.checking import Check, new_breaches
from flp.analysis.appraisal import appraise
from flp.analysis.cost_units import periods
from flp.editing.travel_edits import usual_aisle_width, with_travel
from flp.exports.sentences import layout_in_words, quality_in_words
from flp.exports.worth_sentences import key_figures
from flp.model.money import Money
from flp.starts.plots import Plots
from tests.search.fronts.test_plants import shop
from tests.solving import frontier, solved

FIXTURES = Path(__file__).parent / "fixtures"
PLANT_FILE = FIXTURES / "version-2-project.json"


@pytest.fixture(scope="module")
def plant():
    return flp.load(PLANT_FILE)


@pytest.fixture(scope="module")
def rated():
    return flp.load(PLANT_FILE, FIXTURES / "hot-work-ratings.csv")


@pytest.fixture(scope="module")
def rated_result(rated):
    return solved(rated, runs=2)


def figures_in(words):
    return [float(each.replace(",", "")) for each in re.findall(r"\d[\d,]*(?:\.\d+)?", words)]


def test_ratings_are_never_money(plant, rated, rated_result):
    assert rated.weights.min() < 0
    with_ratings = rated_result.appraisal
    of_flows = appraise(plant, rated_result.layout)
    for figure in ("cost", "today", "share", "payback"):
        assert getattr(with_ratings, figure) == pytest.approx(getattr(of_flows, figure))
    assert with_ratings.cost == pytest.approx(Check(plant, rated_result.layout).cost())
    assert layout_in_words(plant, rated_result.layout) in layout_in_words(rated, rated_result.layout)


def test_no_percentage_is_taken_of_a_cost_that_holds_ratings(rated, rated_result):
    assert len(set(rated_result.costs)) == 2
    assert "%" not in quality_in_words(rated, rated_result)


def test_a_horizon_does_not_make_the_plant_unsolvable(plant):
    assert solved(plant, horizon=3).appraisal.gain is not None


def test_a_failed_search_names_no_shortage():
    """There is room for all, but no two places are so far apart."""
    with pytest.raises(flp.InputError, match="No valid plan was found") as refusal:
        flp.solve(shop(gaps=[{"first": "Saw", "second": "Mill", "least": 40}]), runs=1, workers=1)
    assert "short" not in str(refusal.value)


def test_faults_that_a_limit_cannot_mend_stand_and_are_listed(plant):
    result = flp.solve(plant, max_moves=1, runs=1, workers=1)
    assert len(result.moved) == 1
    assert new_breaches(plant, result.layout) == []
    standing = [note for note in result.notes if note.startswith("Not mended")]
    assert len(standing) == len(Check(plant, result.layout).breaches()) > 0


def test_plans_are_offered_from_one_move_upwards(plant):
    options = frontier(plant, 2)
    assert list(options) == [1, 2]
    assert not any(new_breaches(plant, option.layout) for option in options.values())


def test_a_search_that_is_cut_short_does_not_claim_to_have_tried_its_limit(plant):
    cancel = threading.Event()

    def cancel_at_the_first_plan(cost, _):
        if math.isfinite(cost):
            cancel.set()

    result = flp.solve(plant, max_moves=10, workers=1, cancel=cancel, progress=cancel_at_the_first_plan)
    assert new_breaches(plant, result.layout) == []
    assert len(result.moved) < 10
    assert "A longer search may find a use for more" in result.notes[-1]


@pytest.mark.parametrize(
    ("years", "words"), [(1, "1 year"), (1.02, "13 months"), (0.01, "1 month"), (2.51, "2.6 years")]
)
def test_payback_is_rounded_up(years, words):
    assert periods(Money(period="year"), years) == words


@pytest.mark.parametrize("rate", [0.0123, 0.37, 29.3])
def test_figures_that_stand_together_add_up(plant, rated_result, rate):
    problem = replace(plant, money=replace(plant.money, rate=rate, horizon=3))
    layout = rated_result.layout
    cost, _, today, *_ = figures_in(layout_in_words(problem, layout))
    shown = dict(key_figures(problem, appraise(problem, layout), signed=True))
    [saving] = figures_in(shown["Saving"])
    [outlay] = figures_in(shown["Outlay"])
    [gain] = figures_in(shown["Gain over 3 years"])
    assert saving == pytest.approx(today - cost)
    assert gain == pytest.approx(abs(3 * saving - outlay))


@pytest.mark.parametrize("metric", ["aisles", "travel"])
def test_a_start_is_followed_where_aisles_are_laid(metric, monkeypatch):
    """Both searches draw the same random numbers, so only the plot can make them differ."""
    problem = flp.load("shop", aisle_width=3, metric=metric)
    plot = Plots(problem).spectral
    layouts = []
    for points in (plot, np.roll(plot, 3, axis=0)):
        monkeypatch.setattr(Plots, "spectral", points)
        layouts.append(solved(problem, start="spectral").layout)
    assert layouts[0] != layouts[1]


def test_a_copy_of_a_layout_keeps_its_laid_aisles_and_its_rotations():
    problem = shop("laid")
    result = solved(problem)
    assert result.layout.aisles
    assert problem.cost(dict(result.layout)) == result.cost
    with pytest.warns(UserWarning) as warnings:
        problem.cost({name: list(places) for name, places in result.layout.items()})
    assert [str(each.message).count("flp.Layout(places") for each in warnings] == [1, 1]


def test_rotate_is_refused_as_a_word():
    with pytest.raises(flp.InputError, match="“rotate” of “Saw” must be True or False, not “no”"):
        shop(needs={"Saw": {"rotate": "no"}})


def test_a_job_in_feet_shows_no_metres(plant):
    driven = with_travel(plant).problem
    sentences = [fault.sentence for each in (plant, driven) for fault in each.faults(each.current)]
    sentences += [remark.sentence for remark in plant.floor.remarks(plant, plant.current)]
    sentences += [plant.floor_in_words, layout_in_words(plant, plant.current), *with_travel(plant).notes]
    text = " ".join(sentences)
    assert re.search(r"\d ft", text)
    assert not re.search(r"\d k?m\b", text)
    assert usual_aisle_width(plant) == round(usual_aisle_width(plant))
