"""What the pins do. A pin need not be at today's place, nor cover a whole facility, so some still move."""

from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.words import counted, listed


def pins_in_words(problem: Problem, layout: Layout | None) -> str:
    """Only those that `moved` leaves out are said to stay."""
    pinned = f"{counted(len(problem.pins), 'facility is', 'facilities are')} pinned"
    if layout is None:
        return f"{pinned}."
    keeps, elsewhere = problem.floor.keeps_pin, problem.moved(layout)
    moving = [name for name, pin in problem.pins.items() if name in elsewhere or not keeps(pin, layout[name])]
    if not moving:
        return f"{counted(len(problem.pins), 'pinned facility stays', 'pinned facilities stay')} in place."

    def reason(name: str) -> str:
        pin = problem.pins[name]
        if not keeps(pin, layout[name]):
            return "Not on the pin in this layout"
        if keeps(pin, problem.current[name]):
            return "Pinned only in part, so moved round the pinned cells"
        return "Pinned away from today's place, so counted as moved"

    groups = {why: [name for name in moving if reason(name) == why] for why in map(reason, moving)}
    return " ".join([f"{pinned}.", *(f"{why}: {listed(names, 3)}." for why, names in groups.items())])
