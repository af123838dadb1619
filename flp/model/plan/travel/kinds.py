"""Which measure of distance a layout has."""

from flp.model.plan.arrangement import Arrangement
from flp.model.plan.travel.along_aisles import AlongAisles
from flp.model.plan.travel.base import BetweenCentres, Travel
from flp.model.plan.travel.by_vehicle import ByVehicle


def travel_in(arrangement: Arrangement) -> Travel:
    """The cost, the rules and the drawing of one layout share the work."""
    return arrangement.problem.measured.get(arrangement.layout.key, lambda: _new_travel(arrangement))


def _new_travel(arrangement: Arrangement) -> Travel:
    if arrangement.floor.by_vehicle:
        return ByVehicle(arrangement)
    if arrangement.floor.network:
        return AlongAisles(arrangement)
    return BetweenCentres(arrangement)
