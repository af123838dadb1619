"""What the user should know about the shapes in any plan of a problem."""

from flp.model.grid import block_shapes as shapes
from flp.model.problem import Problem


def shape_notes(problem: Problem) -> tuple[str, ...]:
    note = _grown_note(problem) if problem.shape.rectangles else _reshaped_note(problem)
    return (note,) if note else ()


def listed(items: list[str], most: int = 5) -> str:
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def _grown_note(problem: Problem) -> str | None:
    grown = [
        f"“{name}” {covered:,} cells for {size:,}"
        for number, (name, size) in enumerate(zip(problem.names, problem.sizes, strict=True))
        if (covered := shapes.covered_size(problem, number)) != size
    ]
    if not grown:
        return None
    return (
        f"Areas that make no rectangle within the aspect ratio limit of {problem.shape.max_aspect:g}, "
        f"or none that has room, get the smallest one that holds them: {listed(grown)}."
    )


def _reshaped_note(problem: Problem) -> str | None:
    machines = [
        f"“{name}”"
        for number, name in enumerate(problem.names)
        if name in problem.footprints and problem.sizes[number] > 1 and not shapes.is_fixed(problem, number)
    ]
    if not machines:
        return None
    return (
        f"Width × length gave only the area of {listed(machines)}. "
        "To keep those sides, allow rectangles only."
    )
