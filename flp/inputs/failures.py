"""Tells a library's failure to parse a file from a mistake in our own code, which is no fault of the file."""

import traceback


def is_raised_by(error: BaseException, *packages: str) -> bool:
    """Whether one of these packages raised the error: it is of their own type, or comes from their code."""
    if _package_of(type(error).__module__) in packages:
        return True
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    for frame in reversed(frames):
        package = _package_of(frame.f_globals.get("__name__", ""))
        if package in (*packages, "flp"):
            return package in packages
    return False


def _package_of(module: str) -> str:
    return module.partition(".")[0]
