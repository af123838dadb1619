"""How long runs will take, told before they start: a model of each stage's work, good to about twice."""

import os
from collections.abc import Sequence

from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.model.settings import AnnealSettings, LinksSettings
from flp.routines.runs import Routine

NANOSECOND = 1e-9
LIMIT_VARIABLE = "FLP_MAX_STUDY_SECONDS"


def seconds_per_run(
    problem: Problem, routines: Sequence[Routine], links: LinksSettings, anneal: AnnealSettings
) -> float:
    """One run of all the routines, on one core."""
    count, places = len(problem.names), len(problem.floor.places)
    starts = {routine.start for routine in routines}
    snap = 3e4 + 400 * places if problem.has_blocks else 1.5 * count * places + 4 * problem.link_count
    exact_snap = snap if problem.has_blocks else 60 * count * places
    rotations = 360 / links.angle
    chosen = exact_snap if links.snapping == "optimal" else snap
    total = ("links" in starts) * chosen + ("rotlinks" in starts) * rotations * chosen
    total += ("spectral" in starts) * rotations * exact_snap
    total += bool(starts & {"links", "rotlinks"}) * links.max_steps * (8 * count + 4 * problem.link_count)
    update = 0.4 * places * min(count, 4 * problem.link_count / count + 2) + 2 * count
    for routine in routines:
        trials = anneal.temperatures * anneal.trials * count
        if problem.has_blocks:
            total += 1500 * count * places if routine.method == "craft" else trials * (200 + 30 * count)
        else:
            total += (
                count * (2 * count * places + update)
                if routine.method == "craft"
                else trials * (20 + update / 8)
            )
        total += 2e5
    return total * NANOSECOND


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
