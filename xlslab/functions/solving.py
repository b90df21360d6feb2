"""Any unknown, and measured data

These take another function and its arguments. See the guide, solving.md.
"""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from xlslab.calling.datetimes import in_seconds
from xlslab.calling.declaration import FUNCTIONS, raised, value_of, warn_of
from xlslab.calling.errors import Fault, InputError
from xlslab.calling.evaluation import Function, evaluate
from xlslab.solving import explaining
from xlslab.solving.ends import likely_ends
from xlslab.solving.fitting import Fit, best_fit
from xlslab.solving.goal import seek

_RANGE = ("RANGE", "LIKELY_RANGE")


def solve(
    unknown: str, target: ArrayLike, function: Callable[..., Any] | str, *args: Any, **kwargs: Any
) -> Any:
    """The value of `unknown` at which `function(*args, **kwargs)` equals `target`.

    `unknown` is an argument's name, or a wall's cell such as "thickness of 2" or "h of front". The
    search starts from the value in its place, and gives the nearest answer. On a sheet: SLABSOLVE.

    >>> round(solve("h", 95, "CENTERT", 0.5, 28800, 40, 200, 1000, 1.37, 2000, 880), 2)
    30.37
    """
    return value_of(seek(unknown, target, *_call(function, args, kwargs)))


def fit(
    unknowns: str | list[str],
    measured: ArrayLike,
    function: Callable[..., Any] | str,
    *args: Any,
    **kwargs: Any,
) -> Fit:
    """The values of `unknowns` at which `function(*args, **kwargs)` is closest to `measured`.

    They are named as in `solve`, with commas between. "start" is the time at which the exposure
    began. Readings that are None or NaN are skipped. The result has `values` and `uncertainties`
    by name, `rms`, `fitted` and `residuals`. On a sheet: SLABFIT.

    >>> found = fit("h", [80, 64, 51], "LUMPEDT", 0.01, [60, 120, 180], 100, 0, 10, 2700, 900)
    >>> print(f"{found.values['h']:.1f}")
    90.6
    """
    try:
        found = best_fit(unknowns, measured, *_call(function, args, kwargs))
    except Fault as fault:
        raise raised(fault.cause, fault.explain(0)) from None
    warn_of(found.doubts, depth=1)
    return found


def likely_range(
    function: Callable[..., Any] | str, *args: Any, **kwargs: Any
) -> tuple[float, float]:
    """The low and the high end that hold `function(*args, **kwargs)` nine times in ten.

    It is for `how_long`, `how_hot` and `core_dose`, with one value for each argument. A time that
    may never come is infinite. On a sheet: SLABRANGE.

    >>> low, high = likely_range("HOWLONG", 5, "beer", "can 330 mL", 22, None, "freezer")
    >>> low < 3035 < high
    True
    """
    outcome = likely_ends(*_call(function, args, kwargs))
    low, high = np.ravel(value_of(outcome)).tolist()
    return low, high


def check(function: Callable[..., Any] | str, *args: Any, **kwargs: Any) -> list[str]:
    """What is doubtful about `function(*args, **kwargs)`, after the reason if it fails.

    On a sheet: SLABCHECK.

    >>> check("CENTERT", 0.5, 28800, 40, 200, 35, 1.37, 2000, 0.88)
    ['cp is 0.88, which looks like kJ/kgK; in J/kgK it is 880']
    """
    name = str(getattr(function, "__name__", function)).strip().upper().removeprefix("SLAB")
    if name in _RANGE:
        return likely_ends(*_call(args[0], args[1:], kwargs)).complaints()
    if name == "SOLVE":
        unknown, target, function, *rest = args
        return seek(unknown, target, *_call(function, tuple(rest), kwargs)).complaints()
    if name == "FIT":
        unknowns, measured, function, *rest = args
        try:
            return best_fit(unknowns, measured, *_call(function, tuple(rest), kwargs)).doubts
        except Fault as fault:
            return [fault.explain(0)]
    return evaluate(*_call(function, args, kwargs)).complaints()


def explain(function: Callable[..., Any] | str, *args: Any, **kwargs: Any) -> str:
    """How `function(*args, **kwargs)` was understood and what was assumed, in sentences.

    On a sheet: SLABEXPLAIN.

    >>> "Assumed: the can is closed." in explain("HOWLONG", 5, "beer", "can", 22, -18, "freezer")
    True
    """
    name = str(getattr(function, "__name__", function)).strip().upper().removeprefix("SLAB")
    if name in _RANGE:
        return " ".join(likely_ends(*_call(args[0], args[1:], kwargs)).explanation())
    if name not in ("SOLVE", "FIT"):
        return " ".join(evaluate(*_call(function, args, kwargs)).explanation())
    unknown, wanted, function, *rest = args
    search = explaining.of_solve if name == "SOLVE" else explaining.of_fit
    return " ".join(search(unknown, wanted, *_call(function, tuple(rest), kwargs)))


def _call(
    wanted: object, args: tuple[Any, ...], kwargs: dict[str, Any]
) -> tuple[Function, list[Any]]:
    """A declared function and its arguments in order. An unknown may be left out."""
    name = str(wanted).strip().upper()
    for function in FUNCTIONS.values():
        is_named = name in (function.name, function.body.__name__.upper())
        if is_named or getattr(wanted, "__wrapped__", None) is function.body:
            given = inspect.signature(function.body).bind_partial(*args, **kwargs).arguments
            in_order = [given.get(argument.name) for argument in function.arguments]
            return function, in_seconds(function.arguments, in_order)
    raise InputError(f"function must be one of xlslab's, such as xlslab.temperature; got {wanted}")
