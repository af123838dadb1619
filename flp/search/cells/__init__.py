"""Layouts for departments of different sizes; docs/blocks.md explains the methods."""

from flp.search.cells.search import BlockSearch
from flp.search.cells.starts import Start

__all__ = ["BlockSearch", "Start"]
