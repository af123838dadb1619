"""An opened entry of the study log, and what can be done with it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from flp.exports.studies import words
from flp.exports.studies.charts import study_chart
from flp.exports.studies.tables import study_table
from flp.project.project import Project
from flp.study.compare import Comparison
from flp.study.log import MAX_NOTE_LENGTH, Attempt, Entry, Study
from flp.study.plan_starts import PlanComparison
from flp.study.sweep import Sweep
from flp.study.tuning import Tuned
from flp.ui.components.text import literal
from flp.ui.components.widgets import action, bound, chart
from flp.ui.session import state
from flp.ui.sharing import file_stem
from flp.ui.studies.tables import show_outcome, show_table


def show_entries(entries: Sequence[Entry]) -> None:
    if entries:
        _show_side_by_side(entries)
    state.show_messages("log")  # below the buttons that cause them


def _show_side_by_side(entries: Sequence[Entry]) -> None:
    studies = [
        entry.study for entry in entries if not isinstance(entry.study, Attempt) and not entry.is_pending
    ]
    for column, entry in zip(st.columns(len(entries), border=True), entries, strict=True):
        with column:
            _show(entry, studies)


def _show(entry: Entry, beside: Sequence[Study]) -> None:
    log, study = state.project().log, entry.study
    studied = words.problem_in_words(log, entry, state.problem())
    st.markdown(f"**{literal(words.title(entry))}** · {literal(studied)}")
    bound(
        st.text_input,
        f"Note on entry {entry.number}",
        entry.note,
        partial(_write_note, entry.number),
        key=f"note {entry.number}",
        where="log",
        max_chars=MAX_NOTE_LENGTH,
    )
    problem = log.problem_of(entry)
    if problem and not isinstance(study, Attempt) and not entry.is_pending:
        chart(study_chart(problem, study, beside), f"The costs of entry {entry.number}")
        show_outcome(words.entry_outcome(log, entry))
        show_table(study_table(problem, study), str(entry.number))
    else:
        show_outcome(words.entry_outcome(log, entry))
    st.caption(literal(f"Seed {words.seed_of(study)}; {words.all_parameters(study)}."))
    if command := words.command(entry, f"{file_stem(state.project())}.json"):
        st.code(command, language=None, wrap_lines=True)
    _buttons(entry)


def _buttons(entry: Entry) -> None:
    with st.container(horizontal=True):
        label = "Open its problem and settings" if _is_of_another_problem(entry) else "Use its settings"
        action(
            label, partial(_go_back_to, entry), "log", key=f"use {entry.number}", icon=":material/history:"
        )
        with st.popover("Remove", icon=":material/delete:", key=f"removing {entry.number}"):
            st.markdown("Undo does not bring an entry back.")
            action(f"Remove entry {entry.number}", partial(_remove, entry.number), "log")


def _write_note(number: int, note: str) -> None:
    log = state.project().log
    state.update(log=log.with_entry(replace(log.numbered(number), note=note.strip())))


def _remove(number: int) -> None:
    state.update(log=state.project().log.without(number))


def _is_of_another_problem(entry: Entry) -> bool:
    studied = state.project().log.problem_of(entry)
    present = state.problem()
    return studied is not None and studied.key not in (present.key, present.on_cells.key)


def _go_back_to(entry: Entry) -> None:
    project = state.project()
    studied = project.log.problem_of(entry)
    if studied and _is_of_another_problem(entry):
        state.open_project(_with_settings_of(entry.study, project.with_other_problem(studied)))
    else:
        state.commit(_with_settings_of(entry.study, project), f"the return to entry {entry.number}")
    state.tell("log", f"The pages now use the settings of entry {entry.number}. Undo takes that back.")


def _with_settings_of(study: Study | Attempt, project: Project) -> Project:
    """The settings under which the study's own page shows it. Of a tuning or a sweep, the best."""
    settings, studies = replace(project.settings, seed=words.seed_of(study)), project.studies
    if isinstance(study, Tuned):
        return replace(project, settings=replace(settings, links=study.winner))
    used = study.settings
    if isinstance(study, Sweep) and study.all_costs:
        used = study.cell_settings(study.best_cell)
    settings = replace(settings, links=used.links)
    if isinstance(study, PlanComparison):
        return replace(project, settings=settings, studies=replace(studies, searches=len(study.random_costs)))
    if isinstance(study, Sweep):
        studies = replace(studies, sweep=study.design)
    if isinstance(study, Comparison):
        extra_starts = tuple(start for start in study.starts if start not in ("random", "rotlinks"))
        studies = replace(studies, runs=study.settings.runs or study.runs, extra_starts=extra_starts)
    return replace(project, settings=replace(settings, anneal=used.anneal), studies=studies)
