"""Putting a question to things: one solve for each, and what is then refused."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlslab.calling.errors import (
    UNAVAILABLE,
    Answer,
    Cause,
    Fault,
    answering,
    refuse_each,
    show,
)
from xlslab.calling.prose import duration
from xlslab.conduction import Array, Indices, dose
from xlslab.conduction.exchange import ZERO_CELSIUS
from xlslab.conduction.solids.history import Targets
from xlslab.conduction.solids.queries import Crossings, Doses, Query, Temperatures
from xlslab.conduction.solids.refinement import Solution, solve
from xlslab.conduction.solids.solid import Place
from xlslab.describing.assumptions import Assumptions
from xlslab.describing.faces import boiling, hottest_allowed
from xlslab.describing.targets import read_targets
from xlslab.properties import liquids
from xlslab.things.arguments import each_case, thing_of
from xlslab.things.building import solid_of
from xlslab.things.coefficients import coefficients, spans
from xlslab.things.faces import surroundings_of
from xlslab.things.likely.belief import Belief
from xlslab.things.likely.learning import learn
from xlslab.things.readings import Readings
from xlslab.things.solved import Solved
from xlslab.things.thing import Thing

MOST_THINGS = 2000
"""The most in one call, as each needs its own solve."""

_PAST_BOILING = 0.05  # K, so that a liquid may be brought to the boil
_NEARLY = 2e-3  # of the span, within which a target that was not seen may yet be reached


Columns = Sequence[NDArray[Any]]
"""The cells that `thing_of` reads, with a row for each result."""


class Asked(NamedTuple):
    """One thing's answer, and why any of its values is missing."""

    query: Query
    solution: Solution
    faults: dict[int, Fault]


Ask = Callable[[Thing, Indices], Asked]


def first_time(
    target: NDArray[Any], place: Array, columns: Columns, readings: Readings | None
) -> Answer:
    targets, directions = read_targets(target)

    def ask(thing: Thing, rows: Indices) -> Asked:
        query = Crossings(solid_of(thing), _places(place[rows]), targets[rows], directions[rows])
        solution = solve(query)
        faults = {
            row: _not_reached(query, solution, row)
            for row in np.isnan(solution.values).nonzero()[0].tolist()
        }
        is_outer = np.isin(query.places, (Place.SURFACE, Place.CORNER)) & (solution.values > 0)
        if query.solid.conductances[0] == math.inf and len(query.solid.stages) == 1:
            reason = "with an infinite h the surface jumps to Tinf at the start"
            faults |= dict.fromkeys(is_outer.nonzero()[0].tolist(), Fault(Cause.NO_ANSWER, reason))
        return Asked(query, solution, faults)

    return _answer(ask, columns, _at_place(readings, place))


def temperature(t: Array, place: Array, columns: Columns, readings: Readings | None) -> Answer:
    def ask(thing: Thing, rows: Indices) -> Asked:
        query = Temperatures(solid_of(thing), _places(place[rows]), t[rows])
        if query.solid.repeats and np.isinf(query.t).all():
            raise Fault(Cause.NO_ANSWER, _NO_END)
        solution = solve(query)
        return Asked(query, solution, _unanswered(solution, query.t))

    return _answer(ask, columns, _at_place(readings, place))


def coefficient(t: Array, columns: Columns) -> Answer:
    def ask(thing: Thing, rows: Indices) -> Asked:
        query = Temperatures(solid_of(thing), np.full(rows.size, Place.OUTSIDE), t[rows])
        solution = solve(query)
        passages, values = solution.history.passages, []
        starts, times = [passage.start for passage in passages], solution.history.folded(query.t)[1]
        for number, T in zip(np.searchsorted(starts, times), solution.values, strict=True):
            stage = passages[max(number - 1, 0)].stage
            found = coefficients(solution.solid, stage, T)
            values.append(found.convective + found.radiative)
        solution = solution._replace(values=np.array(values), error=0)
        return Asked(query, solution, _unanswered(solution, query.t))

    return _answer(ask, columns, None, has_range=False)


