"""Values to start from, for the usual means of transport.

Speeds on foot, of an electric pallet truck and of a forklift: free-logistics.com, "Operating times in
logistics". A cart lies within its range for a hand pallet truck, 25 to 67 m a minute.
A truck's width is that of its load with 0.5 m on each side, as the German rule ASR A1.8 is commonly quoted.
The AGV's speed, the cart's width and all handling times are estimates.
No cost is given, since money must come from the user.
"""

from flp.model.units import metre_in, round_length_in
from flp.model.vehicles import PERSON_WIDTH, Vehicle

STARTING_VEHICLES = (  # in metres and minutes
    Vehicle("Walking", width=PERSON_WIDTH, speed=83, handling=0.5),
    Vehicle("Cart", width=1.2, speed=60, handling=1.0),
    Vehicle("Pallet truck", width=1.8, speed=67, handling=1.0),
    Vehicle("Forklift", width=2.2, speed=100, handling=1.5),
    Vehicle("AGV", width=1.8, speed=60, handling=1.0),
)


def starting_vehicle(name: str, unit: str, usual_width: float) -> Vehicle:
    """In round figures of that unit. A name such as "forklift 2" counts; an unknown one gets only a width."""
    for known in STARTING_VEHICLES:
        if known.name.casefold() in name.casefold() and known.speed:
            speed = float(f"{known.speed * metre_in(unit):.2g}")
            return Vehicle(name, round_length_in(unit, known.width), speed, known.handling)
    return Vehicle(name, usual_width)
