"""An entry of the study log in words. `problem` is always the one that was studied."""

from flp.analysis.cost_units import travel_unit
from flp.engines.runs import METHOD_LABELS, Routine
from flp.exports.sentences import parameters_in_words
from flp.model.problem import Problem
from flp.model.settings import LinksSettings
from flp.model.words import counted, number
from flp.study.compare import Comparison
from flp.study.log import Attempt, Entry, Log, Study
from flp.study.plan_starts import PlanComparison
from flp.study.recomputing import has_changed
from flp.study.statistics import gain, margin_of, summarise, verdict
from flp.study.sweep import Sweep
from flp.study.tuning import Tuned

KINDS = {
    Comparison: "Comparison",
    PlanComparison: "Comparison on the plan",
    Sweep: "Sweep",
    Tuned: "Tuning",
    Attempt: "Setting tried",
}
PENDING = "Its runs have yet to be recomputed from their seeds."
CHANGED = "These figures differ from the sender's, whose flp or processor must be another."


def title(entry: Entry) -> str:
    return f"{entry.number}. {KINDS[type(entry.study)]}"


def problem_in_words(log: Log, entry: Entry, present: Problem) -> str:
    """Which problem was studied, and whether it is still the project's."""
    studied = log.problem_of(entry)
    if studied is None:
        return "An earlier problem, which was not kept"
    name = studied.title or "Untitled problem"
    if studied.key == present.key:
        return name
    if studied.key == present.on_cells.key:
        return f"{name}, its flows alone"
    return f"{name}, as it was then (not the present problem)"


def links_in_words(links: LinksSettings) -> str:
    return parameters_in_words({"alpha": links.alpha, "step": links.step, "buffer": links.buffer})


def seed_of(study: Study | Attempt) -> int:
    return study.seed if isinstance(study, Tuned) else study.settings.seed


def settings_in_words(study: Study | Attempt) -> str:
    """The settings that are changed most often. `all_parameters` has the rest."""
    if isinstance(study, Tuned):
        return f"Beginning at {links_in_words(study.start)}" if study.start else "α, step and buffer zone"
    if isinstance(study, Sweep):
        return _sweep_settings(study)
    links = links_in_words(study.settings.links) if study.settings.links else "the problem's parameters"
    if isinstance(study, Attempt):
        return f"{study.origin}, {counted(study.runs, 'run')} of {METHOD_LABELS[study.method]}; {links}"
    if isinstance(study, PlanComparison):
        return f"{len(study.random_costs)} searches from each start; {links}"
    return f"{study.settings.runs or study.runs:,} runs of {len(study.routines)} routines; {links}"


def _sweep_settings(sweep: Sweep) -> str:
    design = sweep.design
    ranges = " by ".join(
        f"{axis.label.lower()} {axis.written(axis.low)} to {axis.written(axis.high)}"
        for axis in (design.x, design.y)
    )
    fixed = _fixed_parameters(sweep)
    main: dict[str, object] = {name: fixed[name] for name in ("alpha", "step", "buffer") if name in fixed}
    rows, columns = sweep.shape
    cells = f"{columns} × {rows} cells of {design.runs:,} runs of {design.routine.label}"
    return f"{cells}: {ranges}; {parameters_in_words(main)}"


def _fixed_parameters(sweep: Sweep) -> dict[str, object]:
    parameters = dict(vars(sweep.settings.links))
    if sweep.design.routine.method == "anneal":
        parameters |= vars(sweep.settings.anneal)
    swept = sweep.design.x.parameter, sweep.design.y.parameter
    return {name: value for name, value in parameters.items() if name not in swept}


def all_parameters(study: Study | Attempt) -> str:
    if isinstance(study, Tuned):
        return f"the best candidate has {parameters_in_words(vars(study.winner))}"
    if isinstance(study, Sweep):
        return parameters_in_words(_fixed_parameters(study))
    parameters = dict(vars(study.settings.links)) if study.settings.links else {}
    if not isinstance(study, PlanComparison):
        parameters |= vars(study.settings.anneal)
    return parameters_in_words(parameters)


def entry_outcome(log: Log, entry: Entry) -> list[str]:
    problem = log.problem_of(entry)
    if isinstance(entry.study, Attempt):
        return [_attempt_outcome(entry.study)]
    if entry.is_pending:
        return [PENDING]
    assert problem is not None
    sentences = outcome(problem, entry.study)
    return [*sentences, CHANGED] if has_changed(entry) else sentences


