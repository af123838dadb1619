"""How far a trip is on a plan."""
