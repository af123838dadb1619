"""From a table to the flows, distances and facts that it holds."""
