"""Format version 3, as its differences from version 2."""
