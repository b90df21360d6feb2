"""One call of one function: broadcast the arguments, set the bad elements aside, run the rest."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlslab.calling import doubts
from xlslab.calling.errors import (
    Answer,
    Cause,
    Doubts,
    Fault,
    Likely,
    Refusal,
    refuse,
    refuse_each,
)
from xlslab.calling.prose import amount, counted
from xlslab.calling.reading import Argument, as_cells, is_range
from xlslab.calling.tables import packed
from xlslab.conduction import Array, Indices, Mask

MOST_RESULTS = 4_000_000
BATCH = 16_384  # elements at a time, so that memory use does not grow with the range

_OVERFLOW = Fault(Cause.OUT_OF_RANGE, "the result is too large for a floating-point number")


@dataclass(frozen=True)
class Function:
    """A function as every host sees it."""

    name: str
    body: Callable[..., Array | Answer]
    arguments: tuple[Argument, ...]
    summary: str
    example: tuple[Any, ...]
    gives: float
    """The example's value, calculated independently of this package."""
    batch: int = BATCH
    may_be_infinite: bool = False
    is_flux: bool = False
    """Whether it is 0 in a body at rest, although not at t = 0."""
    in_si: bool = False
    """Whether it works only in SI with °C, so that its cells may name their units."""
    dimension: str = ""
    """Of its result, if a target for it may name a unit."""

    @property
    def has_range(self) -> bool:
        """Whether its results rest on assumptions, which readings can move."""
        return self.arguments[-1].name == "readings"

    @property
    def is_numerical(self) -> bool:
        """Whether one solve gives all of a call's results, to fewer digits than a formula would."""
        return any(a.kind.whole or a.kind.is_costly for a in self.arguments)


