"""Compiling with Numba, and a cache of the result that cannot go stale or stay damaged.

Numba is only imported for a nonlinear body. Any edit in `conduction` compiles afresh, as the
cache's name holds a hash of it all. Compiled code keeps to these rules:

- It allocates nothing: Python passes in every array.
- Only a function marked `reordered` or `fused` may round otherwise than it is written.
- Each call hands back control after about a tenth of a second, so that Ctrl-C works.
- Each function is called with one set of types, or `xlslab install` would not compile them all.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps
from numba.extending import register_jitable
from numpy.typing import NDArray

from xlslab import conduction
from xlslab.conduction import exchange

F = TypeVar("F", bound=Callable[..., Any])
Records = NDArray[Any]

# Compiled code allocates nothing here, so it need not count references, which would double its
# time. Without the interpreter's lock, another thread can answer Ctrl-C.
_OPTIONS: Any = {"_nrt": False, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER_OPTIONS: Any = {"no_cpython_wrapper": True, "forceinline": True}


def compiled(function: F) -> F:
    """Compile a function that Python calls, and keep it on disk with all that it calls."""
    # Numba only checks a function's own file for changes, but names its cache after the function.
    function.__qualname__ += f"_{_fingerprint()}"
    dispatcher: Any = numba.njit(function, **_OPTIONS)
    with suppress(RuntimeError):  # neither the installation nor the user's folder can be written
        dispatcher._cache = _HealingCache(function)
    return dispatcher


def inner(function: F) -> F:
    """Compile a function that only compiled code calls."""
    return numba.njit(function, **_OPTIONS, **_INNER_OPTIONS)


def reordered(function: F) -> F:
    """Compile an inner function whose sums may be added up in any order, and so several at once."""
    return numba.njit(function, **_OPTIONS, **_INNER_OPTIONS, fastmath={"reassoc"})


def fused(function: F) -> F:
    """Compile an inner function that may multiply and add in one operation, with one rounding."""
    return numba.njit(function, **_OPTIONS, **_INNER_OPTIONS, fastmath={"contract"})


def records(floats: str, integers: str = "") -> np.dtype[Any]:
    """Make the type of an array of records, from the names of its fields."""
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype(fields, align=True)


class _CheckedFiles:
    """Numba's files, with a checksum. Damaged machine code would load, and then crash Python."""

    def __init__(self, files: Any) -> None:
        self._files, self.flush = files, files.flush

    def save(self, key: Any, data: Any) -> None:
        packed = dumps(data)  # type: ignore[no-untyped-call]
        self._files.save(key, (hashlib.sha256(packed).digest(), packed))

    def load(self, key: Any) -> Any:
        checksum, packed = self._files.load(key) or (None, b"")
        return pickle.loads(packed) if hashlib.sha256(packed).digest() == checksum else None


class _HealingCache(FunctionCache):
    """A cache only saves time, so whatever is wrong with it just means compiling again."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)  # type: ignore[no-untyped-call]
        self._cache_file: Any = _CheckedFiles(self._cache_file)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)  # type: ignore[no-untyped-call]
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that could not be replaced
            super().save_overload(signature, result)  # type: ignore[no-untyped-call]


@cache
def _fingerprint() -> str:
    """Hash all the source that compiled code can draw on."""
    sources = sorted(Path(conduction.__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]


class _Notice(event.Listener):
    """Tells someone at a terminal why the first call is slow."""

    is_due = True

    def on_start(self, happening: Any) -> None:
        is_ours = happening.data["dispatcher"].py_func.__module__.startswith(conduction.__name__)
        if is_ours and self.is_due and sys.stderr and sys.stderr.isatty():
            self.is_due = False
            print("xlslab: compiling the nonlinear solver, which is done once", file=sys.stderr)

    def on_end(self, happening: Any) -> None:
        pass


event.register("numba:compile", _Notice())  # type: ignore[no-untyped-call]
for _law in exchange.LAWS:
    register_jitable(_nrt=False, error_model="numpy", forceinline=True)(_law)
