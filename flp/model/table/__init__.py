"""A floor of named places with a table of distances."""