def dose_by(rule: dose.Rule, t: Array, columns: Columns, readings: Readings | None) -> Answer:
    def ask(thing: Thing, rows: Indices) -> Asked:
        solution = solve(query := Doses(solid_of(thing), rule, t[rows]))
        return Asked(query, solution, _unanswered(solution, query.t))

    return _answer(ask, columns, _at_place(readings, np.array([Place.CORE])))


_NO_END = 'the stages repeat for ever, so there is no end; give a time, or "peak"'


def _at_place(readings: Readings | None, place: Array) -> Readings | None:
    """Give readings the place that is asked about, unless they name their own."""
    if not readings or readings.place is not None or not place.size:
        return readings
    if np.ptp(place):
        cure = 'name theirs, as in "32 °C after 78 min at the core", or head their column "core"'
        raise Fault(Cause.UNUSABLE, f"readings are of one place, but place has several; {cure}")
    return replace(readings, place=Place(int(place[0])))


def _answer(
    ask: Ask, columns: Columns, readings: Readings | None, *, has_range: bool = True
) -> Answer:
    cases, values = list(each_case(*columns)), np.zeros(columns[0].size)
    if len(cases) > MOST_THINGS:
        reason = f"the ranges make {len(cases):,} things; the limit is {MOST_THINGS:,} a call"
        raise Fault(Cause.OUT_OF_RANGE, reason)
    if readings and len(cases) > 1:
        reason = f"readings are of one thing, but the ranges make {len(cases):,}"
        raise Fault(Cause.UNUSABLE, f"{reason}; give one cell for each argument, and fill down")
    faults: dict[int, Fault] = {}
    solved: list[Solved] = []
    for rows, cells in cases:
        try:
            with answering():
                solved.append(case := _solved(ask, thing_of(cells), rows, readings, has_range))
        except Fault as fault:
            faults |= dict.fromkeys(rows.tolist(), fault)
            continue
        values[rows] = np.nan_to_num(case.solution.values, posinf=math.inf)
        faults |= {int(rows[row]): fault for row, fault in case.faults.items()}
    answer = Answer(
        values,
        max((case.solution.error for case in solved), default=0),
        lambda: [doubt for case in solved for doubt in case.doubts()],
        lambda: solved[0].explanation(len(solved)) if solved else (),
        solved[0].likely if solved else None,
    )
    refuse_each(dict(sorted(faults.items())), values.size, answer)
    return answer


def _solved(
    ask: Ask, typed: Thing, rows: Indices, readings: Readings | None, has_range: bool
) -> Solved:
    lesson = learn(typed, readings) if readings else None
    thing = lesson.thing_at({}) if lesson else typed
    query, solution, faults = ask(thing, rows)
    others = _without_corners(thing, query) | _too_hot(thing, solution)
    # A target that is never reached is an answer, which other assumptions may change.
    is_never = isinstance(query, Crossings) and math.isnan(solution.values[0])
    is_never = is_never and faults[0].code != UNAVAILABLE
    has_range = has_range and 0 not in others and (is_never or 0 not in faults)
    belief = lesson or Belief(thing)
    return Solved(thing, query, solution, faults | others, belief, readings, has_range)


def _places(numbers: Array) -> Indices:
    return numbers.astype(np.intp)


def _without_corners(thing: Thing, query: Query) -> dict[int, Fault]:
    if len(thing.geometry.sizes) > 1:
        return {}
    fault = Fault(Cause.UNUSABLE, 'place is "corner", but this thing has none; use "surface"')
    return dict.fromkeys((query.places == Place.CORNER).nonzero()[0].tolist(), fault)