class Outcome:
    """The results of a call, flat, and the fault that replaces each missing one."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self.shape = shape
        self.values = np.zeros(math.prod(shape))
        self.faults: list[Fault] = []
        self.fault_ids = np.zeros(self.values.size, np.int32)  # from 1; 0 is a sound result
        self.error = 0.0
        """The error that a numerical solution allowed itself in the values."""
        self.doubters: list[Doubts] = []
        self.explainer: Doubts = tuple
        self.ranger: Callable[[], Likely | None] | None = None

    @classmethod
    def failure(cls, fault: Fault) -> "Outcome":
        outcome = cls(())
        outcome.spoil(1, fault)
        return outcome

    def doubts(self) -> list[str]:
        with np.errstate(all="ignore"):
            return list(dict.fromkeys(doubt for find in self.doubters for doubt in find()))

    def likely(self) -> Likely | None:
        """Find the likely range, if there is a single result and it has one."""
        with np.errstate(all="ignore"):
            return self.ranger() if self.ranger and self.values.size == 1 else None

    def all_doubts(self) -> list[str]:
        """Give the doubts, and also that of a wide range, which a plain call does not pay for."""
        likely = self.likely()
        return self.doubts() + list(likely.doubts if likely else ())

    def complaints(self) -> list[str]:
        """Why the first missing result is missing, and then the doubts."""
        return [fault.explain(0) for fault in [self.first_fault()] if fault] + self.all_doubts()

    def explanation(self) -> list[str]:
        """How the call was understood, in sentences, and then what is missing or doubtful."""
        with np.errstate(all="ignore"):
            sentences = list(self.explainer())
        sentences += [f"No answer: {f.explain(0).rstrip('.')}." for f in [self.first_fault()] if f]
        return sentences + [f"Doubt: {doubt}." for doubt in self.doubts()]

    def first_fault(self) -> Fault | None:
        """Give the fault of the first missing result, put into words."""
        if not self.faults or not self.fault_ids.any():
            return None
        index = int((self.fault_ids != 0).argmax())
        fault = self.faults[self.fault_ids[index] - 1]
        return Fault(fault.cause, fault.explain(index), fault.code)

    def spoil(self, fault_ids: Any, *faults: Fault) -> None:
        """Record faults, numbered from 1 in `fault_ids`, wherever they outrank earlier ones."""
        earlier = np.array([0, *(fault.cause for fault in self.faults)])[self.fault_ids]
        outranks = np.array([0, *(fault.cause for fault in faults)])[fault_ids] > earlier
        np.copyto(self.fault_ids, fault_ids + len(self.faults), where=outranks, casting="unsafe")
        self.faults += faults

    def spoil_rows(self, rows: Indices, fault: Fault) -> None:
        """Record a fault for rows that were sound."""
        self.faults.append(fault)
        self.fault_ids[rows] = len(self.faults)

    def spread(self, array: NDArray[Any]) -> NDArray[Any]:
        return np.broadcast_to(array, self.shape).reshape(-1)


def evaluate(function: Function, given: Sequence[object]) -> Outcome:
    """Call `function`. Arguments beyond those given count as blank."""
    try:
        refuse_misplaced(function, given)
        pairs = [(a, packed(a, v)) for a, v in zip_longest(function.arguments, given)]
        ranges = {a.name: as_cells(a.name, v) for a, v in pairs if is_range(v) and not a.kind.whole}
        outcome = Outcome(result_shape(ranges))
    except Fault as fault:
        return Outcome.failure(fault)

    columns: dict[str, Any] = {}
    fixed: dict[str, Any] = {}
    with np.errstate(all="ignore"):
        for argument, value in pairs:
            name = argument.name
            try:
                if argument.kind.whole:
                    fixed[name] = argument.kind.whole(argument, value)
                elif argument.kind.is_raw:
                    columns[name] = outcome.spread(ranges.get(name, np.array(value, object)))
                elif name in ranges:
                    columns[name] = read_range(argument, ranges[name], outcome)
                else:
                    columns[name] = argument.checked_number(value)
            except Fault as fault:
                outcome.spoil(1, fault)
        if ranges:
            outcome.doubters.append(partial(doubts.of_ranges, ranges, columns))
        if not function.in_si:
            outcome.doubters.append(partial(doubts.of_textbook_call, columns, fixed))
        outcome.explainer = partial(_as_read, function, columns.copy())
        settings = [a for a in function.arguments if a.kind.setting and a.name in columns]
        choices = [(argument, columns.pop(argument.name)) for argument in settings]
        (sound,) = (outcome.fault_ids == 0).nonzero()
        for rows, chosen in _groups(sound, choices):
            for start in range(0, rows.size, function.batch):
                _run(
                    function, rows[start : start + function.batch], columns, fixed | chosen, outcome
                )
    return outcome


def refuse_misplaced(function: Function, given: Sequence[object]) -> None:
    """Refuse what belongs in the last argument, if it stands in an earlier optional one."""
    *earlier, last = function.arguments
    if not last.kind.resembles:
        return
    for number, (argument, value) in enumerate(zip(earlier, given, strict=False)):
        if argument.optional and last.kind.resembles(value) and not _has_twin(value, given):
            commas = counted(len(earlier) - number, "more comma")
            reason = (
                f"{argument.name} looks like {last.name}, which is the last argument of "
                f"{function.name}; put {commas} before it, or in Python write {last.name}="
            )
            raise Fault(Cause.UNUSABLE, reason)


def _has_twin(value: object, given: Sequence[object]) -> bool:
    """Say whether another argument is a range of the same shape, so that both hold cases."""
    shapes = [as_cells("a range", other).shape for other in given if is_range(other)]
    return is_range(value) and shapes.count(as_cells("a range", value).shape) > 1


def _as_read(function: Function, columns: dict[str, Any]) -> Iterator[str]:
    """Explain a function that has nothing to say of itself, by the numbers that it was given."""
    yield f"{function.name}: {function.summary}"
    for argument in function.arguments:
        value, kind = columns.get(argument.name), argument.kind
        if isinstance(value, float) and not math.isnan(value):
            word = next((f'"{word}"' for word, x in kind.words.items() if x == value), None)
            yield f"{argument.name} is {word or amount(value, 6)}: {kind.help}"


def result_shape(ranges: dict[str, NDArray[Any]]) -> tuple[int, ...]:
    if not ranges:
        return ()
    sizes = " and ".join(f"{n} ({'×'.join(map(str, c.shape))})" for n, c in ranges.items())
    try:
        shape = np.broadcast_shapes(*(cells.shape for cells in ranges.values()))
    except ValueError:
        raise Fault(Cause.UNUSABLE, f"the ranges {sizes} do not fit together") from None
    if (count := math.prod(shape)) > MOST_RESULTS:
        reason = f"{sizes} would give {count:,} results; the limit is {MOST_RESULTS:,} a call"
        raise Fault(Cause.OUT_OF_RANGE, reason)
    return shape


def read_range(argument: Argument, cells: NDArray[Any], outcome: Outcome) -> Array:
    reading, limits = argument.read(cells), argument.kind.range
    numbers = outcome.spread(reading.numbers)
    if reading.faults and reading.fault_ids is not None:
        outcome.spoil(outcome.spread(reading.fault_ids), *reading.faults)
    if not (allowed := limits.allows(reading.numbers) | np.isnan(reading.numbers)).all():
        fault = Fault(Cause.OUT_OF_RANGE, lambda i: limits.complaint(argument.name, numbers[i]))
        outcome.spoil(outcome.spread(np.where(allowed, 0, 1)), fault)
    return numbers


def read_cells(argument: Argument, cells: NDArray[Any]) -> Array:
    """Read a raw argument's cells as numbers, within a body. A cell that is none is refused."""
    reading, limits = argument.read(cells), argument.kind.range
    numbers = reading.numbers
    if reading.fault_ids is not None:
        ids = reading.fault_ids.tolist()
        refuse_each({row: reading.faults[n - 1] for row, n in enumerate(ids) if n}, cells.size)
    refuse(
        ~limits.allows(numbers),
        lambda i: limits.complaint(argument.name, numbers[i]),
        Cause.OUT_OF_RANGE,
    )
    return numbers


