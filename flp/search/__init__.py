"""Searches that improve a layout, and proofs of how good it is."""
