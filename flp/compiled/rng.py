"""A small random generator (xorshift64*) whose state is an array, so that kernels can share it."""

import numpy as np
from numpy.typing import NDArray

from flp.compiled import inlined, signed

Stream = NDArray[np.uint64]


def new_stream(rng: np.random.Generator) -> Stream:
    return np.array([rng.integers(1, 2**63, dtype=np.uint64)])


@inlined
def random_bits(stream: Stream) -> np.uint64:
    """32 random bits."""
    state = stream[0]
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    stream[0] = state
    return (state * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(32)


@inlined
def below(stream: Stream, bound: int) -> int:
    """A whole number from 0 to bound − 1."""
    return signed((random_bits(stream) * np.uint64(bound)) >> np.uint64(32))


@inlined
def uniform(stream: Stream) -> float:
    """A number strictly between 0 and 1."""
    return (signed(random_bits(stream)) + 0.5) * 2.0**-32
