"""The tab that shows what each number of moves, and each outlay, can save."""

from collections.abc import Sequence
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from flp.analysis.horizons import has_move_costs
from flp.charts.savings import saving_by_moves, saving_by_outlay
from flp.engines.few_moves import Option, best_by_limit, best_by_outlay, options_of, search_few_moves
from flp.engines.workers import Workers
from flp.exports.sentences import layout_in_words
from flp.exports.worth_sentences import worth_in_words
from flp.model.layout import Layout
from flp.model.words import listed
from flp.ui.components.plan import faults_of, list_faults, show_plan
from flp.ui.components.text import literal
from flp.ui.components.widgets import action, bound, chart, follow, start_stages
from flp.ui.layout.adjusting import choose
from flp.ui.layout.ideal import known_ideal
from flp.ui.layout.proposal import NEEDS_TODAY
from flp.ui.session import state
from flp.ui.session.jobs import Job

MAX_MOVES, FIRST_SHOWN = 100, 4
CHOICE = "few moves choice"  # the limit on the slider, and the appraisal of a plan that was chosen by outlay


def few_moves(proposal: Layout) -> None:
    problem, result = state.problem(), state.project().result
    if problem.current_cost is None:
        st.markdown(NEEDS_TODAY)
        return
    if follow(job := _moves_job()) or job.error:
        return
    if job.cancel.is_set():
        action(
            "Cancelled, so these savings may be too low. Run again", partial(state.visit().jobs.drop, "moves")
        )
    # The proposal and the solver's best are hard to beat where nearly everything may move.
    layouts = list(job.value or ())
    if not faults_of(problem, proposal, "proposal"):
        layouts.append(proposal)
    if result:
        layouts.append(result.layout)
    if ideal := known_ideal():
        layouts.append(ideal)
    options = state.memo("few moves", (problem, layouts), lambda: options_of(problem, layouts))
    if not (best := best_by_limit(options, min(len(problem.facilities), MAX_MOVES))):
        st.markdown(f"No layout is known that moves at most {MAX_MOVES} facilities.")
    elif not any(each.worth.moved for each in best.values()):
        st.markdown("No move was found that saves anything over today's layout.")
    else:
        _choose_among(best, best_by_outlay(options) if has_move_costs(problem) else [])


def _choose_among(best: dict[int, Option], cheapest: Sequence[Option]) -> None:
    problem = state.problem()
    wanted, worth = st.session_state.get(CHOICE, (FIRST_SHOWN, None))
    limit = min(best, key=lambda each: abs(each - wanted))
    chosen = next((each for each in cheapest if each.worth == worth), best[limit])
    left, right = st.columns([1, 2])
    with left:
        if len(best) > 1:
            bound(
                st.slider,
                "Move at most",
                limit,
                _set_choice,
                key="few",
                min_value=min(best),
                max_value=max(best),
            )
        st.caption("Click a bar or a point to see its plan." if cheapest else "Click a bar to see its plan.")
        by_moves = saving_by_moves(problem, {k: each.worth for k, each in best.items()}, chosen.worth)
        _clickable(by_moves, "Saving by facilities moved", [(k, None) for k in best])
        if cheapest:
            by_outlay = saving_by_outlay(problem, [each.worth for each in cheapest], chosen.worth)
            _clickable(
                by_outlay, "Saving by outlay", [(len(each.worth.moved), each.worth) for each in cheapest]
            )
    with right:
        layout, moving = chosen.layout, chosen.worth.moved
        names = f"To move: {listed(moving, 8)}." if moving else ""
        st.markdown(literal(f"{layout_in_words(problem, layout)} {worth_in_words(problem, layout)} {names}"))
        show_plan(problem, layout, "few moves", marked=moving, faults=chosen.faults)
        if chosen.faults:
            st.caption(
                "So few moves cannot mend all of today's faults. These stand, among facilities that stay:"
            )
            list_faults(chosen.faults)
        action("Use as proposal", partial(choose, layout, "choosing the few moves"))


def _set_choice(limit: int, worth: object = None) -> None:
    st.session_state[CHOICE] = limit, worth


def _clickable(figure: go.Figure, name: str, choices: Sequence[tuple[int, object]]) -> None:
    def clicked() -> None:
        points = st.session_state[name].selection.points
        if points and points[0]["point_index"] < len(choices):
            _set_choice(*choices[points[0]["point_index"]])

    chart(figure, name, on_select=clicked, selection_mode="points")


def _moves_job() -> Job:
    problem = state.problem()
    seed, jobs = state.project().settings.seed, state.visit().jobs

    def work(job: Job, workers: Workers) -> None:
        job.status = "Trying each number of moves…"
        limit = min(len(problem.facilities), MAX_MOVES)
        for layouts, most in search_few_moves(workers, problem, limit, seed):
            job.value, job.share = layouts, most / limit

    key = problem.key, problem.current, problem.needs, seed
    return jobs.current("moves", key) or jobs.start(
        "moves", Job(key, problem.key), work, start_stages("moves")
    )
