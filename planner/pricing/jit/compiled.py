"""How kernels are compiled and cached.

A `kernel` is called only by other compiled code. An `entry` is called from Python, releases the
GIL and is cached on disk. Neither may allocate: reference counting is off, because it would
cost more than the arithmetic. Every array that they need is made beforehand. Nor may they compute
a negative index: see unsigned.py.
"""

import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.runtime import rtsys

from planner.pricing.jit.cache import cache_folder
from planner.pricing.jit.parts import PartKeptApart, PartOfAnEntry, WholeEntry

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {
    "_nrt": False,
    "error_model": "numpy",
    "fastmath": {"contract", "nsz"},
    "no_cfunc_wrapper": True,
    "pipeline_class": WholeEntry,
}
# Two threads may be importing kernels at once, and Numba's cache folder is a global.
_numba_config = threading.Lock()


def kernel(function: Function, **options: Any) -> Function:
    # Unless it is told otherwise, a kernel takes `forceinline` from the first that calls it.
    usual = {"no_cpython_wrapper": True, "pipeline_class": PartOfAnEntry, "forceinline": False}
    compiled = numba.njit(**_OPTIONS | usual | options)(function)
    # Numba would compile a kernel again for each constant that it is called with.
    template = compiled.get_call_template
    compiled.get_call_template = lambda given, named: template(
        tuple(map(numba.types.unliteral, given)), named
    )
    return cast(Function, compiled)


def inlined_kernel(function: Function) -> Function:
    """For the short ones in inner loops. Each use adds to the time that compiling takes."""
    return kernel(function, forceinline=True)


def kernel_apart(function: Function) -> Function:
    """Never inlined, so that a loop which seldom calls it stays small and quick."""
    return kernel(function, pipeline_class=PartKeptApart)


def summing_kernel(function: Function) -> Function:
    """May add in any order, and so several terms at once."""
    return kernel(function, fastmath={"contract", "nsz", "reassoc"})


def finite_kernel(function: Function) -> Function:
    """Meets no infinity, and so may compare several numbers at once."""
    return kernel(function, fastmath=True)


def also_compiled(function: Callable[..., Any]) -> None:
    """Let kernels call a plain Python function."""
    numba.extending.register_jitable(_nrt=False)(function)


def entry(function: Function) -> Function:
    with _numba_config:
        usual = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(cache_folder(function.__module__, usual))
        try:
            compiled = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
        finally:
            numba.config.CACHE_DIR = usual

    # Before it reads its cache, Numba imports all that it would need to compile. That takes longer
    # than the rest of our start-up, and cached code needs only the runtime.
    def load(signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        try:
            return compiled._cache._load_overload(signature, context)
        except Exception:
            # A power cut can leave a file empty or cut short, and unpickling can then raise
            # anything. With the index started afresh, the entry is compiled and saved again.
            compiled._cache.flush()
            return None

    compiled._cache.load_overload = load
    return cast(Function, compiled)
