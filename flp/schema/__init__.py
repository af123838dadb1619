"""The project file's schemas, one for each format version. docs/formats.md describes them.

A schema imports nothing from the rest of flp, and never changes once it is released. To add, rename or
remove a key, add the next version beside it, with a migration in `versions.py` and fixtures in the tests.
"""
