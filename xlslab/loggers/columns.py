"""A column of a logger's file, and reading its cells as clocks, numbers and units."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from xlslab.calling.numerals import AmbiguousNumeral, parse_numeral
from xlslab.calling.reading import quoted
from xlslab.conduction import Array
from xlslab.loggers import clocks, headings

_SCALE = r"(?:[^\x00-\x7f]{1,2}|deg ?)?[CFK]|(?i:°? ?(?:celsius|fahrenheit|kelvin))|℃|℉"
_WITH_UNIT = re.compile(rf"(.*\d)\s*({_SCALE}|ms|s|min|h)")
_NUMBER_LIKE = re.compile(r"(?:[-+−] *)?(?:\d[\d.,'’ \u00a0\u202f]*|[.,]\d+)(?:[eE][-+]?\d+)?")
_STAMP = re.compile(r"\d{8}[T:_-][\d:.]{2,}Z?")
_DECIMAL_MARK = {
    mark: re.compile(rf"\{mark}(?:\d\d?|\d{{4,}})(?:[eE]|$)|(?:^-?0|\d{{4}}|[.,]\d+)\{mark}\d+$")
    for mark in ".,"
}

ROW = "row"
"""What --columns calls the count of rows, for a file with no times."""
BY_ROWS = f'if its rows are evenly spaced, say 2 s apart, give "{ROW} (2 s)" as the time'


@dataclass(eq=False)
class Column:
    number: int
    heading: str
    cells: list[str]
    unit: str | None = None
    is_clock: bool = False
    values: Array = field(default_factory=lambda: np.zeros(0))
    """NaN where a cell holds no number."""
    row_units: list[str | None] | None = None
    """Where the cells, or those of another column, give them."""
    parts: tuple["Column", ...] = ()
    """The file's columns that a clock was made from."""
    is_told: bool = False
    """Whether the user gave its unit."""
    fault: str = ""
    """Why its numbers cannot be read."""
    caution: str = ""
    """A sentence on why it is taken only if the user names it."""

    @property
    def numbers(self) -> set[int]:
        return {self.number, *(part.number for part in self.parts)}

    @property
    def known(self) -> Array:
        return self.values[np.isfinite(self.values)]

    @property
    def first_unit(self) -> str:
        return self.unit or next(filter(None, self.row_units or ()), "")

    @property
    def is_time(self) -> bool:
        """Whether it counts time, by its unit or else by its heading."""
        if dimension := headings.dimension(self.unit):
            return dimension == "time"
        return headings.is_time(self.heading)

    @property
    def is_date(self) -> bool:
        return self.is_clock and not any(map(clocks.has_time, self.cells))

    @property
    def is_index(self) -> bool:
        is_counted = not self.is_clock and (np.diff(self.values) == 1).all()
        is_counted = is_counted and bool(self.heading or not re.search("[.,]", self.cells[0]))
        return bool(is_counted and headings.is_index(self.heading))

    @property
    def is_reading(self) -> bool:
        return not (self.is_clock or self.is_time or self.is_index)

    def shows(self, piece: str) -> bool:
        """Whether any cell has a clock's "date", or a "fraction" of its seconds."""
        return any(clocks.piece(cell, piece) for cell in self.cells)

    def option(self, unit: str = "") -> str:
        """Write it as --columns names it."""
        unit = unit or (self.first_unit if self.is_told else "")
        return f"{self.number or ROW} ({unit})" if unit else str(self.number)

    def __str__(self) -> str:
        return f"{self.number} {quoted(self.heading)}" if self.heading else str(self.number)


def is_number(cell: str) -> bool:
    match = _WITH_UNIT.fullmatch(cell)
    return bool(_NUMBER_LIKE.fullmatch(match[1] if match else cell))


def is_value(cell: str) -> bool:
    return is_number(cell) or clocks.is_moment(cell) or bool(_STAMP.fullmatch(cell))


