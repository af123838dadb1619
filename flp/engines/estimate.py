"""How long runs will take, told before they start: a model of each stage's work, good to about twice."""

import os
from collections.abc import Sequence

from flp.engines.runs import Routine
from flp.model.errors import InputError
from flp.model.owners import places_of
from flp.model.problem import Problem
from flp.model.settings import AnnealSettings, LinksSettings

NANOSECOND = 1e-9
OVERHEAD = 3e5  # nanoseconds of Python for each run
LIMIT_VARIABLE = "FLP_MAX_STUDY_SECONDS"


def seconds_per_run(
    problem: Problem, routines: Sequence[Routine], links: LinksSettings, anneal: AnnealSettings
) -> float:
    """One run of all the routines, on one core.

    The terms count each kernel's inner steps; the factors are nanoseconds, fitted to benchmarks/studies.py.
    """
    count = len(problem.names)
    places = len(places_of(problem).places)
    pairs = problem.link_count
    trials = anneal.temperatures * anneal.trials * count
    if problem.has_blocks:
        snap = exact_snap = 5e5 + 130 * count * places
        method = {"craft": 1.5e6 + 350 * count * places, "anneal": 200 * count * trials}
    else:
        snap, exact_snap = 2 * count * places + 5 * pairs + 3e3, 60 * count * places
        update = 0.4 * places * min(count, 4 * pairs / count + 2) + 2 * count
        method = {"craft": count**1.2 * (count * places + update), "anneal": trials * (14 + update / 20)}
    rotations, chosen = 360 / links.angle, exact_snap if links.snapping == "optimal" else snap
    start = {
        "random": snap,
        "links": chosen,
        "rotlinks": rotations * chosen,
        "spectral": rotations * exact_snap,
    }
    starts = {routine.start for routine in routines}
    scatter = links.max_steps * (10 * count + 4 * pairs) if starts & {"links", "rotlinks"} else 0
    searches = sum(OVERHEAD + method[routine.method] for routine in routines)
    return NANOSECOND * (scatter + sum(start[name] for name in starts) + searches)


def longest_study() -> float:
    return positive_setting(LIMIT_VARIABLE, 3600)


def positive_setting(variable: str, default: float) -> float:
    """A limit that the host may set in the environment."""
    text = os.environ.get(variable, "").strip() or default
    try:
        if 0 < (value := float(text)) < float("inf"):
            return value
    except ValueError:
        pass
    raise InputError(f"The environment variable {variable} must be a positive number, not “{text}”.")


def check_affordable(core_seconds: float, workers: int) -> None:
    if (seconds := core_seconds / workers) > longest_study():
        raise InputError(
            f"This would take about {duration(seconds)}, and the limit is {duration(longest_study())} "
            f"({LIMIT_VARIABLE}). Ask for fewer runs or a smaller study."
        )


def duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(1, round(seconds))} s"
