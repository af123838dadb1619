"""One run of RotLinks + CRAFT, with each stage kept for show."""

import threading
from dataclasses import dataclass

from flp.engines.interfaces import PaperMethods, Snapped
from flp.engines.runs import Run
from flp.model.layout import Layout
from flp.model.owners import decode
from flp.model.settings import LinksSettings
from flp.search.stopping import StopRule
from flp.starts.links import Scatter

FRAMES = 22  # of the plot's animation: smooth enough, and light enough to redraw under a slider


@dataclass(frozen=True)
class Stages:
    scatter: Scatter
    snapped: Snapped
    start: Layout
    improved: Layout


def staged_run(
    methods: PaperMethods, links: LinksSettings, seed: int, cancel: threading.Event | None
) -> Stages:
    run = Run(methods, links, seed, 0, FRAMES)
    snapped = run.snapped("rotlinks")
    start, improved = (
        methods.owners(snapped.start),
        methods.craft(snapped.start, StopRule(cancel=cancel).carry_on),
    )
    return Stages(run.scatter(), snapped, decode(methods.problem, start), decode(methods.problem, improved))
