"""Excel's rules where the engine has others, as functions that rewritten formulas call."""

import math
from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

from xlslab.calling.errors import NUM, VALUE
from xlslab.hosts.headless.conversion import convert
from xlslab.hosts.headless.values import error, first_error, on_each, returned, rows

PREFIX = "XLSLAB_"

_LONGEST_PLAIN = 20  # characters; a longer number is written with an exponent
_NOISE = 8  # units in the last place


def _fifteen(value: Any) -> Any:
    """Excel compares numbers, and shows them, to 15 digits."""
    return float(f"{value:.15g}") if type(value) is float and value % 1 else value


def _as_text(value: Any) -> Any:
    if type(value) not in (float, int):
        return str(value).upper() if isinstance(value, bool) else value
    number = Decimal(f"{value + 0.0:.15g}").normalize()
    plain = f"{number:f}"
    if len(plain.lstrip("-")) <= _LONGEST_PLAIN:
        return plain
    digits, _, exponent = f"{number:E}".partition("E")
    return f"{digits}E{int(exponent):+03}"


def _in_place(change: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def changed(value: Any) -> Any:
        if isinstance(value, list):
            return [[change(cell) for cell in row] for row in rows(value)]
        return change(value)

    return changed


def _last_sum(left: Any, right: Any) -> Any:
    """Excel makes a formula's last sum 0 if only rounding is left of it."""
    if found := first_error((left, right)):
        return found
    return 0.0 if abs(left + right) < _NOISE * math.ulp(left) else left + right


def _multiple(rounding: Callable[[float], int], number: float, step: float) -> float:
    return _fifteen(float(rounding(_fifteen(number / step)) * step)) if step else 0.0


def _signed_step(rounding: Callable[[float], int], number: float, step: float) -> Any:
    """FLOOR and CEILING."""
    if number > 0 > step:
        return error(NUM)
    if rounding is math.floor and number and not step:
        return error("#DIV/0!")
    return _multiple(rounding, number, step)


def _any_step(
    rounding: Callable[[float], int], number: float, step: float = 1, by_size: float = 0
) -> float:
    """Their newer forms."""
    return _multiple(rounding, number, math.copysign(step, number if by_size else 1))


def _on_numbers(function: Callable[..., Any], *bound: Any) -> Callable[..., Any]:
    def checked(*arguments: Any) -> Any:
        try:
            numbers = [0.0 if a is None or isinstance(a, dict) else float(a) for a in arguments]
            return first_error(arguments) or function(*bound, *numbers)
        except (ValueError, TypeError):
            return error(VALUE)
        except OverflowError:
            return error(NUM)

    return on_each(checked)


def _lookup(wanted: Any, searched: Any, results: Any = None) -> Any:
    lines = rows(searched)
    if len(lines[0]) <= len(lines):
        lines = [list(column) for column in zip(*lines, strict=True)]
    answers = lines[-1] if results is None else [cell for row in rows(results) for cell in row]
    return on_each(partial(_last_not_above, lines[0], answers))(wanted)


def _last_not_above(keys: list[Any], answers: list[Any], wanted: Any) -> Any:
    """A binary search among the keys of the wanted type. Blanks and errors are passed over."""
    if isinstance(wanted, dict):
        return wanted
    kind, aim = _comparable(0.0 if wanted is None else wanted)
    usable = [(k, n) for n, (of, k) in enumerate(map(_comparable, keys)) if of is kind]
    low, high = 0, len(usable)
    while low < high:
        middle = (low + high - 1) // 2
        low, high = (middle + 1, high) if usable[middle][0] <= aim else (low, middle)
    found = low and usable[low - 1][1] < len(answers)
    return answers[usable[low - 1][1]] if found else error("#N/A")


def _comparable(value: Any) -> tuple[type, Any]:
    if isinstance(value, str):
        return str, value.casefold()
    return float if type(value) is int else type(value), value


def _modes(most: int | None, *arguments: Any) -> Any:
    """Of equally common numbers, Excel gives the first that it meets."""
    cells = [cell for argument in arguments for row in rows(argument) for cell in row]
    counts = Counter(cell for cell in cells if type(cell) in (float, int))
    top = max([2, *counts.values()])
    modes = [[number] for number, count in counts.items() if count == top][:most]
    return first_error(cells) or (returned(modes) if modes else error("#N/A"))


BUILT_IN: dict[str, Callable[..., Any]] = {
    "FLOOR": _on_numbers(_signed_step, math.floor),
    "CEILING": _on_numbers(_signed_step, math.ceil),
    "FLOOR.MATH": _on_numbers(_any_step, math.floor),
    "FLOOR.PRECISE": _on_numbers(_any_step, math.floor),
    "CEILING.MATH": _on_numbers(_any_step, math.ceil),
    "CEILING.PRECISE": _on_numbers(_any_step, math.ceil),
    "ISO.CEILING": _on_numbers(_any_step, math.ceil),
    "INT": _on_numbers(lambda number: float(math.floor(_fifteen(number)))),
    "CONVERT": on_each(convert),
    "LOOKUP": _lookup,
    "MODE": partial(_modes, 1),
    "MODE.SNGL": partial(_modes, 1),
    "MODE.MULT": partial(_modes, None),
}
"""Replacements for the engine's own. Each takes arrays."""

HELPERS: dict[str, Callable[..., Any]] = {
    "FIFTEEN": _in_place(_fifteen),
    "AS_TEXT": _in_place(_as_text),
    "LAST_SUM": on_each(_last_sum),
    "NOT_EMPTY": lambda array: returned(rows(array)),
}
