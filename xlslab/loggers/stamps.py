"""Columns that tell the time together, or in digits alone, made into one clock."""

import datetime
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from xlslab.loggers import clocks, headings
from xlslab.loggers.columns import BY_ROWS, Column
from xlslab.loggers.table import LogTable
from xlslab.problems import Problem

Joins = Iterator[tuple[list[Column], Iterable[str]]]
"""Each clock that a rule finds: the columns that it is made from, and its cells."""

_COMPACT = re.compile(
    r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-2]\d|3[01])"
    r"(?:[T:_ -]?([01]\d|2[0-4])(?::?([0-5]\d)(?::?([0-5]\d(?:[.,]\d+)?))?)?Z?)?"
)
_DIGITS_OF_DATE = re.compile(r"^(\d\d)([0-3]\d)(\d\d|(?:19|20)\d\d)$")
_DOTTED_TIME = re.compile(r"(?:[01]?\d|2[0-4])(?:\.[0-5]\d){2}")
_AFTER = {"year": "month", "day": "month", "hour": "minute"}  # what "mm" is, after each


def assembled(table: LogTable) -> LogTable:
    """Put each clock in the place of its parts."""
    columns, dates = table.columns, (_date_in_digits, _date_in_parts)
    for rule in (*dates, _dotted_time, _time_in_parts, _time_in_digits, _date_and_time, _fraction):
        for parts, cells in list(rule(columns)):
            heading = ", ".join(filter(None, (part.heading for part in parts)))
            members = tuple(member for part in parts for member in part.parts or [part])
            clock = Column(parts[0].number, heading, list(cells), is_clock=True, parts=members)
            others = [column for column in columns if not column.numbers <= clock.numbers]
            columns = sorted([*others, clock], key=lambda column: column.number)
    return replace(table, columns=[_with_zone(column, table.texts) for column in columns])


def _date_in_digits(columns: list[Column]) -> Joins:
    """Such as 2031031409; or, under the heading "date", a spreadsheet's count of days."""
    for column in (c for c in columns if not (c.is_clock or headings.dimension(c.unit))):
        filled = [cell for cell in column.cells if cell[:1].isdigit()] or [""]
        is_date, days = headings.part(column.heading) == "date", column.known
        if all(map(_COMPACT.fullmatch, filled)) and not headings.says(column.heading, "epoch"):
            yield [column], map(_from_compact, column.cells)
        elif is_date and all(map(_DIGITS_OF_DATE.fullmatch, filled)):
            yield [column], [_DIGITS_OF_DATE.sub(r"\1-\2-\3", cell) for cell in column.cells]
        elif is_date and days.size and clocks.FIRST_DAY < min(days) <= max(days) < clocks.LAST_DAY:
            yield [column], map(_from_sheets_days, column.values.tolist())


def _from_compact(cell: str) -> str:
    match = _COMPACT.fullmatch(cell)
    form = "{}-{}-{} {}:{}:{}" if match and match[4] else "{}-{}-{}"
    return form.format(*match.groups("00")) if match else ""


def _from_sheets_days(days: float) -> str:
    day, seconds = divmod(round(days * clocks.DAY, 2), clocks.DAY)
    return f"{_date(1899, 12, 30, day)} {clocks.as_clock(round(seconds, 2))}".strip()


def _date_in_parts(columns: list[Column]) -> Joins:
    year, month, day, ordinal = (_headed(columns, p) for p in ("year", "month", "day", "ordinal"))
    if year and month and day:
        yield [year, month, day], map(_date, year.values, month.values, day.values)
    elif year and (ordinal := ordinal or day):
        pairs = zip(year.values, ordinal.values, strict=True)
        yield [year, ordinal], [_date(y, 1, 1, n - 1) for y, n in pairs]
    elif month and day:
        days = [_date(clocks.LEAP_YEAR, *md) for md in zip(month.values, day.values, strict=True)]
        yield [month, day], clocks.in_a_common_year([date[len("yyyy-") :] for date in days])


def _date(year: float, month: float, day: float, later: float = 0) -> str:
    try:
        first = datetime.date(clocks.full_year(int(year)), int(month), int(day))
        return f"{first + datetime.timedelta(int(later))}"
    except (ValueError, OverflowError):
        return ""


def _dotted_time(columns: list[Column]) -> Joins:
    """20.15.30 has the form of a date, but is a time if it is so headed and the dates are apart."""
    for column in (column for column in columns if headings.is_time(column.heading)):
        is_dotted = all(map(_DOTTED_TIME.fullmatch, filter(None, column.cells)))
        if is_dotted and any(other.is_date for other in columns if other is not column):
            yield [column], [cell.replace(".", ":") for cell in column.cells]
            return


