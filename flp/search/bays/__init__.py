"""The search for plans of rooms: corridors first, then bays along them, which the rooms fill in order.

docs/plan-solvers.md describes it.
"""
