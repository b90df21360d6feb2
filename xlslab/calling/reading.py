"""Turning what a user passes, from a cell or from Python, into checked numbers."""

import datetime
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlslab.calling.errors import ERROR_CODES, Cause, CellError, Fault, show
from xlslab.calling.numerals import AmbiguousNumeral, parse_numeral
from xlslab.calling.quantities import split_quantity
from xlslab.conduction import Array, Indices
from xlslab.properties import units

_DATETIMES = (datetime.date, datetime.time, datetime.timedelta, np.datetime64, np.timedelta64)


@dataclass(frozen=True)
class Range:
    """The numbers that an argument accepts."""

    wording: str
    low: float
    high: float
    whole: bool = False

    def allows(self, number: Any) -> Any:
        inside = (number >= self.low) & (number <= self.high)
        return inside & (number % 1 == 0) if self.whole else inside

    def complaint(self, name: str, number: float) -> str:
        wording = self.wording
        if number == math.inf and not self.whole and self.high > 1:
            wording = "finite"
        elif number > 0 and self.low > 0 and not self.whole:
            wording = f"between {self.low:g} and {self.high:g}"
        # Rounded for display, 1.0000000000000002 would read as an allowed 1.
        got = repr(float(number)) if self.allows(float(show(number))) else show(number)
        return f"{name} must be {wording}, got {got}"


@dataclass(frozen=True)
class Kind:
    """What an argument means and which values it takes."""

    help: str
    range: Range
    words: Mapping[str, float] = field(default_factory=dict)
    words_only: bool = False
    setting: Callable[[float], Any] | None = None
    """Set for a choice of method. The body gets one converted value at a time, not an array."""
    whole: Callable[["Argument", Any], Any] | None = None
    """Set for an argument that does not broadcast. It reads all that was given."""
    is_raw: bool = False
    """Whether the body gets the cells as they are, as their meaning rests on other arguments."""
    is_table: Callable[[Any], bool] | None = None
    """Set for a raw argument that may be one table, which then broadcasts as a single cell."""
    is_costly: bool = False
    """Whether each of its values needs a solve of its own."""
    may_be_blank: bool = False
    """Whether a blank takes the default, although a later argument is required."""
    dimension: str = ""
    """Which units a heading, or a cell that is read in SI, may give it in."""
    follows: str = ""
    """If it may be a table, what its first column holds."""
    is_never_a_number: bool = False
    resembles: Callable[[Any], bool] | None = None
    """Set for a last argument. It tells a value of this kind that was typed too early."""
    blank_hint: str = ""
    words_hint: str = ""
    default: float = 0
    """For an optional argument that is blank. NaN lets the body tell a blank from any number."""

    @property
    def holds_times(self) -> bool:
        return "time" in (self.dimension, self.follows)


class Measure(float):
    """A number in SI whose cell named its unit."""

    text: str


@dataclass(frozen=True)
class Reading:
    """An argument's numbers, and for each its place in `faults`, counted from 1; 0 if sound."""

    numbers: Array
    fault_ids: Indices | None = None
    faults: tuple[Fault, ...] = ()


