"""Which columns to take: those that were named, or the only ones that make sense."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn

import numpy as np

from xlslab.calling.reading import quoted
from xlslab.loggers import clocks, headings
from xlslab.loggers.table import Column
from xlslab.problems import Problem

_WITH_UNIT = re.compile(r"(.*?)\s*[(\[]((?:[\d.]+ )?)([^()\[\]]+)[)\]]")


def named(columns: list[Column], wanted: Sequence[str]) -> list[Column]:
    """Each by heading or number. A unit in brackets after it overrides the file's."""
    chosen, pieces = [], list(wanted)
    while pieces:
        # A heading may hold commas.
        for count in range(len(pieces), 0, -1):
            if found := _matching(columns, ",".join(pieces[:count])):
                break
        if len(found) != 1:
            how_many = "more than one column" if found else "no column of readings"
            _refuse(f"it has {how_many} called {quoted(pieces[0].strip())}", columns)
        chosen.append(found[0])
        del pieces[:count]
    if len({column.number for column in chosen}) < len(chosen):
        _refuse("--columns names one column twice", columns)
    return chosen


def _matching(columns: list[Column], text: str) -> list[Column]:
    text = " ".join(text.split())
    for found in (
        [column for column in columns if column.heading == text],
        [column for column in columns if str(column.number) == text],
        [column for column in columns if column.heading.casefold() == text.casefold()],
        [c for c in columns if headings.bare(c.heading).casefold() == text.casefold()],
    ):
        if found and text:
            return found
    if (match := _WITH_UNIT.fullmatch(text)) and (unit := headings.symbol(match[3])):
        step = match[2] if re.fullmatch(r"\d*\.?\d+ ", match[2]) else ""
        step = "0" + step if step.startswith(".") else step
        return [replace(c, unit=step + unit, row_units=None) for c in _matching(columns, match[1])]
    return []


def time(columns: list[Column]) -> Column:
    timed = [c for c in columns if c.is_clock and any(map(clocks.has_time, c.cells))]
    counted = [column for column in columns if not column.is_clock and _is_time(column)]
    # A number of unknown unit is no match for a clock, which is coarser than one of known unit.
    found = [column for column in counted if column.unit] or timed or counted
    found = found or [column for column in columns if column.is_clock]
    if not found:
        found = [c for c in columns[:1] if not c.heading and (np.diff(c.values) > 0).all()]
        if any(map(_is_index, columns)) and all(map(_is_index, found)):
            number = next(filter(_is_index, columns)).number
            _refuse(
                "it has a row index, but no column of times; give the time between rows in "
                f'--columns, as "{number} (0.5 s)"',
                columns,
            )
    if not found or not all(_keep_pace(found[0], other) for other in found[1:]):
        _refuse(f"it has {'several columns' if found else 'no column'} of times", columns)
    return max(found, key=lambda column: len(set(column.cells)))


def with_date(columns: list[Column], clock: Column) -> Column:
    """A clock whose dates are in a column of their own, joined to them."""
    dates = [c for c in columns if c.is_clock and not any(map(clocks.has_time, c.cells))]
    if not clock.is_clock or len(dates) != 1 or dates[0].number == clock.number:
        return clock
    joined = [f"{day} {time}" for day, time in zip(dates[0].cells, clock.cells, strict=True)]
    fits = sum(map(clocks.is_moment, joined)) >= sum(map(clocks.is_moment, clock.cells))
    return replace(clock, cells=joined) if fits else clock


def channels(columns: list[Column], clock: Column) -> list[Column]:
    """Every column of live readings."""
    found = [
        column
        for column in columns
        if not (column is clock or column.is_clock or _is_time(column) or _is_index(column))
        and np.isfinite(column.values).any()
        and not headings.is_uncertainty(column.heading)
    ]
    if not found:
        _refuse("it has no live column of readings", columns)
    return found


def temperatures(columns: list[Column], clock: Column) -> list[Column]:
    """A body's, and the ambient if one is so headed."""
    found = [
        column
        for column in channels(columns, clock)
        if not column.unit or headings.dimension(column.unit) == "temperature"
    ]
    ambient = [column for column in found if headings.is_ambient(column.heading)]
    bodies = [column for column in found if not headings.is_ambient(column.heading)]
    if len(found) == 1:
        return found
    if len(bodies) != 1 or len(ambient) > 1:
        count = "more than one column that could be" if found else "no column that could be"
        _refuse(f"it has {count} the temperature", columns)
    return bodies + ambient


def _is_time(column: Column) -> bool:
    if dimension := headings.dimension(column.unit):
        return dimension == "time"
    return headings.is_time(column.heading)


def _is_index(column: Column) -> bool:
    is_counted = not column.is_clock and (np.diff(column.values) == 1).all()
    return bool(is_counted and headings.is_index(column.heading))


def _keep_pace(one: Column, other: Column) -> bool:
    """Whether two columns are the same times, in different units."""
    if one.is_clock or other.is_clock:
        return False
    both = np.isfinite(one.values + other.values)
    first, second = (column.values[both] - column.values[both][:1] for column in (one, other))
    is_alike = first.any() and second.any() and (one.unit or np.allclose(first, second))
    return bool(is_alike and np.allclose(first / first.max(), second / second.max(), atol=0.01))


def _refuse(reason: str, columns: list[Column]) -> NoReturn:
    listed = ", ".join(f"{c}{f' in {c.unit}' * bool(c.unit)}" for c in columns)
    raise Problem(f"{reason}. Its columns are {listed}. Choose with --columns, the time first")
