"""Where the solver can lay aisles, and the patterns in which it does."""
