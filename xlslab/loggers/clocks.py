"""Dates and clock times, as seconds."""

import datetime
import math
import re
from functools import cache

import numpy as np

from xlslab.conduction import Array
from xlslab.loggers import NeedsUnit
from xlslab.problems import Problem
from xlslab.properties.tables import table

DAY, HOUR = 86400, 3600
FIRST_DAY, LAST_DAY = 25_000, 80_000  # 1968 and 2119, as spreadsheets count days

_MONTH = r"[^\W\d]{3,9}\.?"
_DATE = rf"""(?: [^\W\d]{{2,9}}\.?,?[ ] )?
    (?: \d{{1,4}} [-/.] [ ]? \d\d? [-/.] [ ]? \d{{2,4}} \.? | \d{{4}} [-/.] \d\d? [-/.] \d
      | \d{{4}} [ ]?[年년][ ]? \d\d? [ ]?[月월][ ]? \d\d? [ ]?[日일]
      | \d{{4}} [-/ ] {_MONTH} [-/ ] \d\d?
      | (?: \d\d? (?:st|nd|rd|th|\.)? [-/ ]? {_MONTH} | {_MONTH} [-/ ] \d\d? (?:st|nd|rd|th)? )
        (?: ,? [-/ ]? (?:\d{{4}}|\d\d) (?![\d:]) )? )"""
_MOMENT = re.compile(
    rf"""(?=.*\d) (?P<date>{_DATE})? (?:^|[T_, ]+|[ ]?-[ ]?|$)
    (?: (?P<first>\d+) : (?P<second>[0-5]\d?|60) (?: : (?P<third>[0-6]?\d) )?
        (?: (?:[.,] | :(?=\d{{3}})) (?P<fraction>\d+) )?
        \s* (?: (?P<half>[ap]) \.?[ ]?m\.? )?
        \s* (?P<name> Z | UTC | MES?Z | [a-z]{{1,4}}T )? [ ]? (?P<zone> [+-]\d\d :? (?:\d\d)? )?
        (?: [ ] (?P<year>\d{{4}}) )? )?""",
    re.VERBOSE | re.IGNORECASE,
)
_OTHER_SPELLINGS = {
    re.compile(r"(\d{4})[-:/_](\d\d)[-:/_](\d\d)[ T_-](\d\d)[-:._](\d\d)[-:._](\d\d(?:\.\d+)?)"): (
        r"\1-\2-\3 \4:\5:\6"
    ),
    re.compile(rf"(\d+:\d[\d:.]*(?:[ ]?[AP]M)?) ,?[ ]+ ({_DATE})", re.VERBOSE): r"\2 \1",
    re.compile(r"(\d\d?[./]\d\d?[./]\d{4},? \d\d?)\.(\d\d)\.(\d\d)"): r"\1:\2:\3",
}
_ELAPSED_DAYS = re.compile(r"(\d+) ?(?:days?|d),? (\d+)(:[\d:.]+)")
_MONTHS = [tuple(row["words"].split()) for row in table("headings") if row["kind"] == "month"]
ZONE = re.compile("[A-Z]{1,4}T|ME?S?Z|UTC")
_IN_WINTER = {"CEST": "CET", "EEST": "EET", "WEST": "WET", "BST": "GMT", "MESZ": "MEZ"}
_COMMON_YEAR, LEAP_YEAR = 2001, 2004


def respelt(text: str) -> str:
    """A moment with its date first and colons in its time. Any other text stays as it is."""
    if match := _ELAPSED_DAYS.fullmatch(text):
        return f"{24 * int(match[1]) + int(match[2])}{match[3]}"
    for spelling, plain in _OTHER_SPELLINGS.items():
        if (match := spelling.fullmatch(text)) and is_moment(moment := match.expand(plain)):
            return moment
    return text


