"""The functions as a spreadsheet calls them: cells in, a grid of cells out, never an exception."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlslab.calling.declaration import FUNCTIONS
from xlslab.calling.errors import VALUE, CellError
from xlslab.calling.evaluation import Function, Outcome, evaluate
from xlslab.calling.reading import as_error
from xlslab.calling.spelling import nearest
from xlslab.functions import by_topic

Cell = float | str | CellError
Grid = list[list[Cell]]

WHY = "SLABWHY"
GIVE_TABLES: set[str] = set()
"""The functions that give several cells even from single values."""
ALIASES = {"C1": "C_1"}
"""Spellings that Excel refuses because they are cell addresses. Other hosts take them."""


@dataclass(frozen=True)
class Parameter:
    name: str
    help: str
    optional: bool


@dataclass(frozen=True)
class Entry:
    """What a function wizard shows."""

    name: str
    summary: str
    parameters: tuple[Parameter, ...]
    repeats_last: bool = False

    @property
    def usage(self) -> str:
        names = [f"[{p.name}]" if p.optional else p.name for p in self.parameters]
        return f"{self.name}({', '.join(names)}{'…' * self.repeats_last})"


def catalogue(*, aliases: bool) -> list[Entry]:
    """Every name that can be typed in a cell."""
    names = {f.name: f.name for topic in by_topic().values() for f in topic}
    names |= ALIASES if aliases else {}
    why = Entry(
        WHY,
        'Says why a function gives an error with these arguments, or "OK".',
        (
            Parameter("func_name", 'The function\'s name in quotes, such as "SLABWIDTH".', False),
            Parameter("arguments", "That function's arguments, in order.", False),
        ),
        repeats_last=True,
    )
    return [*(_entry(name, FUNCTIONS[target]) for name, target in names.items()), why]


def call(name: str, arguments: Sequence[object]) -> Grid:
    """Evaluate a function on single values and ranges, which are lists of rows."""
    arguments = [_unwrapped(argument) for argument in arguments]
    if name == WHY:
        return _why(*arguments or [None])
    function = FUNCTIONS[ALIASES.get(name, name)]
    if len(arguments) > len(function.arguments):
        usage = _entry(name, function).usage
        return [[CellError(VALUE, f"{len(arguments)} arguments are too many for {usage}")]]
    return _grid(evaluate(function, arguments))


def convert(grid: Sequence[Sequence[Any]], errors: Callable[[CellError], Any]) -> list[list[Any]]:
    """The grid with its errors in a host's own form."""
    return [[errors(c) if isinstance(c, CellError) else c for c in row] for row in grid]


def _entry(name: str, function: Function) -> Entry:
    parameters = tuple(Parameter(a.name, a.kind.help, a.optional) for a in function.arguments)
    return Entry(name, function.summary, parameters)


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


def _why(name: object, *arguments: object) -> Grid:
    if error := as_error(name):
        return [[error]]
    wanted = str(name or "").strip().upper()
    if wanted not in FUNCTIONS and wanted not in ALIASES:
        (guess,) = nearest(wanted, FUNCTIONS) or ["SLABWIDTH"]
        reason = f'{WHY} takes the name of an xlslab function first, such as "{guess}"'
        return [[CellError(VALUE, f'{reason}; got "{wanted[:40]}"')]]
    results = call(wanted, arguments)
    return [[c.reason if isinstance(c, CellError) else "OK" for c in row] for row in results]
