"""A REL chart's letters, and what its strong wishes ask of a walk."""

from dataclasses import dataclass

from flp.model.errors import check_range
from flp.model.limits import MAX_LENGTH
from flp.model.units import round_length_in

RATINGS = ("A", "E", "I", "O", "U", "X")
USUAL_WEIGHTS = {"A": 10.0, "E": 5.0, "I": 2.0, "O": 1.0, "U": 0.0, "X": -10.0}
WISHES = {"A": "must be next to each other", "E": "should be next to each other", "X": "should be apart"}
USUAL_METRES = {"A": 10.0, "E": 20.0, "X": 12.0}  # about two doors away, four doors, and out of earshot

# What missing a wish costs the search, in metres of the pair's weight, beside the metres by which it is
# missed. With less, a plan of short walks that just misses many wishes beats one that meets them.
MISSED_WISH = 30.0


@dataclass(frozen=True)
class WishDistances:
    """In the floor's unit. An A or an E is met within its distance, and an X beyond its own.

    None stands for the usual distance.
    """

    a: float | None = None
    e: float | None = None
    x: float | None = None

    def __post_init__(self) -> None:
        for letter, distance in vars(self).items():
            if distance is not None:
                check_range(f"The distance for an {letter.upper()} rating", distance, 0, MAX_LENGTH)
                object.__setattr__(self, letter, float(distance))

    def of(self, letter: str, unit: str) -> float:
        chosen = getattr(self, letter.lower())
        return round_length_in(unit, USUAL_METRES[letter]) if chosen is None else float(chosen)


@dataclass(frozen=True)
class Wish:
    """A strong wish, and how a layout does by it. `shortfall` is the length by which it is missed."""

    first: str
    second: str
    letter: str
    is_met: bool
    distance: float
    shortfall: float = 0.0
