"""A project, and the file and the link that hold it."""
