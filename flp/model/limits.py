"""The largest problem that the model accepts."""

MAX_FACILITIES = 1_000
MAX_PLACES = 2_500
MAX_WALKABLE_CELLS = 10_000  # places and aisles
MAX_GRID_CELLS = 100_000  # blocked cells too: a ring of 1,000 places spans 63,001
MAX_NAME_LENGTH = 200
MAX_MAGNITUDE = 1e15  # of a weight or a distance; whole numbers below it are exact in float64

MAX_PLAN_FACILITIES = 600
MAX_OBSTACLES = 5_000
MAX_AISLES = 100
MAX_NAMED_PARTS = 500  # doors, and zones
MAX_CORNERS = 5_000  # of the outline
MAX_COORDINATE = 1e9
MAX_LENGTH = 1e7  # of a side, a clearance or a gap
MAX_VEHICLES = 8
MAX_GAPS = 5_000
