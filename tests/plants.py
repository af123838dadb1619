"""A small plant and a small clinic under the metric `travel`, for the tests of drawing and editing."""

import numpy as np

import flp
from flp.model.forecast import Forecast, Stream
from flp.model.plan.parts import Part

_NAMES = ("Saw", "Press", "Rack")
_FORECAST = Forecast.of(
    [
        (Stream("Now", "Door", "Forklift"), {"Saw": {"Press": 10}}),
        (Stream("Later", "Frame", "Forklift"), {"Saw": {"Press": 30}}),
        (Stream("", "Door", "Cart"), {"Press": {"Rack": 6}}),
    ],
    {"Now": 1, "Later": 1},
).regrouped(_NAMES, {name: [name] for name in _NAMES})

# The saw faces the aisle from the north, and the press from the south.
PLANT = flp.Problem(
    _NAMES,
    _FORECAST.weights(),
    flp.PlanFloor.rectangle(40, 24, aisles=[Part("Main", (0, 10, 40, 4), "east")], metric="travel"),
    forecast=_FORECAST,
    footprints={"Saw": (4, 2), "Press": (4, 2), "Rack": (6, 2)},
    needs={
        "Saw": {"front_clearance": 2, "loads_in": "left", "loads_out": "front"},
        "Press": {"front_clearance": 1.5},
    },
    vehicles=[{"name": "Forklift", "width": 2}, {"name": "Cart", "width": 1}],
    current=flp.Layout(
        {"Saw": [(4, 16, 4, 2)], "Press": [(16, 6, 4, 2)], "Rack": [(28, 15, 6, 2)]},
        rotations={"Saw": 0, "Press": 180, "Rack": 0},
    ),
)

CLINIC = flp.Problem(
    ("Waiting", "Exam", "Store"),
    np.array([[0, 10, -10], [0, 0, 0], [0, 0, 0]]),
    flp.PlanFloor.rectangle(
        20, 10, aisles={"Corridor": (0, 4, 20, 2)}, stairs={"North stair": (14, 6, 3, 4)}, metric="travel"
    ),
    areas={"Waiting": 24, "Exam": 16, "Store": 12},
    needs={"Exam": {"at": "outside wall"}},
    ratings=[("Waiting", "Exam", "A"), ("Waiting", "Store", "X")],
    current={"Waiting": [(0, 0, 6, 4)], "Exam": [(2, 6, 4, 4)], "Store": [(17, 0, 3, 4)]},
)
