"""Dates and clock times, as seconds."""

import datetime
import math
import re
from functools import cache

import numpy as np

from xlslab.conduction import Array
from xlslab.problems import Problem

_DAY, _HOUR = 86400, 3600
_DATE = r"""\d{1,4} [-/.] \d\d? [-/.] \d{2,4} | \d{4} [-/.] \d\d? [-/.] \d
    | (?:[a-z]{3,9},?[ ])?
      (?: \d\d? [- ] [a-z]{3,9}\.? | [a-z]{3,9}\.? [ ] \d\d?,? ) [- ] \d{2,4}"""
_MOMENT = re.compile(
    rf"""(?=.*\d) (?P<date>{_DATE})? (?:^|[T_, ]+|$)
    (?: (?P<first>\d+) : (?P<second>[0-5]\d?) (?: : (?P<third>[0-6]?\d) )?
        (?: [.,] (?P<fraction>\d+) )?
        \s* (?: (?P<half>[ap]) \.?[ ]?m\.? )?
        \s* (?: Z | UTC | GMT )? (?P<zone> [+-]\d\d :? (?:\d\d)? )? )?""",
    re.VERBOSE | re.IGNORECASE,
)


def is_moment(text: str) -> bool:
    return bool(text and _MOMENT.fullmatch(text))


def has_time(text: str) -> bool:
    return ":" in text


def seconds(cells: list[str], notation: str) -> Array:
    """From some origin, with NaN for what is no moment. `notation` is text such as "mm:ss"."""
    matches = [_MOMENT.fullmatch(cell) if cell else None for cell in cells]
    found = [match for match in matches if match]
    in_minutes = _counts_minutes(found, notation.casefold())
    times = np.array([_time_of_day(m, in_minutes) if m else math.nan for m in matches])
    dates = [match["date"] if match else None for match in matches]
    if any(dates):
        return _with_dates(dates, times)
    cycle, (known,) = _HOUR if in_minutes else _DAY, np.isfinite(times).nonzero()
    steps = np.diff(times[known])
    if times[known].max() < cycle:
        times[known[1:]] += cycle * (-np.round(steps / (1.2 * cycle))).cumsum()
    return times


def _counts_minutes(found: list[re.Match[str]], notation: str) -> bool:
    """Whether 12:30 is twelve and a half minutes."""
    if any(match["third"] or match["date"] or match["half"] for match in found):
        return False
    if re.search("h:m|m:s", notation):
        return "h:m" not in notation
    if any(match["fraction"] for match in found):
        return True
    raise Problem(
        f"{found[-1][0]} could be hours and minutes, or minutes and seconds; "
        'say which in --columns, as "1 (h:mm)" or "1 (mm:ss)"'
    )


def _time_of_day(match: re.Match[str], in_minutes: bool) -> float:
    first, second, third = (int(match[part] or 0) for part in ("first", "second", "third"))
    fraction = float(f"0.{match['fraction'] or 0}")
    if in_minutes:
        return 60 * first + second + fraction
    if half := match["half"]:
        first = first % 12 + 12 * (half in "pP")
    zone = (match["zone"] or "+00").replace(":", "")
    offset = int(zone[:3]) * _HOUR + int(zone[0] + (zone[3:] or "0")) * 60
    return _HOUR * first + 60 * second + third + fraction - offset


def _with_dates(dates: list[str | None], times: Array) -> Array:
    """Day or month first, whichever reads every date and makes no leap of weeks."""
    readings = []
    for day_first in (False, True):
        days = np.array([_day(date, day_first) if date else math.nan for date in dates])
        readings.append(times + _DAY * (days - np.nanmin(days, initial=1e9)))
    counts = [np.isfinite(reading).sum() for reading in readings]
    if counts[0] != counts[1] or np.array_equal(readings[0], readings[1], equal_nan=True):
        return readings[int(np.argmax(counts))]
    leaps = [abs(np.diff(reading[np.isfinite(reading)])).max() for reading in readings]
    if min(leaps) < 2 * _DAY < 20 * _DAY < max(leaps):
        return readings[int(np.argmin(leaps))]
    sample = next(date for date in reversed(dates) if date)
    raise Problem(f"dates such as {sample} could have the day or the month first; write 2030-12-31")


@cache
def _day(text: str, day_first: bool) -> float:
    from dateutil import parser

    numbers = [int(part) for part in re.findall(r"\d+", text)]
    is_open = len(numbers) == 3 and not re.match(r"\d{4}", text)
    try:
        day = parser.parse(text, dayfirst=day_first and is_open, default=datetime.datetime.min)
    except (ValueError, OverflowError):
        return math.nan
    # The parser swaps an impossible order, which would mix the two within one file.
    return math.nan if is_open and day.day != numbers[not day_first] else day.toordinal()
