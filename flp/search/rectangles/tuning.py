"""Constants of the plan searches."""

P: dict[str, float] = {
    "pull": 0.35, "size": 1.1, "step": 0.38, "steppow": 0.62, "up": 1.06, "down": 1.03, "long": 0.5,
    "fresh": 0.5, "lo": 0.4, "hi": 0.8, "plot": 0.7, "sL": 0.5, "sup": 1.04, "sdown": 1.06, "spare": 0.9,
}  # fmt: skip
