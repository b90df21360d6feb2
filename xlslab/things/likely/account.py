"""In sentences: an answer with its range, and each assumption with its effect."""

import math
from collections.abc import Iterator
from typing import Any

from xlslab.calling.prose import amount, celsius, duration
from xlslab.conduction.solids.queries import LEAST_DOSE, Crossings, Doses, Temperatures
from xlslab.conduction.solids.solid import Place
from xlslab.describing.assumptions import Assumption
from xlslab.things.likely.learning import Lesson
from xlslab.things.likely.ranges import Spread

THE_MATERIAL, MOST_LIKELY, NEVER = "The material ", "most likely ", "never "
TO_NARROW, ASSUMED = "To narrow the range, ", "Assumed: "
"""Saved sheets find the answer, the advice and each assumption by these, so they are permanent."""

_WHERE = {
    Place.CORE: "in its core",
    Place.SURFACE: "on its surface",
    Place.CORNER: "at its corner",
    Place.MEAN: "on average",
}
_WIDE = 4  # the high end over the low, from which a range is doubted
_WIDE_SHARE_OF_SPAN = 0.47  # the most by which two decays differ, if one is four times as quick
# These are not worth telling. A temperature moves by about a third of its span for each 1 in ln t.
_SLIGHT_SHIFT, _SLIGHT_EFFECT = 0.1, 0.03


def lead(spread: Spread) -> Iterator[str]:
    """Give the answer, its range, and the way to narrow that."""
    (low, high), query = spread.ends, spread.query
    where = _WHERE[Place(query.places[0])]
    value = _written(spread, spread.value)
    value = value if low == high else f"about {value}"
    if isinstance(query, Crossings):
        target = f"{celsius(query.target[0])} {where}"
        verb = {1: "rises to", -1: "falls to"}.get(int(query.direction[0]))
        # Saved self-checks fail unless this starts with "The material is".
        answer = f"{THE_MATERIAL}{verb or 'is at'} {target} after {value}"
        if spread.value == math.inf:
            hedge = "" if low == high else MOST_LIKELY
            answer = f"{THE_MATERIAL}{hedge}{NEVER}{verb or 'reaches'} {target}"
    elif isinstance(query, Doses):
        answer = f"After {duration(query.t[0])} the core's dose is {value}"
    elif math.isnan(t := query.t[0]):
        answer = f"{THE_MATERIAL}peaks at {value} {where}"
    else:
        answer = f"{THE_MATERIAL}{'ends at' if t == math.inf else 'is at'} {value} {where}"
        answer += "" if t == math.inf else f" after {duration(t)}"
    if low == high:
        yield f"{answer}."
        return
    yield f"{answer}, and its likely range is {_between(spread, low, high)}."
    if main := _main(spread):
        yield f"The assumption that matters most is that {main.sentence}."
        yield f"{TO_NARROW}{_cure(spread, main)}."


def assumed(spread: Spread) -> Iterator[str]:
    """Give each assumption, with the greatest effect first."""
    made = spread.belief.made
    for assumption in (made[name] for name in spread.names if name in made):
        remark = _learnt(spread, assumption) or _effect(spread, assumption)
        yield f"{ASSUMED}{assumption.sentence}." + (f" ({remark}.)" if remark else "")


def too_wide(spread: Spread) -> Iterator[str]:
    low, high = spread.ends
    if isinstance(spread.query, Temperatures):
        is_wide = high - low > _WIDE_SHARE_OF_SPAN * spread.query.solid.least_span
    else:
        is_wide = high > _WIDE * max(low, LEAST_DOSE if isinstance(spread.query, Doses) else 0)
    if is_wide and (main := _main(spread)):
        whose = "dose's " if isinstance(spread.query, Doses) else ""
        yield (
            f"the {whose}likely range is wide, {_between(spread, low, high)}, mostly as it is "
            f"assumed that {main.sentence}; {_cure(spread, main)}"
        )


def _main(spread: Spread) -> Assumption[Any] | None:
    made = spread.belief.made
    return next((made[name] for name in spread.names if name in made and spread.effect(name)), None)


def _cure(spread: Spread, assumption: Assumption[Any]) -> str:
    is_read = isinstance(spread.belief, Lesson)
    measure = "give a later reading" if is_read else "give a reading from a thermometer"
    return f"type {assumption.instead}, or {measure}" if assumption.instead else measure


def _learnt(spread: Spread, assumption: Assumption[Any]) -> str:
    lesson = spread.belief
    if not isinstance(lesson, Lesson):
        return ""
    value = lesson.usual.assumptions.moved.get(assumption.name, assumption.usual)
    if abs(shift := lesson.shifts.get(assumption.name, 0)) > _SLIGHT_SHIFT:
        value = assumption.shifted(shift)
    is_same = assumption.written(value) == assumption.written(assumption.usual)
    return "" if is_same else f"The readings make that {assumption.written(value)}"


def _effect(spread: Spread, assumption: Assumption[Any]) -> str:
    """Say what the answer would be at an assumption's bounds, unless that is much the same."""
    answers, slight = spread.answers(assumption.name), _SLIGHT_EFFECT
    if isinstance(spread.query, Temperatures):
        slight *= spread.query.solid.least_span / 3
    if isinstance(spread.belief, Lesson) or spread.effect(assumption.name) < slight:
        return ""
    if assumption.is_a_choice:
        others = " or ".join(map(assumption.written, assumption.bounds))
        return f"With {others}, {' or '.join(_written(spread, x) for x in answers)}"
    at_bounds = spread.at_bounds[assumption.name]
    return "With " + "; with ".join(
        f"{assumption.written(assumption.shifted(side))}, {_written(spread, answer)}"
        for side, answer in at_bounds.items()
    )


def _between(spread: Spread, low: float, high: float) -> str:
    first, last = _written(spread, low), _written(spread, high)
    unit = " " + last.partition(" ")[2]
    return f"from {first.removesuffix(unit)} to {last}"


def _written(spread: Spread, answer: float) -> str:
    """Write an answer to the digits that it deserves."""
    digits = 3 if spread.ends[0] == spread.ends[1] else 2
    if isinstance(spread.query, Temperatures):
        return celsius(answer)
    if isinstance(spread.query, Doses):
        return amount(answer, digits)
    return "never" if answer == math.inf else duration(answer, digits)
