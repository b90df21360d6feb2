"""Arguments that give a plausible number, but are probably not what was meant.

These hold for any function. Walls and things have more of their own.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlslab.calling.errors import show
from xlslab.calling.tables import looks_like_curve
from xlslab.conduction.piecewise import Piecewise

_LOGGED = ("Tinf", "h", "surroundings", "power")
_SCHEDULED = (*_LOGGED, "k", "cp")
_FEWEST_READINGS = 3
_BEST_CONDUCTOR, _DENSEST = 450, 25_000
_LEAST_CP = 50  # J/kgK, of any material


def of_ranges(ranges: Mapping[str, NDArray[Any]], columns: Mapping[str, Any]) -> Iterator[str]:
    """Doubt a range that looks like one history, as each of its cells is a separate case."""
    cure = "SLABSIM and WALLT take a table, and HOWLONG takes stages under their headings"
    numbers = {
        name: columns[name].astype(float)
        for name, cells in ranges.items()
        if name in columns
        and columns[name].size == cells.size
        and (columns[name].dtype.kind in "fiu" or set(map(type, cells.flat)) <= {float, int})
    }
    for name in sorted(numbers.keys() & _SCHEDULED):
        shape = ranges[name].shape
        alike = {other for other, cells in ranges.items() if cells.shape == shape} - {name}
        if not alike and looks_like_curve(numbers[name].reshape(shape)):
            yield (
                f"{name} looks like a table of two columns, but this function reads it as a grid "
                f"of separate cases; {cure}"
            )
        elif name in _LOGGED and alike == {"t"} and _is_log(numbers.get("t"), numbers[name]):
            yield (
                f"{name} changes from one time to the next, but each result has had its own {name} "
                f"from the very start; for one that changes, {cure}"
            )


def of_textbook_call(columns: Mapping[str, Any], fixed: Mapping[str, Any]) -> Iterator[str]:
    """Any consistent units will do for these, so only numbers that suit none are doubted."""
    k, rho, cp = (_one_number(columns.get(name, fixed.get(name))) for name in ("k", "rho", "cp"))
    # In pounds per cubic foot, only metals whose cp is under 0.1 are this dense.
    if 750 < rho < _DENSEST and 0.1 < cp < 5 and cp != 1 and k > 0.01:
        yield in_kilojoules("cp", cp, "kgK")
    if k > _BEST_CONDUCTOR and are_swapped(k, rho, cp):
        yield swapped("k", k, rho)


def in_kilojoules(where: str, value: float, per: str) -> str:
    meant = f"in J/{per} it is {show(value * 1000)}"
    return f"{where} is {show(value)}, which looks like kJ/{per}; {meant}"


def swapped(where: str, k: float, rho: float) -> str:
    return f"{where} is {show(k)} and rho is {show(rho)}; they look swapped"


def are_swapped(k: float, rho: float, cp: float) -> bool:
    """Whether k and rho, in SI, are each more like the other's value."""
    is_massless = rho <= 1 and k < 8  # as an insulation is often given
    return (
        1.5 * rho < k < _DENSEST
        and 0.01 < rho < _BEST_CONDUCTOR
        and cp > _LEAST_CP
        and not is_massless
    )


def _is_log(t: NDArray[Any] | None, values: NDArray[Any]) -> bool:
    is_clock = t is not None and t.size >= _FEWEST_READINGS and (np.diff(t) > 0).all()
    return bool(is_clock and np.ptp(np.nan_to_num(values)) > 0)


def _one_number(value: object) -> float:
    """NaN for a range."""
    if isinstance(value, Piecewise):
        return float(value.y.max())
    return value if isinstance(value, float) else np.nan
