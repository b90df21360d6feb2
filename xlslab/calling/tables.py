"""Readers for arguments that do not broadcast: a single value, a table, or a curve in one."""

import math
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlslab.calling.errors import Cause, Fault, show
from xlslab.calling.kinds import FINITE
from xlslab.calling.reading import (
    Argument,
    Kind,
    Measure,
    as_cells,
    as_error,
    is_blank,
    is_range,
    quoted,
)
from xlslab.conduction import Array, Indices, Mask
from xlslab.conduction.piecewise import Piecewise
from xlslab.properties import units

MOST_ROWS = 200_000

AXES = {
    "time": Kind("", FINITE, dimension="time"),
    "temperature": Kind("", FINITE, dimension="temperature"),
    "depth": Kind("", FINITE, dimension="length"),
}


def read_single(argument: Argument, given: object) -> Any:
    """One value, not a range."""
    number = argument.checked_number(only_cell(argument.name, given))
    return argument.kind.setting(number) if argument.kind.setting else number


def only_cell(name: str, given: object) -> object:
    if not is_range(given):
        return given
    if (cells := as_cells(name, given)).size != 1:
        raise Fault(Cause.UNUSABLE, f"{name} must be one value, not a range of {cells.size}")
    return cells.flat[0]


def is_table(given: object) -> bool:
    return isinstance(given, Mapping) or is_range(given)


class Packed:
    """This holds a whole table in one cell."""

    def __init__(self, table: object) -> None:
        self.table = table


def packed(argument: Argument, given: object) -> object:
    """Give what was given, but packed if it is a table that must not broadcast."""
    is_one = argument.kind.is_table and is_table(given) and argument.kind.is_table(given)
    return Packed(given) if is_one else given


def has_headings(given: object, known: Collection[str]) -> bool:
    """Say whether a table's first row holds any of these headings, which are in lower case."""
    if not is_table(given):
        return False
    if isinstance(given, Mapping) or hasattr(given, "columns"):
        return True
    cells = Table.read("a range", given).cells
    first = [cell for cell in cells[0].tolist() if isinstance(cell, str)] if len(cells) > 1 else []
    return any(units.split_heading(cell)[0].casefold() in known for cell in first)


def looks_like_curve(cells: NDArray[Any]) -> bool:
    """Say whether cells are two columns of numbers, of which the first rises."""
    if cells.ndim != 2 or cells.shape[0] < 2 or cells.shape[1] != 2:
        return False
    if not all(isinstance(cell, float | int) for cell in cells[:, 0].tolist()):
        return False
    across = cells[:, 0].astype(float)
    return bool((np.diff(across) >= 0).all() and across[-1] > across[0])


@dataclass(frozen=True)
class Table:
    """The rows that are not blank."""

    name: str
    cells: NDArray[Any]
    is_filled: Mask
    rows: Indices
    """The number of each in what was given, from 1."""
    numbers_columns: bool = True
    in_si: bool = True
    """If not, units in its headings are only labels, and those in its cells are refused."""

    @classmethod
    def read(cls, name: str, given: object) -> "Table":
        cells = _as_rows(name, given)
        is_filled = np.ones(cells.shape, bool)
        if cells.dtype.kind == "O":
            is_filled = np.not_equal(cells, np.array(None)) & (cells != "")
            texts = is_filled & (np.frompyfunc(type, 1, 1)(cells) == str)  # noqa: E721
            is_filled[texts] = [not is_blank(text) for text in cells[texts]]
        kept = np.flatnonzero(is_filled.any(axis=1))
        if kept.size > MOST_ROWS + 1:
            reason = f"{name} has {kept.size - 1:,} rows or more; the limit is {MOST_ROWS:,}"
            raise Fault(Cause.OUT_OF_RANGE, reason)
        return cls(name, cells[kept], is_filled[kept], kept + 1)

    def split_headings(self) -> tuple[list[str], "Table"]:
        """The first row and the others, if that row is all words; otherwise no headings."""
        if not self.rows.size or not all(map(_is_heading, self.cells[0])):
            return [], self
        headings = [" ".join(str(cell or "").split()) for cell in self.cells[0]]
        return headings, Table(self.name, self.cells[1:], self.is_filled[1:], self.rows[1:])

    def place(self, index: int, column: int) -> str:
        across = f", column {column + 1}" * self.numbers_columns
        return f"in row {self.rows[index]}{across} of {self.name}"

    def unit(self, heading: str, column: int, kind: Kind) -> units.Unit:
        """The unit that a heading names. One that does not fit is refused, never ignored."""
        symbol, known = units.split_heading(heading)[1], units.UNITS[kind.dimension]
        if unit := units.find(symbol, kind.dimension) if symbol else known[0]:
            return unit
        choices = units.choices(kind.dimension)
        where = f"the heading {quoted(heading)} in column {column + 1} of {self.name}"
        raise Fault(Cause.UNUSABLE, f"{where} has a unit that does not fit; use {choices}")

    def numbers(self, what: str, column: int, kind: Kind, heading: str, chosen: Mask) -> Array:
        """Some cells of a column, in SI."""
        cells = self.cells[chosen, column]
        numbers = np.full(cells.size, np.nan)
        if cells.dtype.kind == "f" or set(map(type, cells.tolist())) <= {float, int}:
            with suppress(OverflowError):
                numbers = cells.astype(float)
        indices, unit = chosen.nonzero()[0], self.unit(heading * self.in_si, column, kind)
        numbers = unit.to_si(numbers)
        for n in np.isnan(numbers).nonzero()[0].tolist():
            argument = Argument(f"{what} {self.place(indices[n], column)}", kind, in_si=self.in_si)
            numbers[n] = converted(argument.number(cells[n]), unit)
        if not (is_allowed := kind.range.allows(numbers) & (numbers < math.inf)).all():
            n = int(is_allowed.argmin())
            name = f"{what} {self.place(indices[n], column)}"
            alone = f'{name} is "inf", which works only alone'
            reason = (
                alone if kind.range.allows(numbers[n]) else kind.range.complaint(name, numbers[n])
            )
            raise Fault(Cause.OUT_OF_RANGE, reason)
        return numbers

    def curve(
        self, axis: str, columns: tuple[int, int], kind: Kind, headings: list[str], chosen: Mask
    ) -> Piecewise:
        """One column against another, which holds times, temperatures or depths in order."""
        across, up = columns
        titles = headings or [""] * self.cells.shape[1]
        x = self.numbers(f"the {axis}", across, AXES[axis], titles[across], chosen)
        y = self.numbers("the value", up, kind, titles[up], chosen)
        if (falls := np.diff(x) < 0).any():
            n = int(falls.argmax()) + 1
            cells, index = self.cells[chosen, across], chosen.nonzero()[0][n]
            order = f"{_shown(cells[n])} comes after {_shown(cells[n - 1])}"
            reason = f"the {axis} {self.place(index, across)} is out of order: {order}"
            raise Fault(Cause.UNUSABLE, reason)
        return Piecewise(x, y)