def _groups(
    rows: Indices, choices: list[tuple[Argument, Any]]
) -> Iterator[tuple[Indices, dict[str, Any]]]:
    """Split the rows so that each group has one shape and one number of terms."""
    if not choices:
        yield rows, {}
        return
    (argument, column), *others = choices
    assert argument.kind.setting
    if isinstance(column, float):
        parts = [(column, rows)]
    else:
        parts = [(number, rows[column[rows] == number]) for number in np.unique(column[rows])]
    for number, part in parts:
        for group, chosen in _groups(part, others):
            yield group, chosen | {argument.name: argument.kind.setting(number)}


def _run(
    function: Function,
    rows: Indices,
    columns: dict[str, Any],
    fixed: dict[str, Any],
    outcome: Outcome,
) -> None:
    arrays = {
        name: np.full(rows.size, column) if isinstance(column, float) else column[rows]
        for name, column in columns.items()
    }
    kept: Mask | slice = slice(None)
    try:
        answer = function.body(**arrays, **fixed)
    except Fault as fault:
        outcome.spoil_rows(rows, fault)
        return
    except Refusal as refusal:
        outcome.spoil_rows(rows[refusal.where], _renumbered(refusal.fault, rows))
        rows = rows[kept := ~refusal.where]
        if refusal.answer is None:
            if rows.size:
                _run(function, rows, columns, fixed, outcome)
            return
        answer = refusal.answer
    if isinstance(answer, Answer):
        outcome.error, values = max(outcome.error, answer.error), answer.values[kept]
        outcome.doubters.append(answer.doubts)
        outcome.ranger = answer.likely
        if answer.explanation is not tuple:
            outcome.explainer = answer.explanation
    else:
        values = answer
    outcome.values[rows] = values
    usable = ~np.isnan(values) if function.may_be_infinite else np.isfinite(values)
    if not usable.all():
        outcome.spoil_rows(rows[~usable], _OVERFLOW)


def _renumbered(fault: Fault, rows: Indices) -> Fault:
    """A body counts its own elements; the outcome counts the whole call's."""
    return Fault(
        fault.cause, lambda index: fault.explain(int(rows.searchsorted(index))), fault.code
    )
