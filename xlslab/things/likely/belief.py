"""What is likely of a thing before any reading, and rough solves with its assumptions moved."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from xlslab.calling.errors import Fault, answering
from xlslab.conduction import Array
from xlslab.conduction.solids.queries import Query
from xlslab.conduction.solids.refinement import Solution, solve
from xlslab.describing.assumptions import Assumption
from xlslab.things.building import solid_of
from xlslab.things.thing import Thing

Shifts = Mapping[str, float]
"""By name: 0 at a usual value, and ±1 at its bounds."""


@dataclass(frozen=True)
class Belief:
    usual: Thing
    """The thing with every number at its usual value. Its solid has been built."""

    @property
    def made(self) -> dict[str, Assumption[Any]]:
        return self.usual.assumptions.made

    @cached_property
    def numbers(self) -> list[Assumption[float]]:
        """The assumed numbers that can move."""
        return [x for x in self.made.values() if not x.is_a_choice and x.bounds[0] < x.bounds[1]]

    @property
    def sides(self) -> dict[str, list[int]]:
        """All that is uncertain, by name, with the directions in which each can move."""
        return {
            x.name: [
                side for side, bound in zip((-1, 1), x.bounds, strict=True) if bound != x.usual
            ]
            for x in self.numbers
        }

    def thing_at(self, shifts: Shifts) -> Thing:
        return self.shifted(self._in_order(shifts))

    def _in_order(self, shifts: Shifts) -> Array:
        return np.array([shifts.get(x.name, 0.0) for x in self.numbers])

    def shifted(self, shifts: Array) -> Thing:
        """Give the thing with a shift for each of `numbers`."""
        pairs = zip(self.numbers, shifts.tolist(), strict=True)
        values = {x.name: x.shifted(shift) for x, shift in pairs if shift}
        return self.usual.moved({**self.usual.assumptions.moved, **values})

    def drift(self, t: float) -> float:
        """Give the bound, in ln t, of the model's own error at a time in s."""
        return 0.0

    def rivals(self) -> list[tuple[str, "Belief"]]:
        """List the likely beliefs that differ from this in one choice, with that choice's name."""
        return [(name, Belief(thing)) for name, thing in self.other_choices()]

    def other_choices(self) -> list[tuple[str, Thing]]:
        found, chosen = [], self.usual.assumptions.moved
        for name, assumption in self.made.items():
            for word in (assumption.usual, *assumption.bounds) if assumption.is_a_choice else ():
                if word != chosen.get(name, assumption.usual):
                    with suppress(Fault):  # the words that were typed may rule it out
                        solid_of(thing := self.usual.moved({**chosen, name: word}))
                        found.append((name, thing))
        return found


def tried(query: Query, thing: Thing, *, is_rough: bool = True) -> Solution | None:
    """Put a query to another thing. None means that it cannot be, or cannot be solved."""
    try:
        with answering():
            return solve(replace(query, solid=solid_of(thing)), is_rough=is_rough)
    except Fault:
        return None