def _not_reached(query: Crossings, solution: Solution, row: int) -> Fault:
    history, place, target = solution.history, Place(query.places[row]), query.target[row]
    T, name = history.T[:, place], place.name.lower()
    low, high = T.min(), T.max()
    verb = {1: "rises to", -1: "falls to"}.get(int(query.direction[row]), "reaches")
    reason = f"the {name} never {verb} {show(round(target, 12))} °C: "
    if history.has_run_away:
        return Fault(Cause.NO_ANSWER, reason + _why_unsettled(T[-1]))
    near = _NEARLY * max(high - low, query.solid.least_span)
    if not history.period and abs(target - T[-1]) <= near and abs(T[-1] - T[0]) > near:
        return Fault(Cause.NO_ANSWER, f"{reason}it only approaches {round(T[-1], 3) + 0:.4g} °C")
    is_extreme = min(abs(target - low), abs(target - high)) <= near < abs(target - T[0])
    reason += f"it stays between {round(low, 3) + 0:.4g} and {round(high, 3) + 0:.4g} °C"
    if is_extreme:
        return Fault(Cause.NO_ANSWER, f"{reason}, which is too close to tell", UNAVAILABLE)
    if high < target < query.solid.driving_range[1] and history.evaporated(history.times[-1]) > 0:
        reason += ", as evaporation cools it; a wrap would stop that"
    if any(len({*stage.ambients}) > 1 for stage in query.solid.stages):
        reason += '; its top is in the air above the bath, unless it is closed and "submerged"'
    return Fault(Cause.NO_ANSWER, reason)


def _unanswered(solution: Solution, t: Array) -> dict[int, Fault]:
    """Refuse the times that lie beyond a march which ran away, and the end of endless repeats."""
    history = solution.history
    if history.period:
        is_missing, reason = np.isinf(t), _NO_END
    else:
        is_missing = history.has_run_away & ~(t <= history.times[-2])
        reason = _why_unsettled(history.T[-1, Place.MEAN])
    return dict.fromkeys(is_missing.nonzero()[0].tolist(), Fault(Cause.NO_ANSWER, reason))


def _why_unsettled(T: float) -> str:
    if T < -ZERO_CELSIUS / 2:
        return "more heat is drawn off than is there, so it would pass absolute zero"
    return "it never settles, as it cannot lose the heat that it makes"


def _too_hot(thing: Thing, solution: Solution) -> dict[int, Fault]:
    """Refuse the results that come after a liquid boils, inside it or around it."""
    history, limits = solution.history, []
    mean, point = history.T[:, Place.MEAN], math.inf
    if thing.liquid:
        point = liquids.boiling_point(thing.liquid)
    if mean.max() > point + _PAST_BOILING:
        aim = np.array([point + _PAST_BOILING])
        boils = Targets(np.array([Place.MEAN]), aim, np.ones(1), np.zeros(1))
        when = -1.0 if thing.Ti > aim[0] else history.first_times(boils)[0]
        after = f" after {duration(when)}" if when > 0 else ""
        reason = f"it passes its boiling point of {point:g} °C{after}, and boiling is not modelled"
        limits.append((when, f"{reason}; for a sealed can under pressure, type its k"))
    # A jacket keeps the water from boiling, and a food or a can has too little heat to keep it so.
    is_harmless = thing.wrap or thing.is_food or thing.geometry.container
    for number, start, end in () if is_harmless else spans(solution):
        row = thing.stages.rows[number]
        if row.words:
            around = surroundings_of(
                solution.solid.faces[0], thing.outside, row.words, Assumptions()
            )
            is_within = (history.times >= start) & (history.times <= end)
            is_hot = is_within & (mean > hottest_allowed(around, row.cells["Tinf"]) + _PAST_BOILING)
            if is_hot.any():
                reason = boiling(f"the thing in surroundings{row.suffix}", mean[is_hot].max())
                limits.append((history.times[is_hot.argmax()], reason))
    return {
        row: Fault(Cause.NO_ANSWER, reason)
        for when, reason in sorted(limits, reverse=True)
        for row in (solution.times > when).nonzero()[0].tolist()
    }
