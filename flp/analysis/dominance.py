"""Flow dominance: how unevenly the flow is spread over the pairs of facilities."""

from dataclasses import dataclass

from flp.model.arrays import Floats
from flp.model.problem import Problem
from flp.model.words import number

# Each bound lies between two of the paper's problems: 1.1 and 1.7, and 1.9 and 3.4.
EVEN_BELOW, DOMINATED_FROM = 1.4, 2.7


@dataclass(frozen=True)
class Dominance:
    """Mean and sample standard deviation of all n² cells of the link matrix."""

    mean: float
    deviation: float

    @property
    def value(self) -> float:
        return self.deviation / self.mean


def dominance_of(links: Floats) -> Dominance:
    return Dominance(float(links.mean()), float(links.std(ddof=1)))


def flow_dominance(problem: Problem) -> Dominance | None:
    """None where the ratio means nothing: no flow, or keep-apart weights that outweigh it."""
    return dominance_of(problem.links) if problem.links.mean() > 0 else None


def formula_in_words(problem: Problem) -> str:
    """The formula on the problem's own figures, or why it gives nothing."""
    cells = f"the {len(problem.names)} × {len(problem.names)} link weights"
    dominance = flow_dominance(problem)
    if dominance is None:
        return (
            f"It is the standard deviation of {cells} over their mean. "
            f"That mean is {number(float(problem.links.mean()))}, and must be above zero."
        )
    return (
        f"{dominance.value:.2f} = {number(dominance.deviation)} ÷ {number(dominance.mean)}, "
        f"the standard deviation of {cells} over their mean."
    )


def outlook_in_words(problem: Problem) -> str:
    """What the paper's results suggest for a problem of this dominance."""
    dominance = flow_dominance(problem)
    if dominance is None:
        return ""
    if problem.links.min() < 0:
        return (
            "Keep-apart weights lower the mean and so raise this figure. "
            "The paper's problems have none, so its results are no guide here."
        )
    if dominance.value < EVEN_BELOW:
        return (
            "The flow is spread evenly, so expect little from a Links start: "
            "on Nugent 30 (1.1), the paper's CRAFT gained at most 1.4%."
        )
    if dominance.value < DOMINATED_FROM:
        return (
            "Some pairs matter clearly more than others, so a Links start may help. "
            "The paper's CRAFT gained up to 1.4% on Nugent 30 (1.1), and up to 22% on Kazerooni (3.4)."
        )
    return (
        "A few pairs carry most of the flow, so expect a Links start to help: "
        "on Kazerooni (3.4 by this formula), the paper's CRAFT gained up to 22%."
    )
