"""What can go wrong, as Python exceptions and as cell values."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from xlslab.conduction import Array, Mask
from xlslab.conduction.layered.body import Unresolved, Unsolvable

VALUE, NUM, UNAVAILABLE = "#VALUE!", "#NUM!", "#N/A"
ERROR_CODES = (VALUE, NUM, "#DIV/0!", UNAVAILABLE, "#NAME?", "#NULL!", "#REF!", "#SPILL!", "#CALC!")

Doubts = Callable[[], Iterable[str]]
"""Finds doubts only when it is called, as a search makes many calls that nobody sees."""


class InputError(ValueError):
    """An argument is not a usable value, or is out of range."""


class Doubt(UserWarning):
    """The result is right for the arguments, but they are probably not what was meant."""


class NoSolution(ValueError):
    """The arguments are valid, but no answer exists."""


@dataclass(frozen=True)
class CellError:
    """An error value in a cell, such as #NUM!."""

    code: str
    reason: str = ""

    def __str__(self) -> str:
        return f"{self.code} {self.reason}".rstrip()


class Cause(IntEnum):
    """Why a result is missing. Where several apply, the greatest is reported."""

    NO_ANSWER = 1
    OUT_OF_RANGE = 2
    UNUSABLE = 3
    INHERITED = 4


class Fault(Exception):
    """One reason for missing results. It can word itself for each element that it spoils."""

    def __init__(self, cause: Cause, reason: str | Callable[[int], str], code: str = "") -> None:
        self.cause = cause
        self.reason = reason
        self.code = code or (VALUE if cause is Cause.UNUSABLE else NUM)

    def explain(self, index: int) -> str:
        return self.reason if isinstance(self.reason, str) else self.reason(index)


class Likely(NamedTuple):
    """The range that holds one result nine times in ten, and any doubt about its width."""

    low: float
    high: float
    doubts: tuple[str, ...]


@dataclass(frozen=True)
class Answer:
    """What a function's body gives when there is more to say than its values."""

    values: Array
    error: float = 0
    """The error that a numerical solution allows itself in the values."""
    doubts: Doubts = tuple
    explanation: Doubts = tuple
    """Gives sentences that say how the call was understood."""
    likely: Callable[[], Likely | None] | None = None
    """Finds the range of a single result, which costs many solves."""


class Refusal(Exception):
    """Raised by a function's body to withdraw some elements.

    It is run again on the others, unless it gives the `answer` for them.
    """

    def __init__(self, where: Mask, fault: Fault, answer: Answer | None = None) -> None:
        self.where = where
        self.fault = fault
        self.answer = answer


def refuse(where: Mask, reason: str | Callable[[int], str], cause: Cause = Cause.NO_ANSWER) -> None:
    """Give up on the elements `where`, if there are any."""
    if where.any():
        raise Refusal(where, Fault(cause, reason))


def refuse_each(faults: dict[int, Fault], count: int, answer: Answer | None = None) -> None:
    """Give up on those of `count` elements that have a fault. `answer` holds the others'."""
    if not faults:
        return
    first = next(iter(faults.values()))
    alike = [row for row, fault in faults.items() if fault.code == first.code]
    where = np.isin(np.arange(count), alike)
    fault = Fault(first.cause, lambda row: faults[row].explain(0), first.code)
    # A refusal gives one error value, so any with another are met when the rest is run again.
    raise Refusal(where, fault, answer if len(alike) == len(faults) else None)


def show(number: float) -> str:
    """Write a user's number for a message, without the digits that converting its unit added."""
    text, short = f"{number:.13g}", f"{number:.6g}"
    # Rounded, 19.9999999 would read as the 20 that it is being compared with.
    is_nearly_round = abs(float(short) - number) < 1e-7 * abs(number)
    is_typed = float(f"{number:.9g}") == float(text)
    return text if is_typed or is_nearly_round else short


@contextmanager
def answering(advice: str = "") -> Iterator[None]:
    """Turn a solver's failure into a fault, with any advice after its reason."""
    try:
        yield
    except Unsolvable as failure:
        code = UNAVAILABLE if isinstance(failure, Unresolved) else ""
        raise Fault(Cause.NO_ANSWER, f"{failure}{advice}", code) from None
