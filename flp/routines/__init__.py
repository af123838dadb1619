"""Starts and searches joined into runs, and runs spread over workers."""
