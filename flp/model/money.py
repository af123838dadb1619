"""What a cost is counted in, and what it is worth."""

from dataclasses import dataclass

from flp.model.errors import check_range
from flp.model.limits import MAX_MAGNITUDE


@dataclass(frozen=True)
class Money:
    """Flows are per `period`.

    rate:    money for one unit of flow × distance.
    horizon: the periods of flow that count against move costs. Without one, the solver ignores those.
    flow_unit: what a flow counts, in the singular, such as "pallet".
    """

    rate: float | None = None
    horizon: float | None = None
    currency: str = ""
    period: str = ""
    flow_unit: str = ""

    def __post_init__(self) -> None:
        for label, value in (("The rate", self.rate), ("The horizon", self.horizon)):
            if value is not None:
                check_range(label, value, 1e-12, MAX_MAGNITUDE)
