"""Values as the engine passes them to Python: arrays are lists of rows, and errors are dicts."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from xlslab.calling.errors import NUM, VALUE, CellError
from xlslab.xlsx.cells import Value

Rows = list[list[Any]]

CIRCULAR, UNIMPLEMENTED = "#CIRC!", "#N/IMPL!"

_CODES = {
    "Value": VALUE,
    "Num": NUM,
    "Div": "#DIV/0!",
    "Na": "#N/A",
    "Name": "#NAME?",
    "Null": "#NULL!",
    "Ref": "#REF!",
    "Spill": "#SPILL!",
    "Calc": "#CALC!",
    "Circ": CIRCULAR,
    "NImpl": UNIMPLEMENTED,
}
_KINDS = {code: kind for kind, code in _CODES.items()}


def from_engine(value: Any) -> Value:
    if isinstance(value, dict):
        return CellError(_CODES.get(value.get("kind", ""), UNIMPLEMENTED))
    if isinstance(value, bool | str | None):
        return value
    return float(value) if math.isfinite(value) else CellError(NUM)


def error(code: str) -> dict[str, str]:
    return {"type": "Error", "kind": _KINDS[code]}


def first_error(values: Any) -> Any:
    return next((value for value in values if isinstance(value, dict)), None)


def rows(value: Any) -> Rows:
    """Any value as an array. Excel has no empty array."""
    if not isinstance(value, list):
        return [[value]]
    return value if value and value[0] else [[error("#CALC!")]]


def returned(grid: Rows) -> Any:
    return grid[0][0] if len(grid) == len(grid[0]) == 1 else grid


def fitted(grid: Rows, shape: tuple[int, int]) -> Rows:
    """As in Excel: one row or column is repeated, and cells past a longer array are #N/A."""

    def stretched(items: list[Any], count: int, filler: Any) -> list[Any]:
        return [*items[:count], *[items[0] if len(items) == 1 else filler] * (count - len(items))]

    missing = error("#N/A")
    return [stretched(row, shape[1], missing) for row in stretched(grid, shape[0], [missing])]


def for_all(calculate: Callable[[list[tuple[Any, ...]]], list[Any]], *arguments: Any) -> Any:
    """Broadcast the arguments, and have `calculate` give a result for each set of elements."""
    grids = [rows(argument) for argument in arguments]
    shape = max(map(len, grids)), max(len(grid[0]) for grid in grids)
    flat = ([cell for row in fitted(grid, shape) for cell in row] for grid in grids)
    results = calculate(list(zip(*flat, strict=True)))
    return returned(np.array(results, dtype=object).reshape(shape).tolist())


def on_each(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function of single values, made to take arrays too."""

    def lifted(*arguments: Any) -> Any:
        if not any(isinstance(argument, list) for argument in arguments):
            return function(*arguments)
        return for_all(lambda cases: [function(*case) for case in cases], *arguments)

    return lifted
