"""Whatever the user did not type, recorded where its value is chosen."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from xlslab.calling.prose import amount, celsius, length

T = TypeVar("T")


class Scale(NamedTuple):
    """A kind of number: how it is written, the values that it can have, and how it moves."""

    written: Callable[[float], str]
    limits: tuple[float, float] = (0, math.inf)
    is_by_ratio: bool = True
    """Whether it moves by factors, unless one of its bounds is 0."""

    @classmethod
    def of(cls, unit: str, per_si: float = 1) -> "Scale":
        """Make the scale of an amount that is written in this unit."""
        return cls(lambda number: f"{amount(number * per_si, 2)}{unit}")


NUMBER, SHARE, SPEED = Scale.of(""), Scale.of("%", 100), Scale.of(" m/s")
LENGTH, TEMPERATURE = Scale(length), Scale(celsius, (-273, math.inf), is_by_ratio=False)


@dataclass(frozen=True)
class Assumption(Generic[T]):
    name: str
    """Such as "h of oven". Records that share a name move together."""
    usual: T
    bounds: tuple[T, ...]
    """The low and high that hold a number nine times in ten, or the alternatives to a word."""
    sentence: str
    """What is assumed, such as "the can is closed"."""
    source: str
    instead: str
    """What to type in its place, or "" if only a reading can tell."""
    scale: Scale = NUMBER

    @property
    def is_a_choice(self) -> bool:
        return isinstance(self.usual, str)

    def written(self, value: Any) -> str:
        return f'"{value}"' if self.is_a_choice else self.scale.written(value)

    def shifted(self: "Assumption[float]", shift: float) -> float:
        """Give its value at a shift, which is −1 at its low bound and 1 at its high one."""
        usual, bound = self.usual, self.bounds[int(shift > 0)]
        if self.scale.is_by_ratio and min(self.bounds) > 0:
            value = usual * (bound / usual) ** abs(shift)
        else:
            value = usual + (bound - usual) * abs(shift)
        low, high = self.scale.limits
        return float(min(max(value, low), high))


class Assumed(float):
    """A number that stands in a cell in place of one that was not typed."""

    assumption: Assumption[float]

    @classmethod
    def of(cls, assumption: Assumption[float]) -> "Assumed":
        number = cls(assumption.usual)
        number.assumption = assumption
        return number


class Assumptions:
    """The assumptions that one call has made so far, and its doubts about the words."""

    def __init__(self, moved: Mapping[str, Any] | None = None) -> None:
        """`moved` holds values to take in place of the usual ones, by name."""
        self.made: dict[str, Assumption[Any]] = {}
        self.doubts: list[str] = []
        self.moved = moved or {}

    def take(self, assumption: Assumption[T]) -> T:
        """Record an assumption, and give its value."""
        self.made[assumption.name] = assumption
        return self.moved.get(assumption.name, assumption.usual)

    def settle(self, number: float) -> float:
        """Give a cell's number, and record it if it was assumed."""
        return self.take(number.assumption) if isinstance(number, Assumed) else number

    def sentences(self) -> Iterator[str]:
        for sentence in dict.fromkeys(assumption.sentence for assumption in self.made.values()):
            yield f"Assumed: {sentence}."


def within(usual: float, factor: float) -> tuple[float, float]:
    """Give the bounds of a value that may be so many times less or more."""
    return usual / factor, usual * factor
