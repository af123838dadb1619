"""Plans in real units; docs/plans.md explains the methods."""
