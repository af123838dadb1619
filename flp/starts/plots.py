"""The scatter plots of one problem, each made once."""

import time
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from flp.model.arrays import Floats
from flp.model.problem import Problem
from flp.model.settings import LinksSettings
from flp.starts.links import Links, Scatter
from flp.starts.spectral import hop_plot, spectral_plot

MOST_KEPT = 200  # scatters of one problem: twice the paper's runs, and 10 MB for 1,000 facilities


class TimedScatter(NamedTuple):
    scatter: Scatter
    seconds: float  # of processor time


class Plots:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @cached_property
    def links(self) -> Links:
        return Links(self._problem)

    @cached_property
    def spectral(self) -> Floats:
        return spectral_plot(self._problem.on_cells)

    @cached_property
    def hops(self) -> Floats:
        return hop_plot(self._problem.on_cells)

    def links_settings(self, chosen: LinksSettings | None = None) -> LinksSettings:
        """The user's, or else the problem's published ones, or else ones derived from the problem."""
        return chosen or self._problem.links_settings or self.links.derived_settings()

    def scatter(self, settings: LinksSettings, entropy: tuple[int, ...], frames: int) -> TimedScatter:
        began = time.thread_time()
        scatter = self.links.scatter(settings, np.random.default_rng(entropy), frames)
        return TimedScatter(scatter, time.thread_time() - began)


class SharedPlots(Plots):
    """For the same flows on several floors. A scatter does not depend on the floor, so it is kept."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._kept_scatter = lru_cache(MOST_KEPT)(super().scatter)

    def scatter(self, settings: LinksSettings, entropy: tuple[int, ...], frames: int) -> TimedScatter:
        return self._kept_scatter(settings, entropy, frames)
