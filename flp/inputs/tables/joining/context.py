"""What the tables are read into."""

from collections.abc import Sequence
from dataclasses import dataclass

from flp.inputs.tables.content.site import Site
from flp.inputs.tables.joining.copies import stem_of
from flp.inputs.tables.labels import key_of
from flp.model.problem import Problem


@dataclass(frozen=True)
class Context:
    """What is there before the tables are read.

    base:         a problem of which they change only what they hold.
    update:       whether that goes for flows too. By default, if they name most of its facilities.
    sites:        floors and today's places that come from elsewhere than tables.
    prefers_plan: sizes alone make the floor a plan, with no building given.
    left_out:     the keys of names that are on another storey.
    """

    base: Problem | None = None
    update: bool | None = None
    sites: tuple[Site, ...] = ()
    prefers_plan: bool = False
    left_out: frozenset[str] = frozenset()

    def is_about(self, names: Sequence[str], may_be_part: bool = False) -> bool:
        """Whether flows between these names update the base. They do if they name most of its facilities.

        With `may_be_part`, it is enough that most of the names are the base's.
        """
        if self.base is None or self.update is not None:
            return bool(self.base and self.update)
        own, others = ({key_of(stem_of(name)) for name in each} for each in (self.base.names, names))
        compared = min(len(own), len(others)) if may_be_part else len(own)
        return len(own & others) > compared / 2
