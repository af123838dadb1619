"""Constants of the plan searches."""

P: dict[str, float] = {"long": 0.5, "base": 12000, "again": 0.5}
