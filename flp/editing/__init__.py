"""Edits: each takes a problem, and gives the next one."""
