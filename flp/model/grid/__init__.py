"""A floor of square cells."""
