"""What the four pages about the method share: their frame, the study log and the tables."""
