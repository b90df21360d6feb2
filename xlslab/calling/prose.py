"""Amounts and lists as they are written in a sentence."""

from collections.abc import Iterable

import numpy as np

_TIME_UNITS = ((3 * 86400, 86400, "days"), (2 * 3600, 3600, "h"), (120, 60, "min"), (0, 1, "s"))


def amount(number: float, digits: int = 3) -> str:
    """Write a number to a few digits, with a real minus sign, which no line can break after."""
    if number and not 1e-4 <= abs(number) < 1e7:
        return f"{number:.{digits}g}".replace("-", "−")
    digits = max(digits, len(f"{abs(number):.0f}"))
    text = np.format_float_positional(number + 0.0, digits, fractional=False, trim="-")
    return text.replace("-", "−")


def celsius(T: float) -> str:
    return f"{amount(round(T, 1), 4)} °C"


def length(metres: float) -> str:
    return f"{amount(metres)} m" if metres >= 1 else f"{amount(1000 * metres)} mm"


def duration(seconds: float, digits: int = 3) -> str:
    scale, unit = next((scale, unit) for least, scale, unit in _TIME_UNITS if seconds >= least)
    return f"{amount(seconds / scale, digits)} {unit}"


def joined(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
