"""Named odds for kernels. One random word settles all the small choices of a move, each from its own bits."""

from collections.abc import Mapping

import numpy as np

from flp.compiled import inlined, signed
from flp.compiled.rng import Stream, random_bits
from flp.model.arrays import Ints


def roulette_wheel(weights: Mapping[int, int]) -> Ints:
    """Each choice as often as its weight, so that a random entry is a weighted draw."""
    return np.repeat(list(weights), list(weights.values()))


def one_in(odds: int, *, bit: int) -> np.int64:
    """An event whose odds are a power of two. It reads a word's bits from `bit` on."""
    return np.int64((odds - 1) << bit)  # Numba would compile `happens` anew for each plain int


@inlined
def random_word(stream: Stream) -> int:
    return signed(random_bits(stream))


@inlined
def happens(event: np.int64, word: int) -> bool:
    return word & event == 0