def read_values(columns: list[Column], delimiter: str) -> None:
    """Mark the clocks, and give every other column its numbers."""
    for column in columns:
        filled = list(filter(None, column.cells))
        sample = filled[:: 1 + len(filled) // 200]
        column.is_clock = sum(map(clocks.is_moment, sample)) >= max(sum(map(is_number, sample)), 1)
    columns = [_without_units(column) for column in columns if not column.is_clock]
    marks = _decimal_marks([cell for column in columns for cell in column.cells], delimiter)
    for column in columns:
        try:
            column.values = _numbers(column.cells, marks)
        except AmbiguousNumeral as ambiguity:
            cure = "save the file with a full stop for the decimal mark, and no mark for thousands"
            column.fault = f"a number in column {column} {ambiguity}; {cure}"
            column.values = np.full(len(column.cells), np.nan)


def _without_units(column: Column) -> Column:
    matches = [_WITH_UNIT.fullmatch(c) if c[-1:] > "9" else None for c in column.cells]
    if any(matches):
        column.row_units = [headings.symbol(match[2]) if match else None for match in matches]
        column.cells = [m[1] if m else c for m, c in zip(matches, column.cells, strict=True)]
    return column


def _decimal_marks(cells: list[str], delimiter: str) -> set[str]:
    marks = {m for m, use in _DECIMAL_MARK.items() if any(m in c and use.search(c) for c in cells)}
    return {","} if not marks and delimiter == ";" and "." not in "".join(cells) else marks


def _numbers(cells: list[str], marks: set[str]) -> Array:
    if "," not in marks and re.fullmatch(r"[-.0-9]*", "".join(cells)):
        with suppress(ValueError):  # a blank, or a dash
            return np.array(cells, float)
    return np.array([_number(cell, marks) for cell in cells])


def _number(cell: str, marks: set[str]) -> float:
    """The file's decimal marks settle what 1,234 is."""
    if marks == {","}:
        is_grouped = re.fullmatch(r"-?[1-9]\d?\d?(\.\d{3})+(,\d*)?", cell)
        cell = (cell.replace(".", "") if is_grouped else cell).replace(",", ".")
    elif marks == {"."} and re.fullmatch(r"-?\d+(,\d{3})+(\.\d*)?", cell):
        cell = cell.replace(",", "")
    try:
        number: float | None = float(cell.replace("_", "?"))
    except ValueError:
        signed = re.sub(r"^(\D) +", r"\1", cell)  # some loggers keep their signs in line
        number = parse_numeral(signed) if _NUMBER_LIKE.fullmatch(cell) else None
    return number if number is not None and math.isfinite(number) else math.nan


def share_units(columns: list[Column], texts: list[Column]) -> None:
    """A column of units serves the numbers to its left, or those to its right if it is first."""
    served = 0
    for text in texts:
        row_units, is_label = _as_units(text)
        if 2 * sum(map(bool, row_units)) > len(row_units):
            is_time = headings.dimension(next(filter(None, row_units))) == "time"
            fits = [c for c in columns if not c.is_clock and headings.is_time(c.heading) == is_time]
            reach = [text.number + 1] if is_label else range(served, text.number)
            for column in [c for c in fits if c.number in reach] or fits:
                column.row_units = row_units
            served = text.number


def _as_units(text: Column) -> tuple[list[str | None], bool]:
    """Each row's unit, and whether they label the next cell, as "Fahrenheit:" does."""
    cells = set(text.cells) - {""}
    # A lone letter is as likely a flag, unless it is headed as a unit or is always F.
    if not (headings.says(text.heading, "unit") or (not text.heading and cells == {"F"})):
        cells = {cell for cell in cells if len(cell) > 1 and not headings.is_statistic(cell)}
    is_label = all(cell.endswith((":", "=")) for cell in cells)
    symbols = {c: headings.unit_in(c[:-1]) if is_label else headings.symbol(c) for c in cells}
    return list(map(symbols.get, text.cells)), is_label
