"""A column's times in seconds, and which rows to keep, in what order."""

import numpy as np

from xlslab.conduction import Array, Indices, Mask
from xlslab.loggers import NeedsUnit, Unsettled, clocks, headings
from xlslab.loggers.columns import BY_ROWS, Column
from xlslab.loggers.table import LogTable
from xlslab.problems import Problem
from xlslab.properties import units

_FEW_LOST = 8  # rows, as a footer may have
_ROUNDING = 0.01  # of their span, by which the same times may differ in two columns


def seconds(column: Column) -> tuple[Array, str]:
    """The times, and how they were read."""
    if column.is_clock:
        times = clocks.seconds(column.cells, f"{column.unit} {column.heading}")
        return times, "a clock, as seconds from the first reading"
    if not (unit := column.first_unit):
        if _may_count_days_or_ms(column.known):
            raise NeedsUnit(f"column {column} may count days or milliseconds", "day", "ms", "s")
        return column.values, "which gives no unit, so taken as s"
    step, symbol = headings.split_step(unit)
    if not (found := units.find(symbol, "time")) or len({*(column.row_units or ())} - {None}) > 1:
        reason = f"column {column} is in {unit}, which is not one unit of time"
        raise NeedsUnit(reason, "s", "min", "7 day")
    return found.to_si(column.values) * step, f"in {unit}"


def _may_count_days_or_ms(times: Array) -> bool:
    """As a spreadsheet's dates and Unix time in milliseconds do."""
    typical, step = (np.median(x) if x.size else 0 for x in (times, abs(np.diff(times))))
    return bool(typical > 1e11 or (clocks.FIRST_DAY < typical < clocks.LAST_DAY and step < 0.05))


def keep_pace(*both: Column) -> bool:
    """Whether two columns are the same times, as UTC and the local time are."""
    try:
        first, second = (seconds(column)[0] for column in both)
    except NeedsUnit:
        return False
    if not (is_shared := np.isfinite(first - second)).any():
        return False
    allowed = 1 if both[0].is_clock else _ROUNDING * np.ptp(first[is_shared])
    return bool(np.ptp((first - second)[is_shared]) < allowed)


def rows_in_order(
    table: LogTable, clock: Column, times: Array, is_read: Mask
) -> tuple[Indices, list[str]]:
    """The rows with a time and a reading, and remarks. `is_read` has a row for each channel."""
    (kept,), remarks = (np.isfinite(times) & is_read.any(axis=0)).nonzero(), []
    if kept.size < 2:
        raise Unsettled("fewer than two of its rows have both a time and a reading")
    lost = table.misshapen + (is_read.any(axis=0) & np.isnan(times)).sum()
    if lost > max(_FEW_LOST, kept.size / 4):
        raise Problem(f"{lost:,} of its rows have too many cells, or no readable time; mend them")
    if all((np.diff(times[kept[own[kept]]]) >= 0).all() for own in is_read):
        kept = kept[times[kept].argsort(kind="stable")]  # sensors may come in blocks
    if (np.diff(times[kept]) <= 0).all() and times[kept[0]] > times[kept[-1]]:
        kept = kept[::-1]
        remarks.append("The file runs from newest to oldest, so it was turned round.")
    if (goes_back := np.diff(times[kept]) < 0).any():
        line = table.lines[kept[goes_back.argmax() + 1]]
        cure = f"keep one run, in order: delete either the readings before line {line}, or the rest"
        raise Unsettled(f"the time in column {clock} goes back at line {line}; {cure}")
    fullest = kept[max(is_read[:, kept], key=np.sum)]
    return kept, remarks + _check_steps(times[fullest], table.lines[fullest], clock)


def _check_steps(times: Array, lines: Indices, clock: Column) -> list[str]:
    steps, remarks = np.diff(times), []
    tick = np.median(steps[steps > 0]) if steps.any() else np.inf
    if (repeats := int((steps == 0).sum())) > 0.2 * steps.size:
        if tick >= min(60 if clock.is_clock else np.inf, 0.02 * np.ptp(times)):
            raise Unsettled(
                f"the time in column {clock} is too coarse: {repeats:,} rows repeat the one before."
                f" Use the logger's own file if a spreadsheet has dropped the seconds; or {BY_ROWS}"
            )
        remarks.append(f"{repeats:,} rows repeat the time before them.")
    if steps.size > 5 and steps[gap := steps.argmax()] > 20 * tick:
        remarks.append(f"There is a gap of {steps.max():,.10g} s before line {lines[gap + 1]}.")
    return remarks
