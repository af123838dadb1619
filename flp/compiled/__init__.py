"""The decorators that turn plain loops into compiled kernels, and where their machine code is kept."""

import atexit
import hashlib
import inspect
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from numba.core.types import unliteral

Function = TypeVar("Function", bound=Callable[..., Any])

# Casts inside kernels. An unsigned index spares Numba its check for a negative one.
signed = cast(Callable[[Any], int], np.int64)
unsigned = cast(Callable[[Any], int], np.uint64)
wide = cast(Callable[[Any], float], np.float64)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is cached on disk.

    Kernels may call only what lies in their own folder or in this package: the cache is keyed on
    those sources, because Numba alone misses an edit to a callee in another file.
    """
    return _cached(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so can do without reference counting in its inner loops."""
    return _cached(function, _nrt=False)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call, that allocates nothing and returns no array."""
    return _helper(function)


def inlined(function: Function) -> Function:
    """A helper that is small or hot enough to be copied into each caller."""
    return _helper(function, forceinline=True)


def stamp() -> Path:
    """A file whose presence says that every kernel of this very installation is in the cache."""
    package = Path(__file__).parents[1]
    sources = [
        path for folder in ("compiled", "starts", "search") for path in (package / folder).rglob("*.py")
    ]
    identity = sys.version, numba.__version__, sorted((str(path), path.stat().st_mtime) for path in sources)
    return _cache_root() / f"compiled-{hashlib.sha256(repr(identity).encode()).hexdigest()[:12]}"


def _helper(function: Function, **options: bool) -> Function:
    jit = numba.njit(
        error_model="numpy", _nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True, **options
    )
    dispatcher = jit(function)
    # Numba would compile a helper anew for each constant that it is called with, which LLVM folds anyway.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda types, named: template(tuple(map(unliteral, types)), named)
    return cast(Function, dispatcher)


def _cached(function: Function, **options: bool) -> Function:
    folder = _cache_folder(Path(inspect.getfile(function)).parent)
    jit = numba.njit(nogil=True, cache=True, error_model="numpy", no_cfunc_wrapper=True, **options)
    # Numba reads the folder while it decorates, so other users of Numba keep their own setting.
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        return cast(Function, jit(function))
    finally:
        numba.config.CACHE_DIR = previous


@cache
def _cache_folder(package: Path) -> Path:
    digest = hashlib.sha256()
    for source in sorted([*package.glob("*.py"), *Path(__file__).parent.glob("*.py")]):
        text = source.read_bytes()
        if b"flp.compiled" in text or b"numba" in text:
            digest.update(text)
    return _cache_root() / f"{package.name}-{digest.hexdigest()[:12]}"


@cache
def _cache_root() -> Path:
    """The first folder that can be written to. Without one, the cache lasts as long as this process."""
    chosen = [Path(folder) / "flp"] if (folder := os.environ.get("NUMBA_CACHE_DIR")) else []
    for root in [*chosen, platformdirs.user_cache_path("flp")]:
        try:
            root.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=root).close()
        except OSError:
            continue
        return root
    os.environ["NUMBA_CACHE_DIR"] = temporary = tempfile.mkdtemp(prefix="flp-")  # its children share it
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    (root := Path(temporary) / "flp").mkdir()
    return root
