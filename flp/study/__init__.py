"""Repeated runs, their statistics, parameter sweeps and the paper's experiments."""
