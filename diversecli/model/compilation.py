"""Compiling with numba, in processes of its own, with a cache on disk that can never spoil a run."""

from __future__ import annotations

import gc
import pickle
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar, cast

from diversecli.model.options import available_cores

Function = TypeVar("Function", bound=Callable[..., object])

COMPILERS: set[int] = set()
"""The processes that were started to compile.

They may outlive a run, or short ones would never fill the cache.
"""
_calling, _CORES = threading.local(), threading.Semaphore(available_cores())


def compiled(function: Function) -> Function:
    """Compile with numba at first use, cached on disk, to run without the interpreter's lock.

    Numba takes long to import. Keep such functions in a module that is imported only when they must run.
    """
    import numba

    if getattr(_calling, "target", function.__qualname__) != function.__qualname__:
        helper = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}  # which saves a third of the time
        return cast(Function, numba.njit(error_model="numpy", **helper)(function))
    dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    with suppress(RuntimeError, OSError, AttributeError):  # no folder may be written to, or compiling is off
        dispatcher.enable_caching()
        dispatcher._cache = _ForgivingCache(dispatcher._cache)
        dispatcher._compile_for_args = partial(
            _load, dispatcher._compile_for_args, function, threading.RLock()
        )
    return cast(Function, dispatcher)


class _NotCached(Exception):
    """It carries the types of the arguments."""


class _ForgivingCache:
    """Numba's cache, where a damaged entry counts as missing and a failure to save as no matter."""

    def __init__(self, cache: Any):
        self._cache = cache

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, types: Any, context: Any) -> Any:
        try:
            if (code := self._cache.load_overload(types, context)) is not None:
                return code
        except Exception:
            with suppress(OSError):
                self._cache.flush()
        if getattr(_calling, "only_loads", False):
            raise _NotCached(types)
        return None

    def save_overload(self, types: Any, code: Any) -> None:
        with suppress(Exception):
            self._cache.save_overload(types, code)


def _load(
    load_or_compile: Callable[..., Any],
    function: Callable[..., object],
    lock: Any,
    *arguments: Any,
    **keywords: Any,
) -> Any:
    """Within one process, numba compiles one function at a time and holds up all Python code meanwhile."""
    with lock:  # a second thread that wants the function waits for the first one's process
        try:
            _calling.only_loads = True
            return load_or_compile(*arguments, **keywords)
        except _NotCached as missing:
            with _CORES, suppress(Exception):  # after a failure it is compiled here
                _compile_apart(function, missing.args[0])
        finally:
            _calling.only_loads = False
    return load_or_compile(*arguments, **keywords)


def _compile_apart(function: Callable[..., object], types: Any) -> None:
    import subprocess

    work, nowhere = pickle.dumps(types), subprocess.DEVNULL
    code = f"import {__name__} as m; m.serve({function.__module__!r}, {function.__qualname__!r})"
    child = subprocess.Popen(
        [sys.executable, "-P", "-c", code],
        stdin=subprocess.PIPE,
        stdout=nowhere,
        stderr=nowhere,
        start_new_session=True,
    )
    COMPILERS.add(child.pid)
    child.communicate(work)


def serve(module: str, name: str) -> None:
    """One process at a time for each file, so that runs side by side share the work."""
    gc.disable()  # which saves a tenth of the time
    _calling.target = name
    home, types = import_module(module), pickle.load(sys.stdin.buffer)
    with Path(str(home.__file__)).open("rb") as source:
        if sys.platform != "win32":
            import fcntl

            fcntl.flock(source, fcntl.LOCK_EX)
        getattr(home, name).compile(types)
