"""The case that docs/worth.md works by hand: a forklift between a saw and a mill, along one aisle."""

import flp
from flp.model.money import Money

SAW = [(1, 4, 4, 2)]
TWO_MACHINES = flp.Problem(
    ("Saw", "Mill"),
    [[0, 6000], [0, 0]],
    flp.PlanFloor.rectangle(
        30, 10, aisles=[(0, 0, 30, 4)], obstacles={"Column": (16, 7, 0.5, 0.5)}, metric="travel"
    ),
    footprints={"Saw": (4, 2), "Mill": (4, 2)},
    needs={"Saw": {"loads_in": "front"}, "Mill": {"loads_in": "front", "move_cost": 2000}},
    vehicles=[
        {
            "name": "Forklift",
            "width": 2,
            "speed": 100,
            "handling": 2,
            "cost_per_hour": 40,
            "hours_available": 1600,
        }
    ],
    current=flp.Layout({"Saw": SAW, "Mill": [(25, 4, 4, 2)]}),
    pins={"Saw": SAW},
    money=Money(horizon=3, currency="€", period="year"),
)
MILL_MOVED = TWO_MACHINES.whole(flp.Layout({"Saw": SAW, "Mill": [(11, 4, 4, 2)]}), "The proposal")
