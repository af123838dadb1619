"""Layouts for departments of different sizes; docs/blocks.md explains the methods."""

from flp.search.blocks.search import BlockSearch
from flp.search.blocks.starts import Start
from flp.search.blocks.validity import violations

__all__ = ["BlockSearch", "Start", "violations"]
