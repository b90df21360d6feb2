"""Readers for arguments that do not broadcast: a single value, or a two-column table."""

import math
from typing import Any

import numpy as np

from xlslab.calling.errors import Cause, Fault, show
from xlslab.calling.kinds import FINITE
from xlslab.calling.reading import Argument, Kind, as_cells, as_error, is_blank, is_range
from xlslab.conduction.piecewise import Piecewise


def read_single(argument: Argument, given: object) -> Any:
    """One value, not a range."""
    if is_range(given):
        cells = as_cells(argument.name, given)
        if cells.size != 1:
            reason = f"{argument.name} must be one value, got {cells.size}; only t and pos vary"
            raise Fault(Cause.UNUSABLE, reason)
        given = cells.flat[0]
    number = argument.checked_number(given)
    return argument.kind.setting(number) if argument.kind.setting else number


def read_table(across: str, argument: Argument, given: object) -> Piecewise:
    """One value, or rows of `across` and the value there."""
    name = argument.name
    if not is_range(given) or (cells := as_cells(name, given)).size == 1:
        return Piecewise.constant(read_single(argument, given))
    if cells.ndim != 2 or cells.shape[1] != 2:
        columns = cells.shape[1] if cells.ndim == 2 else 1
        reason = f"{name} must be a number or two columns ({across}, value); row 1 has {columns}"
        raise Fault(Cause.UNUSABLE, reason)

    rows = [(n, row) for n, row in enumerate(cells.tolist(), 1) if not all(map(is_blank, row))]
    if rows and all(_is_heading(cell) for cell in rows[0][1]):
        del rows[0]
    if not rows:
        raise Fault(Cause.UNUSABLE, f"{name} is a table with no rows of numbers")
    points: list[tuple[float, float]] = []
    for number, (left, right) in rows:
        place = f"in row {number} of {name}"
        x = Argument(f"the {across} {place}", Kind("", FINITE)).checked_number(left)
        y = Argument(f"the value {place}", argument.kind).checked_number(right)
        if math.isinf(y):
            raise Fault(Cause.OUT_OF_RANGE, f'the value {place} is "inf", which works only alone')
        if points and x < points[-1][0]:
            order = f"{show(x)} comes after {show(points[-1][0])}"
            raise Fault(Cause.UNUSABLE, f"the {across} {place} is out of order: {order}")
        points.append((x, y))
    return Piecewise(*np.array(points).T)


def _is_heading(cell: object) -> bool:
    """Text that does not start like a number: "8 h" is a mistake to report, not a heading."""
    if is_blank(cell):
        return True
    return isinstance(cell, str) and not as_error(cell) and cell.strip()[0] not in "0123456789+-−.,"
