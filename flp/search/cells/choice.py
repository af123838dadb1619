"""Which representations suit an instance."""

from flp.search.cells.chain import Representation
from flp.search.cells.instance import Instance
from flp.search.cells.packing import Packing
from flp.search.cells.slicing import Slicing

ROOMY = 0.6  # below this fill, boxes make compact plans more easily than cuts from wall to wall
CROWD, TIGHT = 100, 0.93  # so many blocks make some cut leave a tooth, so boxes lead unless it is tight


def representations(instance: Instance) -> list[Representation]:
    """Those that can hold the instance's blocks, the surer way to a valid plan first."""
    if instance.fill > 1 or not all(instance.open[tuple(pins.T)].all() for pins in instance.pins):
        return []
    slicing, packing = Slicing(instance), Packing(instance)
    if not packing.is_possible:
        return [slicing]
    roomy = instance.fill < (TIGHT if len(instance.movers) > CROWD else ROOMY)
    return [packing, slicing] if instance.problem.shape.rectangles or roomy else [slicing, packing]
