"""The search for plans whose machines have fronts, and whose trips are driven.

docs/plan-solvers.md explains it.
"""
