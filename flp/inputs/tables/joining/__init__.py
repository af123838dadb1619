"""From the contents of several tables to one problem."""