@dataclass(frozen=True)
class Argument:
    """One argument of one function. A choice's default is stored as 0."""

    name: str
    kind: Kind
    optional: bool = False
    in_si: bool = False
    """Whether it is in SI with °C, so that a cell may name another unit."""

    def read(self, cells: NDArray[Any]) -> Reading:
        """Numbers for all the cells. Their range is the caller's to check."""
        if cells.dtype.kind in "fiu" and not self.kind.words_only:
            numbers = cells.astype(float) + 0.0  # turns −0 into 0
            if not np.isnan(numbers).any():
                return Reading(numbers)
        distinct, which = distinct_cells(cells.ravel().tolist())
        numbers, fault_ids = np.zeros(len(distinct)), np.zeros(len(distinct), np.intp)
        faults: list[Fault] = []
        for place, cell in enumerate(distinct):
            try:
                numbers[place] = self.number(cell)
            except Fault as fault:
                faults.append(fault)
                fault_ids[place] = len(faults)
        which = which.reshape(cells.shape)
        return Reading(numbers[which], fault_ids[which], tuple(faults))

    def checked_number(self, cell: object) -> float:
        """The number in one cell, which must be in range."""
        number = self.number(cell)
        if not self.kind.range.allows(number) and not math.isnan(number):
            raise Fault(Cause.OUT_OF_RANGE, self.kind.range.complaint(self.name, number))
        return number

    def number(self, cell: object) -> float:
        """The number in one cell."""
        if type(cell) is float:
            return self._if_wanted(cell, cell)
        if isinstance(cell, np.ndarray) and cell.ndim == 0:
            cell = cell[()]
        if is_blank(cell):
            if self.optional or self.kind.may_be_blank:
                return float(self.kind.default)
            raise self._unusable(f"is blank{self.kind.blank_hint}")
        if error := as_error(cell):
            raise Fault(Cause.INHERITED, f"{self.name} is {error}", error.code)
        if isinstance(cell, str):
            return self._from_text(cell)
        if isinstance(cell, bool | np.bool_):
            raise self._unusable(f"must be {self._wanted}, got {str(cell).upper()}")
        if isinstance(cell, _DATETIMES):
            raise self._unusable(f"must be {self._wanted}, got the date or time {cell}")
        return self._if_wanted(_as_float(cell), cell)

    def _from_text(self, text: str) -> float:
        if (word := text.strip().lower()) in self.kind.words:
            return float(self.kind.words[word])
        try:
            number = parse_numeral(text)
            quantity = split_quantity(text) if number is None and self.in_si else None
        except AmbiguousNumeral as ambiguity:
            raise self._unusable(f"= {quoted(text)} {ambiguity}") from None
        is_amount = self.in_si and self.kind.dimension not in ("", "ratio")
        if number is not None and "%" in text and is_amount:
            raise self._unusable(f"= {quoted(text)} is a share, but it must be an amount")
        if quantity and not quantity[1]:  # a bare fraction
            number = quantity[0]
        elif quantity and self.kind.dimension:
            return self._in_si(*quantity, text)
        return self._if_wanted(number, text)

    def _in_si(self, number: float, symbol: str, text: str) -> Measure:
        if not (unit := units.find(symbol, self.kind.dimension)):
            choices = units.choices(self.kind.dimension)
            raise self._unusable(f"= {quoted(text)} has a unit that does not fit; use {choices}")
        measure = Measure(unit.to_si(number) + 0.0)
        measure.text = " ".join(text.split())
        return measure

    def _if_wanted(self, number: float | None, cell: object) -> float:
        if number is None or math.isnan(number) or (self.kind.words_only and number != 0):
            hint = self.kind.words_hint * (isinstance(cell, str) and any(map(str.isalpha, cell)))
            raise self._unusable(f"must be {self._wanted}, got {quoted(cell)}{hint}")
        return number + 0.0

    @property
    def _wanted(self) -> str:
        return self.kind.range.wording if self.kind.words else "a number"

    def _unusable(self, problem: str) -> Fault:
        return Fault(Cause.UNUSABLE, f"{self.name} {problem}")


def distinct_cells(cells: list[object]) -> tuple[list[object], Indices]:
    """The different cells, and which each is: a whole column is mostly the same blank."""
    keys: list[Any] = cells
    if not set(map(type, cells)) <= {float, int, str, type(None), CellError}:
        keys = list(map(id, cells))  # TRUE equals 1, and not everything can be hashed
    distinct = dict(zip(keys, cells, strict=True))
    places = {key: place for place, key in enumerate(distinct)}
    return list(distinct.values()), np.fromiter(map(places.get, keys), np.intp, len(keys))


def is_range(given: object) -> bool:
    return isinstance(given, list | tuple | range) or bool(getattr(given, "shape", ()))


def as_cells(name: str, given: object) -> NDArray[Any]:
    """An array of what was given, with nothing coerced: NumPy would turn TRUE into 1."""
    if isinstance(given, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(given), np.array(None), given.data.astype(object))
    if hasattr(given, "__array__"):
        cells = np.asarray(given)
        if cells.dtype.kind in "mM":  # tolist() would turn these into integers
            return np.array(list(cells.flat), dtype=object).reshape(cells.shape)
        return cells
    try:
        cells = np.array(given, dtype=object)
    except ValueError:
        raise Fault(Cause.UNUSABLE, f"{name} is not a rectangular range") from None
    if set(map(type, cells.ravel().tolist())) <= {float, int}:
        try:
            return cells.astype(float)
        except OverflowError:
            pass
    return cells


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def as_error(cell: object) -> CellError | None:
    """The error in a cell. Under xlwings an error is text that starts with its code."""
    if isinstance(cell, str) and cell.startswith(ERROR_CODES):
        code, _, reason = cell.partition(" ")
        return CellError(code, reason) if code in ERROR_CODES else None
    return cell if isinstance(cell, CellError) else None


def as_datetime(days: float) -> datetime.datetime | datetime.timedelta:
    """What a number that a host formats as a date or time shows, so that it can be refused."""
    span = datetime.timedelta(seconds=round(min(abs(days), 2e6) * 86400))
    return span if days < 366 else datetime.datetime(1899, 12, 30) + span


def _as_float(cell: object) -> float | None:
    if not isinstance(cell, float | Real | Decimal):
        return None
    try:
        return float(cell)
    except OverflowError:
        return -math.inf if cell < 0 else math.inf


def quoted(cell: object) -> str:
    """A value for a one-line message."""
    text = show(cell) if isinstance(cell, float) else " ".join(str(cell).split())
    text = text if len(text) <= 40 else text[:39] + "…"
    return f'"{text}"' if isinstance(cell, str) else text
