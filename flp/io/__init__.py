"""Readers, the project file, links and exports."""
