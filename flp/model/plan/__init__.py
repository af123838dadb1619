"""A floor in real units."""