def is_moment(text: str) -> bool:
    match = _MOMENT.fullmatch(text) if text else None
    # A word and a number, such as "Probe 12", has the form of a date.
    return bool(match and (not match["date"] or _numbers(match["date"])))


def has_time(text: str) -> bool:
    """A spreadsheet gives a date the time 00:00."""
    return ":" in text and not (re.search(r"[ T]0?0:00(:00)?$", text) and piece(text, "date"))


def piece(text: str, name: str) -> str:
    """A moment's "date", or the "fraction" of its seconds; blank if it has none."""
    return (match[name] or "") if (match := _MOMENT.fullmatch(text)) else ""


def as_clock(seconds: float) -> str:
    """Write a time as h:mm:ss, or NaN as a blank."""
    minutes, second = divmod(seconds, 60)
    text = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{second:09.6f}".removesuffix(".000000")
    return text if math.isfinite(seconds) else ""


def full_year(year: int) -> int:
    return year if year > 99 else (year + 30) % 100 + 1970


def in_a_common_year(days: list[str]) -> list[str]:
    """From days such as 12-31. The year moves on at each new January."""
    year, dates, last = LEAP_YEAR if "02-29" in days else _COMMON_YEAR, [], ""
    for day in days:
        year += last.startswith("12") and day.startswith("01")
        dates.append(day and f"{year}-{day}")
        last = day or last
    return dates


def seconds(cells: list[str], notation: str) -> Array:
    """Since the year 1 if there are dates, and NaN for what is no moment.

    `notation` is text that may hold "mm:ss", "d/m/y" or their like.
    """
    notation = notation.casefold()
    matches = [_MOMENT.fullmatch(cell) if cell else None for cell in cells]
    found = list(filter(None, matches))
    _refuse_two_zones(found)
    in_minutes = _counts_minutes(found, notation)
    times = np.array([_time_of_day(m, in_minutes) if m else math.nan for m in matches])
    dates = [f"{m['date']} {m['year'] or ''}" if m and m["date"] else "" for m in matches]
    if any(dates):
        return _with_dates(dates, times, notation)
    cycle, (known,) = HOUR if in_minutes else DAY, np.isfinite(times).nonzero()
    if known.size and times[known].max() <= cycle:
        times[known[1:]] -= cycle * np.round(np.diff(times[known]) / (1.2 * cycle)).cumsum()
    return times


def _refuse_two_zones(found: list[re.Match[str]]) -> None:
    named = {_in_winter(m["name"].upper()) for m in found if m["name"] and not m["zone"]}
    if len(named) > 1 and not named <= {"UTC", "GMT", "Z"}:
        raise Problem(f"its clock has the zones {' and '.join(sorted(named))}; save it in one")


def _in_winter(zone: str) -> str:
    return _IN_WINTER.get(zone) or re.sub("DT$", "ST", zone)


def _counts_minutes(found: list[re.Match[str]], notation: str) -> bool:
    """Whether 12:30 is twelve and a half minutes."""
    if not found or any(match["third"] or match["date"] or match["half"] for match in found):
        return False
    if match := re.search("h:m|m:s", notation):
        return match[0] == "m:s"
    if any(match["fraction"] for match in found):
        return True
    reason = f"{found[-1][0]} could be hours and minutes, or minutes and seconds"
    raise NeedsUnit(reason, "h:mm", "mm:ss")


def _time_of_day(match: re.Match[str], in_minutes: bool) -> float:
    first, second, third = (int(part or 0) for part in match.group("first", "second", "third"))
    fraction = float(f"0.{match['fraction'] or 0}")
    if in_minutes:
        return 60 * first + second + fraction
    if half := match["half"]:
        first = first % 12 + 12 * (half in "pP")
    offset = HOUR * (_in_winter(name := (match["name"] or "").upper()) != name)
    if zone := (match["zone"] or "").replace(":", ""):
        offset = int(zone[:3]) * HOUR + int(zone[0] + (zone[3:] or "0")) * 60
    return HOUR * first + 60 * second + third + fraction - offset


