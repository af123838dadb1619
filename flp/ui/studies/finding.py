"""Finding the study that a page is set to in the log."""

from flp.study.log import Kind
from flp.ui.session import state


def logged(kind: type[Kind], inputs: object) -> Kind | None:
    """The study with these inputs, if the log has it with its runs."""
    entry = state.project().log.find(inputs)
    if entry and not entry.is_pending and isinstance(entry.study, kind):
        return entry.study
    return None


def is_pending(inputs: object) -> bool:
    """Whether the study with these inputs came in a link, and is being recomputed with the log."""
    entry = state.project().log.find(inputs)
    return entry is not None and entry.is_pending
