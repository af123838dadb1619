"""The scatter plots of one problem, each made once."""

from functools import cached_property

from flp.model.arrays import Floats
from flp.model.problem import Problem
from flp.model.settings import LinksSettings
from flp.starts.links import Links
from flp.starts.spectral import hop_plot, spectral_plot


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
