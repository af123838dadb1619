"""Check each plan of this folder against its instance, with none of flp's code.

python benchmarks/records/check.py FOLDER
"""

import json
import math
import sys
from itertools import combinations
from pathlib import Path

TOLERANCE = 1e-6


def checked_cost(instance: dict, places: list[list[float]]) -> float:
    """Each place is [x, y, width, length]."""
    assert len(places) == len(instance["areas"]), "a room is missing"
    for room, (x, y, width, length) in enumerate(places):
        short, long = sorted((width, length))
        assert math.isclose(width * length, instance["areas"][room], rel_tol=TOLERANCE), "area"
        assert min(x, y, instance["width"] - x - width, instance["height"] - y - length) > -TOLERANCE, "wall"
        if instance["max_aspect"] and instance["max_aspect"][room]:
            assert long <= instance["max_aspect"][room] * short + TOLERANCE, "aspect"
        if instance["min_side"] and instance["min_side"][room]:
            assert short >= instance["min_side"][room] - TOLERANCE, "side"
    for one, other in combinations(places, 2):
        gaps = [max(one[k] - other[k] - other[k + 2], other[k] - one[k] - one[k + 2]) for k in (0, 1)]
        assert max(gaps) > -TOLERANCE, "overlap"

    centres = [(x + width / 2, y + length / 2) for x, y, width, length in places]
    cost = 0.0
    for i, j, weight in instance["flows"]:
        dx = abs(centres[i][0] - centres[j][0])
        dy = abs(centres[i][1] - centres[j][1])
        cost += weight * (math.hypot(dx, dy) if instance["metric"] == "euclidean" else dx + dy)
    return cost


if __name__ == "__main__":
    for path in sorted(Path(__file__).parent.glob("*.json")):
        record = json.loads(path.read_text())
        published = json.loads(Path(sys.argv[1], path.name).read_text())
        found = checked_cost(published, record["layout"])
        assert math.isclose(found, record["cost"], rel_tol=TOLERANCE), "cost"
        known = published["best_known"]
        print(f"{path.stem}: valid, {found:,.2f} against {known:,.2f} ({found / known - 1:+.2%})")
