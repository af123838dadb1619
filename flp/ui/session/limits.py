"""What a host can set in the environment. docs/hosting.md lists these."""

import math

from flp.engines.estimate import positive_setting
from flp.engines.workers import usable_cores


def workers() -> int:
    return math.ceil(positive_setting("FLP_WORKERS", usable_cores()))


def solve_seconds() -> float:
    return positive_setting("FLP_MAX_SOLVE_SECONDS", 600)


def undo_bytes() -> float:
    return 1e6 * positive_setting("FLP_UNDO_MEGABYTES", 40)