def _time_in_parts(columns: list[Column]) -> Joins:
    """Beside a date, an hour is a time of day. Alone it may be the hours since the start."""
    hour, minute, second = (_headed(columns, part) for part in ("hour", "minute", "second"))
    lengths = {hour: clocks.HOUR, minute: 60, minute and second: 1}
    parts = list(filter(None, lengths))
    is_enough = len(parts) > 1 or (hour and any(column.is_date for column in columns))
    is_valid = is_enough and _is_whole_within(parts[0], 24 if hour else 10**6)
    if is_valid and all((part.known <= 60).all() for part in parts[1:]):
        yield parts, map(clocks.as_clock, np.sum([lengths[p] * p.values for p in parts], axis=0))


def _time_in_digits(columns: list[Column]) -> Joins:
    """Such as 0905 or 090530, just after a date."""
    for column in _following(columns, [column for column in columns if column.is_date]).values():
        width, heading = 6 if max(map(len, column.cells)) > 4 else 4, column.heading
        is_padded = not heading and {*map(len, column.cells)} == {width}
        is_named = headings.is_time(heading) or headings.part(heading) in ("hour", "zone")
        is_valid = _is_whole_within(column, 24 * 10 ** (width - 2)) and max(column.known % 100) < 60
        is_valid = is_valid and not headings.dimension(column.unit)
        if is_valid and (is_padded or (is_named and column.known.max() > 24)):
            hours, rest = np.divmod(column.values * 10 ** (6 - width), 10_000)
            yield [column], map(clocks.as_clock, clocks.HOUR * hours + rest - 40 * (rest // 100))


def _date_and_time(columns: list[Column]) -> Joins:
    """Each time of day takes the date that is nearest before it, or else the first."""
    dates = [column for column in columns if column.is_date]
    for time in [c for c in columns if dates and c.is_clock and not c.shows("date")]:
        date, last = [dates[0], *(date for date in dates if date.number < time.number)][-1], ""
        # A date may be written only where it changes.
        days = [last := clocks.piece(cell, "date") or last for cell in date.cells]
        yield [date, time], [at and f"{d} {at}" for d, at in zip(days, time.cells, strict=True)]


def _fraction(columns: list[Column]) -> Joins:
    for clock, ms in _following(columns, [c for c in columns if c.is_clock]).items():
        is_ms = "ms" in (ms.unit, headings.symbol(ms.heading)) and _is_whole_within(ms, 999)
        if is_ms and not clock.shows("fraction"):
            pairs = zip(clock.cells, ms.values, strict=True)
            yield [clock, ms], [re.sub(r":\d+:\d+", rf"\g<0>.{n:03.0f}", at) for at, n in pairs]


def _with_zone(column: Column, texts: list[Column]) -> Column:
    for zones in texts if column.is_clock else ():
        if len(names := {*zones.cells} - {""}) > 1 and all(map(clocks.ZONE.fullmatch, names)):
            return replace(column, cells=list(map("{} {}".format, column.cells, zones.cells)))
    return column


def refuse_unread_parts(texts: list[Column], clock: Column) -> None:
    """Without its dates a clock would lose each gap of a day, and without its times far more."""
    for column in texts if clock.is_clock else ():
        lacks_date = headings.part(column.heading) == "date" and not clock.shows("date")
        lacks_time = headings.is_time(column.heading) and clock.is_date
        if (lacks_date or lacks_time) and len({*column.cells} - {""}) > 1:
            sample, what = next(filter(None, column.cells)), "dates" if lacks_date else "times"
            reason = f'the {what} in column {column}, such as "{sample}", cannot be read'
            raise Problem(f"{reason}; write them as in 2030-12-31 23:59:59; or {BY_ROWS}")


def _headed(columns: list[Column], part: str) -> Column | None:
    last = ""
    for column in columns:
        is_mm = column.heading.casefold() == "mm"
        last = _AFTER.get(last, "") if is_mm else headings.part(column.heading)
        if last == part and not column.is_clock:
            return column
    return None


def _following(columns: list[Column], some: list[Column]) -> dict[Column, Column]:
    return {one: c for one in some for c in columns if c.number == max(one.numbers) + 1}


def _is_whole_within(column: Column, most: int) -> bool:
    return bool((known := column.known).size and (known == known.round().clip(0, most)).all())