def outcome(problem: Problem, study: Study) -> list[str]:
    """The headline, and then the sentences that support it."""
    match study:
        case Comparison():
            return [verdict(problem, study), *_solver_outcome(study)]
        case PlanComparison():
            return _plan_outcome(problem, study)
        case Sweep():
            return _sweep_outcome(study)
        case Tuned():
            return _tuning_outcome(problem, study)


def _solver_outcome(comparison: Comparison) -> list[str]:
    if comparison.solver is None:
        return []
    leader = min(comparison.routines, key=lambda runs: summarise(runs.costs).mean)
    return [
        f"The lowest mean cost of these routines is {summarise(leader.costs).with_margin}, "
        f"by {leader.routine.label}. "
        f"That of the default solver, which the Layout page uses, "
        f"is {summarise(comparison.solver.costs).with_margin}."
    ]


def _plan_outcome(problem: Problem, comparison: PlanComparison) -> list[str]:
    found = gain(comparison.random_costs, comparison.rotlinks_costs, as_share=problem.is_cost_of_flows)
    if found.significant:
        headline = f"On this plan, the mean cost from RotLinks starts is {found.in_words}."
    else:
        headline = (
            f"On this plan, these searches show no difference between the two starts ({found.evidence})."
        )
    random = summarise(comparison.random_costs)
    rotlinks = summarise(comparison.rotlinks_costs)
    unit = travel_unit(problem, exact=True).label
    return [
        headline,
        f"The mean cost is {random.with_margin} from random starts "
        f"and {rotlinks.with_margin} from RotLinks, in {unit}.",
    ]


def _sweep_outcome(sweep: Sweep) -> list[str]:
    cell = parameters_in_words(sweep.design.cells()[sweep.best_cell])
    in_sweep = number(summarise(sweep.costs[sweep.best_cell]).mean)
    if sweep.fresh_costs:
        fresh = f"{summarise(sweep.fresh_costs).with_margin} on {len(sweep.fresh_costs)} fresh seeds"
        return [
            f"The best cell is {cell}, with a mean cost of {fresh}.",
            f"In the sweep it had {in_sweep}, but chance flatters the best of {len(sweep.costs)} cells.",
        ]
    sentences = [
        f"The best cell is {cell}.",
        f"Its mean cost of {in_sweep} is flattered by chance, and was not rerun on fresh seeds.",
    ]
    if not sweep.is_finished:
        sentences.append(
            f"The sweep was stopped after {len(sweep.costs)} of {len(sweep.design.cells())} cells."
        )
    return sentences


def _tuning_outcome(problem: Problem, tuned: Tuned) -> list[str]:
    best = links_in_words(tuned.winner)
    paper = links_in_words(tuned.paper)
    mean = summarise(tuned.winner_costs).with_margin
    routine = Routine("rotlinks", "craft").label
    fresh = f"On {len(tuned.winner_costs)} fresh seeds, its mean cost under {routine} is {mean}."
    over_random = f"Against random starts, that is {tuned.over_random(problem).in_words}."
    if tuned.winner == tuned.paper:
        return [f"No winner: the paper's own setting did best, {paper}.", fresh, over_random]
    over_paper = f"Against the paper's {paper}, that is {tuned.over_paper(problem).in_words}."
    if tuned.has_winner:
        return [f"The winner is {best}.", fresh, over_paper, over_random]
    return [
        f"No winner: the best candidate, {best}, did not beat the paper's setting.",
        fresh,
        over_paper,
        over_random,
    ]


def _attempt_outcome(attempt: Attempt) -> str:
    mean = number(attempt.mean)
    if attempt.runs > 1:
        mean += f" ± {number(margin_of(attempt.error, attempt.runs))}"
    return f"Mean cost {mean}, best {number(attempt.best)}. Its format version kept no runs."


def command(entry: Entry, file_name: str = "project.json") -> str | None:
    """What repeats the entry, given the project file. None for an attempt, whose seeds were not kept."""
    if isinstance(entry.study, Attempt):
        return None
    return f"flp {command_name(entry.study)} {file_name} --entry {entry.number}"


def command_name(study: Study) -> str:
    return "compare" if isinstance(study, Comparison | PlanComparison) else "tune"
