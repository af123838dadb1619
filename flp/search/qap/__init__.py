"""Facilities of one place each: the quadratic assignment problem."""
