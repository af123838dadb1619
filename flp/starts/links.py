"""Links: the force-directed scatter plot of Grobelny and Michalski.

On the unit square with centre c, object i draws a target at distance ρᵢ from c. With W = L / max L,
rᵢ = |xᵢ − c| and b the buffer zone, each step moves it by

    dispersing  Pᵢ = (ρᵢ − rᵢ) · (xᵢ − c) / rᵢ      zero where |ρᵢ − rᵢ| < b
    attracting  Aᵢ = Σⱼ Wᵢⱼ · (xⱼ − xᵢ)             over j with |xⱼ − xᵢ| > b
    force       Fᵢ = α · Pᵢ + (1 − α) · Aᵢ

The paper's step is the distance covered under a unit force, which it does not define. In step t of T:

    "strongest"  xᵢ ← xᵢ + step · (1 − t / T) · Fᵢ / max |F|
    "one"        xᵢ ← xᵢ + step · Fᵢ

On a plan, doors and pinned facilities hold their places, and the plot is then not recentred.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flp.compiled import lean_kernel
from flp.model.arrays import Floats, Ints
from flp.model.problem import Problem
from flp.model.settings import LinksSettings
from flp.starts.anchors import anchors_of
from flp.starts.spectral import laplacian

FIRST_MOVE = 0.01 * math.sqrt(2)  # 1% of the diagonal
AT_REST = 1e-7  # of the plane's side: far below any move that could change the snapping
BLOCK_ANGLE = 45.0  # each rotation costs a whole block plan, which is too coarse to tell finer ones apart
STABLE_GAIN = 1.8  # step · (1 − α) · λ at which the step is capped; positions explode from 2
PAPER = LinksSettings()
BUFFER_PITCH = 0.3  # of the spacing of evenly spread objects: the paper's 5% at 36 objects
TIME_CONSTANTS = 30  # of the softest modes, that a run lasts; the buffers slow the decay down
DERIVED_STEPS = 200, 3000  # from the paper's limit to one that keeps a run within milliseconds
COLLAPSED_BELOW = 0.1  # of the plane's side: two usual buffer zones, inside which links shape nothing
SETTLED_BELOW = 0.03  # of the plot's extent, moved late in the run; the jitter at buffers' rims is less
# The share of the steps after which a tenth of their summed length is left: a falling step has it sooner.
LATE_FROM = {"strongest": 1 - math.sqrt(0.1), "one": 0.9}


@dataclass(frozen=True)
class Scatter:
    """One run of Links. `path` is (frames, n, 2) on the unit square, and `frame_steps` dates each frame."""

    path: Floats
    frame_steps: Ints
    step_used: float
    at_rest: bool
    late_step: int  # from which on `settled` measures the moves

    @property
    def points(self) -> Floats:
        return self.path[-1]

    @property
    def extent(self) -> float:
        return float(np.ptp(self.points, axis=0).max())

    @property
    def collapsed(self) -> bool:
        return len(self.points) > 2 and self.extent < COLLAPSED_BELOW

    @property
    def settled(self) -> bool:
        """Whether more steps would change little. Objects at a buffer's rim jitter for ever."""
        late = self.path[self.frame_steps <= self.late_step][-1]
        drift = np.linalg.norm(self.points - late, axis=1).mean()
        return self.at_rest or bool(drift < SETTLED_BELOW * self.extent)


class Springs(NamedTuple):
    """Each link once; all are (links,). The ends are unsigned, which spares Numba a check on each index."""

    first: np.ndarray
    second: np.ndarray
    stiffness: Floats
    held: Ints  # (k,): the objects that no force moves


class Motion(NamedTuple):
    """The settings, as the kernel takes them."""

    alpha: float
    step: float
    buffer: float
    max_steps: int
    recentre: bool
    by_strongest: bool


