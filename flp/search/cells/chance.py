"""Random bits for kernels, which spare Numba compiling `below` anew for each constant bound."""

import numpy as np

from flp.compiled import helper
from flp.compiled.rng import Stream, random_bits


@helper
def coins(stream: Stream) -> int:
    """32 fair coins, as bits."""
    return np.int64(random_bits(stream))  # type: ignore[return-value]
