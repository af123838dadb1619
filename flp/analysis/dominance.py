"""Flow dominance: how unevenly the flow is spread over the pairs of facilities."""

from dataclasses import dataclass

from flp.model.problem import Problem


@dataclass(frozen=True)
class Dominance:
    """Mean and sample standard deviation of all n² cells of the link matrix."""

    mean: float
    deviation: float

    @property
    def value(self) -> float:
        return self.deviation / self.mean


def flow_dominance(problem: Problem) -> Dominance | None:
    """None where the ratio means nothing: no flow, or keep-apart weights that outweigh it."""
    mean = float(problem.links.mean())
    return Dominance(mean, float(problem.links.std(ddof=1))) if mean > 0 else None