class Links:
    """The springs of one problem, ready to be run from many seeds."""

    def __init__(self, problem: Problem) -> None:
        # A spring cannot push: a negative one would drive its ends apart without bound.
        attraction = np.maximum(problem.links, 0)
        self._stiffness = attraction / (attraction.max() or 1)
        first, second = (ends.astype(np.uint32) for ends in np.nonzero(np.triu(attraction)))
        self._anchors = anchors_of(problem)
        self._springs = Springs(first, second, self._stiffness[first, second], self._anchors.numbers)
        self._unit_force = problem.unit_force
        self._angle = BLOCK_ANGLE if problem.has_blocks else PAPER.angle

    @cached_property
    def spectrum(self) -> np.ndarray:
        """Eigenvalues of the springs' Laplacian, ascending: how hard each mode of the plot is pulled in."""
        return np.linalg.eigvalsh(laplacian(self._stiffness))

    def stable_step(self, settings: LinksSettings) -> float:
        """The step, held below what would explode. Scaled by the strongest force, none does."""
        if settings.unit_force == "strongest":
            return settings.step
        gain = (1 - settings.alpha) * float(self.spectrum[-1])
        return min(settings.step, STABLE_GAIN / gain) if gain > 0 else settings.step

    def derived_settings(self, unit_force: str | None = None) -> LinksSettings:
        """Parameters under which the plot neither collapses nor explodes.

        A mode with eigenvalue λ settles at α / (α + (1 − α) λ) of its unpulled size, so α is set to
        hold the two softest modes, which draw the layout, at about half of it. The buffer shrinks
        with the room that each object has, and the steps suffice to damp the stiffer modes.
        The unit force is the problem's, unless one is given.
        """
        count = len(self._stiffness)
        modes = self.spectrum[self.spectrum > 1e-9]  # each unconnected group has one of zero
        soft = float(modes[:2].mean()) if len(modes) else 1.0
        alpha = round(float(np.clip(soft / (1 + soft), PAPER.alpha, 0.99)), 2)
        buffer = round(float(np.clip(BUFFER_PITCH / math.sqrt(count), 0.005, PAPER.buffer)), 3)
        settings = LinksSettings(
            alpha, buffer=buffer, angle=self._angle, unit_force=unit_force or self._unit_force
        )
        step = max(0.001, math.floor(1000 * self.stable_step(settings)) / 1000)
        steps = np.clip(TIME_CONSTANTS / (step * (1 - alpha) * soft), *DERIVED_STEPS)
        if settings.unit_force == "strongest":  # light links need no more steps then, and a chain needs n²
            steps = np.clip(count**2, DERIVED_STEPS[0], steps)
        return replace(settings, step=step, max_steps=int(round(steps, -2)))

    def scatter(self, settings: LinksSettings, rng: np.random.Generator, frames: int = 0) -> Scatter:
        """Run Links, recording about `frames` positions on the way; early steps, which move most, closely."""
        targets = rng.random((2, len(self._stiffness))) - 0.5
        radii = np.hypot(*targets)
        x, y = targets / radii * FIRST_MOVE
        held = self._anchors.numbers
        x[held], y[held] = self._anchors.points.T - 0.5
        step, forces = self.stable_step(settings), np.empty_like(targets)
        motion = Motion(
            float(settings.alpha),
            float(step),
            float(settings.buffer),
            int(settings.max_steps),
            bool(settings.recentre) and not len(held),
            settings.unit_force == "strongest",
        )
        late_step = round(LATE_FROM[settings.unit_force] * settings.max_steps)
        marks = {late_step, settings.max_steps} - {0}
        if frames:
            marks.update(np.geomspace(1, settings.max_steps, frames).round().astype(int).tolist())
        path = [np.column_stack((x, y))]
        steps = [0]
        at_rest = False
        for mark in sorted(marks):
            steps.append(_move(x, y, radii, self._springs, forces, motion, steps[-1], mark))
            path.append(np.column_stack((x, y)))
            if at_rest := steps[-1] < mark:
                break
        return Scatter(np.array(path) + 0.5, np.array(steps), step, at_rest, late_step)


@lean_kernel
def _move(
    x: Floats,
    y: Floats,
    radii: Floats,
    springs: Springs,
    forces: Floats,
    motion: Motion,
    begin: int,
    end: int,
) -> int:
    """Make steps `begin` to `end`, and return the number reached: less than `end` once nothing moves.

    x, y:   (n,) positions, taken from the centre; moved in place.
    radii:  (n,) the targets' distances ρ from the centre.
    forces: (2, n) scratch space.
    """
    count = len(x)
    alpha = motion.alpha
    buffer = motion.buffer
    for number in range(begin, end):
        for i in range(count):
            radius = math.sqrt(x[i] * x[i] + y[i] * y[i]) + 1e-300
            gap = radii[i] - radius
            push = alpha * gap / radius if abs(gap) >= buffer else 0.0
            forces[0, i], forces[1, i] = push * x[i], push * y[i]
        for link in range(len(springs.stiffness)):
            i, j = springs.first[link], springs.second[link]
            dx, dy = x[j] - x[i], y[j] - y[i]
            is_beyond_buffer = dx * dx + dy * dy > buffer * buffer
            pull = (1 - alpha) * springs.stiffness[link] if is_beyond_buffer else 0.0
            forces[0, i] += pull * dx
            forces[1, i] += pull * dy
            forces[0, j] -= pull * dx
            forces[1, j] -= pull * dy
        for i in springs.held:
            forces[0, i] = forces[1, i] = 0.0
        step = motion.step
        if motion.by_strongest:
            strongest = 1e-300  # squared
            for i in range(count):
                strongest = max(strongest, forces[0, i] ** 2 + forces[1, i] ** 2)
            step *= (1 - number / motion.max_steps) / math.sqrt(strongest)
        drift_x = drift_y = moved = 0.0
        if motion.recentre:
            for i in range(count):
                drift_x += (x[i] + step * forces[0, i]) / count
                drift_y += (y[i] + step * forces[1, i]) / count
        for i in range(count):
            dx, dy = step * forces[0, i] - drift_x, step * forces[1, i] - drift_y
            x[i] += dx
            y[i] += dy
            moved += dx * dx + dy * dy
        if moved < AT_REST * AT_REST:
            return number
    return end
