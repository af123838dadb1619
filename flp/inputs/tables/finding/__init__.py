"""From a sheet of cells to the tables on it."""