def converted(number: float, unit: units.Unit | None) -> float:
    """From the unit of its heading, unless its own cell named one."""
    return number if isinstance(number, Measure) or not unit else unit.to_si(number)


def convert(amount: object, symbol: object) -> float:
    """Give an amount as a number in the unit that `symbol` names."""
    if error := as_error(symbol):
        raise Fault(Cause.INHERITED, f"unit is {error}", error.code)
    plain, deltas = re.subn(r"(?i)^\s*(Δ|delta)", "", str(symbol or ""))
    for dimension in ["difference"] if deltas else units.UNITS:
        if unit := units.find(plain, dimension):
            kind = Kind("", FINITE, dimension=dimension)
            number = Argument("amount", kind, in_si=True).checked_number(amount)
            return unit.from_si(number) if isinstance(number, Measure) else number
    raise Fault(Cause.UNUSABLE, f'unit must be one such as "mm", "°F" or "h"; got {quoted(symbol)}')


def read_curve(axis: str, argument: Argument, given: object) -> Piecewise:
    """One value, or two columns: the `axis`, and the value there."""
    name = argument.name
    if isinstance(given, Piecewise):
        return given
    if not is_table(given) or (is_range(given) and as_cells(name, given).size == 1):
        return Piecewise.constant(read_single(argument, given))
    is_flat = is_range(given) and as_cells(name, given).ndim == 1
    headings, table = Table.read(name, given).split_headings()
    if (count := 1 if is_flat and not headings else table.cells.shape[1]) != 2:
        reason = f"{name} must be a number or two columns ({axis}, value); row 1 has {count}"
        raise Fault(Cause.UNUSABLE, reason)
    if not table.rows.size:
        raise Fault(Cause.UNUSABLE, f"{name} is a table with no rows of numbers")
    every = np.ones(table.rows.size, bool)
    table = replace(table, numbers_columns=False, in_si=argument.in_si)
    return table.curve(axis, (0, 1), argument.kind, headings, every)


def _as_rows(name: str, given: Any) -> NDArray[Any]:
    """From rows, a list of mappings, a mapping of columns or a DataFrame. Names become headings."""
    if hasattr(given, "columns") and hasattr(given, "isna"):
        values = np.where(given.isna(), np.array(None), given.to_numpy(dtype=object))
        has_names = any(isinstance(heading, str) for heading in given.columns)
        return np.vstack([np.array([list(given.columns)], object), values]) if has_names else values
    if isinstance(given, list | tuple) and given and all(isinstance(r, Mapping) for r in given):
        headings = dict.fromkeys(key for row in given for key in row)
        given = {heading: [row.get(heading) for row in given] for heading in headings}
    if isinstance(given, Mapping):
        columns = [as_cells(name, c).ravel() if is_range(c) else [c] for c in given.values()]
        cells = np.full((1 + max(map(len, columns), default=0), len(columns)), None)
        for number, (heading, column) in enumerate(zip(given, columns, strict=True)):
            cells[0, number], cells[1 : 1 + len(column), number] = heading, column
        return cells
    if not is_range(given):
        return np.array([[given]], object)
    cells = np.atleast_2d(as_cells(name, given))
    if cells.dtype.kind == "O" and cells.shape[0] == 1 and all(map(is_range, cells.flat)):
        rows = [list(row) for row in given]  # of different lengths
        cells = np.full((len(rows), max(map(len, rows), default=0)), None)
        for number, row in enumerate(rows):
            cells[number, : len(row)] = row
    if cells.ndim > 2:
        raise Fault(Cause.UNUSABLE, f"{name} must be rows and columns, not {cells.ndim} dimensions")
    return cells.astype(float if cells.dtype.kind in "fiu" else object, copy=False)


def _is_heading(cell: object) -> bool:
    """Text that does not start like a number: "8 h" is a mistake to report, not a heading."""
    if is_blank(cell):
        return True
    if not isinstance(cell, str) or as_error(cell) or cell.strip().lower() in ("inf", "∞"):
        return False
    return cell.strip()[0] not in "0123456789+-−.,"


def _shown(cell: object) -> str:
    return show(float(cell)) if isinstance(cell, float | int) else str(cell)
