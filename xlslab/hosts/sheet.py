"""The functions as a spreadsheet calls them: cells in, a grid of cells out, never an exception."""

from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from xlslab.calling.declaration import FUNCTIONS
from xlslab.calling.errors import Cause, CellError, Doubts, Fault
from xlslab.calling.evaluation import Function, Outcome, evaluate
from xlslab.calling.reading import as_error, quoted
from xlslab.calling.spelling import nearest
from xlslab.hosts.catalogue import (
    ALIASES,
    EXPLAIN,
    FIT,
    IN_WORDS,
    OF_A_CALL,
    RANGE,
    SOLVE,
    WHY,
    entry,
)
from xlslab.solving import explaining
from xlslab.solving.ends import likely_ends
from xlslab.solving.fitting import Fit, best_fit
from xlslab.solving.goal import seek

Cell = float | str | CellError
Grid = list[list[Cell]]

_REMEMBERED = 8


class Called(NamedTuple):
    results: Grid
    doubts: Doubts
    explanation: Doubts
    all_doubts: Doubts
    """With those that only SLABCHECK pays for."""

    @classmethod
    def of(cls, outcome: Outcome) -> "Called":
        return cls(_grid(outcome), outcome.doubts, outcome.explanation, outcome.all_doubts)


class Recent:
    """The last few costly calls, so that SLABWHY or SLABCHECK beside one needs no second solve."""

    def __init__(self) -> None:
        self._calls: deque[tuple[str, list[object], Called]] = deque(maxlen=_REMEMBERED)

    def result(self, name: str, given: list[object]) -> Called:
        if name not in OF_A_CALL and not getattr(FUNCTIONS.get(name), "is_numerical", False):
            return _called(name, given)
        for earlier, arguments, result in self._calls:
            # TRUE equals 1, so the two must also read the same.
            if (earlier, arguments) == (name, given) and repr(arguments) == repr(given):
                return result
        self._calls.append((name, given, result := _called(name, given)))
        return result


def call(name: str, arguments: Sequence[object]) -> Grid:
    """Evaluate a function on single values and ranges, which are lists of rows."""
    return call_with_doubts(name, arguments)[0]


def call_with_doubts(
    name: str, arguments: Sequence[object], recent: Recent | None = None
) -> tuple[Grid, Doubts]:
    given, calculate = list(map(_unwrapped, arguments)), recent.result if recent else _called
    if name not in IN_WORDS:
        return calculate(name, given)[:2]
    first, *rest = given or [None]
    try:
        wanted = _known(name, first, "first", OF_A_CALL)
    except Fault as fault:
        return [[CellError(fault.code, fault.explain(0))]], tuple
    results, _, explanation, doubts = calculate(wanted, rest)
    if name == EXPLAIN:
        return [[" ".join(explanation())]], tuple
    return (_why(wanted, results) if name == WHY else _check(results, doubts)), tuple


def _called(name: str, given: list[object]) -> Called:
    try:
        if name not in OF_A_CALL:
            return Called.of(evaluate(_function(name, given), given))
        if name == RANGE:
            other, *rest = given or [None]
            return Called.of(likely_ends(_function(_known(name, other, "first"), rest), rest))
        unknown, wanted, other, *rest = given + [None] * (3 - len(given))
        search = unknown, wanted, _function(_known(name, other, "third"), rest), rest
        if name == SOLVE:
            explanation = partial(explaining.of_solve, *search)
            return Called.of(seek(*search))._replace(explanation=explanation)
        fit = best_fit(*search)
        doubts = fit.doubts.copy
        return Called(_table(fit), doubts, partial(explaining.of_fit, *search), doubts)
    except Fault as fault:
        return Called.of(Outcome.failure(fault))


def convert(grid: Sequence[Sequence[Any]], errors: Callable[[CellError], Any]) -> list[list[Any]]:
    """The grid with its errors in a host's own form."""
    return [[errors(c) if isinstance(c, CellError) else c for c in row] for row in grid]


def _function(name: str, arguments: Sequence[object]) -> Function:
    function = FUNCTIONS[ALIASES.get(name, name)]
    if len(arguments) > len(function.arguments):
        reason = f"{len(arguments)} arguments are too many for {entry(name).usage}"
        raise Fault(Cause.UNUSABLE, reason)
    return function


def _known(caller: str, name: object, place: str, others: Sequence[str] = ()) -> str:
    """The name of the function that a cell means."""
    if error := as_error(name):
        raise Fault(Cause.INHERITED, error.reason or f"the function's name is {error}", error.code)
    wanted = str(name or "").strip().upper()
    if wanted not in (*FUNCTIONS, *ALIASES, *others):
        (guess,) = nearest(wanted, [*FUNCTIONS, *others]) or [
            "HOWLONG" if caller == RANGE else "SLABWIDTH"
        ]
        reason = f'{caller} takes the name of an xlslab function {place}, such as "{guess}"'
        raise Fault(Cause.UNUSABLE, f"{reason}; got {quoted(wanted)}")
    return wanted


def _unwrapped(argument: object) -> object:
    match argument:
        case [[cell]]:
            return cell
    return argument


def _grid(outcome: Outcome) -> Grid:
    cells = outcome.values.astype(object)
    cells[np.isinf(outcome.values)] = "inf"
    if outcome.faults:
        shared = [
            CellError(f.code, f.reason) if isinstance(f.reason, str) else None
            for f in outcome.faults
        ]
        (spoilt,) = outcome.fault_ids.nonzero()
        cells[spoilt] = np.array(shared, dtype=object)[outcome.fault_ids[spoilt] - 1]
        worded_singly = np.array([False, *(error is None for error in shared)])
        for index in worded_singly[outcome.fault_ids].nonzero()[0].tolist():
            fault = outcome.faults[outcome.fault_ids[index] - 1]
            cells[index] = CellError(fault.code, fault.explain(index))
    return np.atleast_2d(cells.reshape(outcome.shape)).tolist()


def _table(fit: Fit) -> Grid:
    rows: Grid = [[name, value, fit.uncertainties[name]] for name, value in fit.values.items()]
    return [*rows, ["rms", fit.rms, ""], ["readings", float(fit.readings), ""]]


def _why(wanted: str, results: Grid) -> Grid:
    results = [results[0][:1]] if wanted in (FIT, RANGE) else results
    return [[c.reason if isinstance(c, CellError) else "OK" for c in row] for row in results]


def _check(results: Grid, doubts: Doubts) -> Grid:
    """One text. A call that fails is not "OK", so the reason for that comes first."""
    reasons = [cell.reason for row in results for cell in row if isinstance(cell, CellError)]
    return [[". ".join([*reasons[:1], *doubts()]) or "OK"]]