def _with_dates(dates: list[str], times: Array, notation: str) -> Array:
    """In the order that the notation gives, or else that which reads every date with no leap."""
    if said := re.search(r"\b([dmy])\1*[-/.]([dm])\2*[-/.][dy]", notation):
        return _reading(dates, times, {"m": "mdy", "d": "dmy", "y": "ymd"}[said[1]])
    readings = [_reading(dates, times, order) for order in ("mdy", "dmy")]
    counts = [np.isfinite(reading).sum() for reading in readings]
    one, other = (reading - np.nanmin(reading, initial=np.inf) for reading in readings)
    if counts[0] != counts[1] or np.allclose(one, other, rtol=0, atol=1e-3, equal_nan=True):
        return _unless_year_first(dates, times, readings[int(np.argmax(counts))])
    leaps = list(map(_longest_step, readings))
    if min(leaps) < DAY < 20 * DAY < max(leaps):
        return readings[int(np.argmin(leaps))]
    sample = next(filter(None, reversed(dates))).strip()
    reason = f"dates such as {sample} could have the day or the month first"
    raise NeedsUnit(reason, "d/m/y", "m/d/y")


def _unless_year_first(dates: list[str], times: Array, reading: Array) -> Array:
    """21-03-14 is followed by 21-03-15, and no logger waits exactly a year between readings."""
    other = _reading(dates, times, "ymd")
    is_whole = np.isfinite(other).sum() == np.isfinite(reading).sum()
    is_closer = _longest_step(other) < 300 * DAY < _longest_step(reading)
    return other if is_whole and is_closer else reading


def _longest_step(times: Array) -> float:
    return float(abs(np.diff(times[np.isfinite(times)])).max(initial=0))


def _reading(dates: list[str], times: Array, order: str) -> Array:
    """A typical year is made of months from different years, and is read as one year."""
    days = {date: day for date in dict.fromkeys(dates) if (day := _day(date, order))}

    def counted(ordinals: dict[str, int]) -> Array:
        return times + DAY * np.array([ordinals.get(date, math.nan) for date in dates])

    as_written = counted({date: day.toordinal() for date, day in days.items()})
    if len({day.year for day in days.values()}) == 1 and min(days.values()).year > 4:
        return as_written
    common = in_a_common_year([f"{day:%m-%d}" for day in days.values()])
    try:
        ordinals = (datetime.date.fromisoformat(day).toordinal() for day in common)
        as_one = counted(dict(zip(days, ordinals, strict=True)))
    except ValueError:
        return as_written
    has_no_year = all(day.year <= 4 for day in days.values())
    steps = np.diff(as_one[np.isfinite(as_one)])
    is_typical = ((steps > 0) & (steps <= DAY)).all() and _longest_step(as_written) > 300 * DAY
    return as_one if has_no_year or is_typical else as_written


def _day(text: str, order: str) -> datetime.date | None:
    if not (found := _numbers(text)):
        return None
    numbers, month = found
    order = "ymd" if len(numbers[0]) == 4 else "dy" if month else order
    parts = dict(zip(order.replace("m", "") if month else order, map(int, numbers), strict=False))
    year = full_year(parts["y"]) if "y" in parts else 4  # a leap year, for a date that has none
    try:
        return datetime.date(year, month or parts["m"], parts["d"])
    except (ValueError, KeyError):
        return None


@cache
def _numbers(text: str) -> tuple[list[str], int] | None:
    """A date's numbers, and its month if that is a word."""
    numbers, words = re.findall(r"\d+", text), re.findall(r"[^\W\d]{3,}", text.casefold())
    months = (n for w in reversed(words) for n, own in enumerate(_MONTHS, 1) if w.startswith(own))
    month = 0 if len(numbers) == 3 else next(months, 0)
    return (numbers, month) if len(numbers) == 3 or (month and numbers) else None
