"""The lowest cost that a project knows of, for a problem that was studied."""

from flp.project.project import Project
from flp.samples import SAMPLE_NAMES, sample
from flp.study.log import Attempt


def best_known_cost(project: Project, problem_key: str) -> float | None:
    """From a sample's reference cost, the Layout page's result, and every run in the study log."""
    samples = [each for each in map(sample, SAMPLE_NAMES) if each.problem.key == problem_key]
    costs = [each.reference_cost for each in samples if each.reference_cost is not None]
    if project.result and project.result.problem_key == problem_key:
        costs.append(project.result.cost)
    for entry in project.log.entries:
        study = entry.study
        if study.problem_key == problem_key:
            costs += [study.best] if isinstance(study, Attempt) else study.all_costs
    return min(costs, default=None)
