"""Constants of the plan searches."""

P: dict[str, float] = {"long": 0.25, "base": 12000, "again": 1}
