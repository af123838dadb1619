"""Which representations suit a site."""

from flp.search.cells.packing import Packing
from flp.search.cells.site import Site
from flp.search.cells.slicing import Slicing
from flp.search.cells.walk import Representation

ROOMY = 0.6  # below this fill, boxes make compact plans more easily than cuts from wall to wall
CROWD, TIGHT = 100, 0.93  # so many blocks make some cut leave a tooth, so boxes lead unless it is tight


def representations(site: Site) -> list[Representation]:
    """Those that can hold the site's blocks, the surer way to a valid plan first."""
    if site.fill > 1 or not all(site.open[tuple(pins.T)].all() for pins in site.pins):
        return []
    slicing, packing = Slicing(site), Packing(site)
    if not packing.is_possible:
        return [slicing]
    roomy = site.fill < (TIGHT if len(site.movers) > CROWD else ROOMY)
    return [packing, slicing] if site.problem.shape.rectangles or roomy else [slicing, packing]
