"""The range that holds an answer nine times in ten, and each assumption's part in it.

Each assumption is moved to each of its bounds. Those that move the answer one way are then moved
together, each by its share of the root of the sum of the squares. For a linear model that gives the
root itself. Being one more solve, it also keeps to what is possible.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlslab.conduction.solids.queries import Crossings, Query, Temperatures
from xlslab.conduction.solids.refinement import Solution
from xlslab.conduction.solids.solid import Solid
from xlslab.properties import liquids
from xlslab.things.likely.belief import Belief, Shifts, tried
from xlslab.things.likely.learning import MODEL
from xlslab.things.likely.search import BOUND

# A rival choice has a chance of one in three, so one chance in twenty is 15% of the rival's own.
_BESIDE_A_RIVAL = 1.036 / BOUND
_LEAST = 1e-300  # a time or a dose that stands in for 0, which has no logarithm


@dataclass(frozen=True)
class Spread:
    """One answer, in s, in °C or as a dose. A time that never comes is infinite."""

    belief: Belief
    query: Query
    value: float

    @cached_property
    def at_bounds(self) -> dict[str, dict[int, float]]:
        """The answer with each uncertain number alone at its low (−1) and its high (1) bound."""
        return {
            name: _known({side: self._answer(self.belief, {name: side}) for side in sides})
            for name, sides in self.belief.sides.items()
        }

    @cached_property
    def of_rivals(self) -> list[tuple[str, Belief, float]]:
        """Each other choice, with the answer that it gives."""
        found = [(name, rival, self._answer(rival, {})) for name, rival in self.belief.rivals()]
        return [row for row in found if not math.isnan(row[2])]

    @cached_property
    def ends(self) -> tuple[float, float]:
        found = [self.value, *(x for name in self.names for x in self.answers(name))]
        for direction in (-1, 1):
            if len(shifts := self._towards(direction)) > 1:
                found.append(self._answer(self.belief, shifts))
            found += self._with_rivals(direction, shifts)
        return float(np.nanmin(found)), float(np.nanmax(found))

    def _with_rivals(self, direction: int, shifts: Shifts) -> Iterator[float]:
        """Give the ends that each other choice leads to, and the two furthest together."""
        rivals = sorted(self.of_rivals, key=lambda row: -direction * row[2])
        rivals = [row for row in rivals if direction * self._change(row[2]) > 0]
        for _, rival, _ in rivals if shifts else ():
            yield self._answer(rival, {name: _BESIDE_A_RIVAL * x for name, x in shifts.items()})
        if len(rivals) > 1:
            (_, first, _), (second, *_) = rivals[:2]
            yield from (self._answer(both, {}) for name, both in first.rivals() if name == second)

    @cached_property
    def names(self) -> list[str]:
        """All that was assumed or is uncertain, with the greatest effect first."""
        return sorted({**self.belief.made, **self.at_bounds}, key=self.effect, reverse=True)

    def answers(self, name: str) -> list[float]:
        """List the answers at an assumption's bounds, or with its alternatives."""
        others = [answer for own, _, answer in self.of_rivals if own == name]
        return [*self.at_bounds.get(name, {}).values(), *others]

    def effect(self, name: str) -> float:
        """Give the width of an assumption's own range: in K, or else in the answer's logarithm."""
        changes = [0.0, *map(self._change, self.answers(name))]
        return max(changes) - min(changes)

    def _towards(self, direction: int) -> dict[str, float]:
        """Give the likeliest shifts that together take the answer to one end of its range."""
        pulls = {}
        for name, answers in self.at_bounds.items():
            changes = [(direction * self._change(x), side) for side, x in answers.items()]
            change, side = max(changes, default=(0, 0))
            if change > 0:
                pulls[name] = side * min(change, 1 / math.sqrt(_LEAST))
        root = math.hypot(*pulls.values())
        return {name: pull / root for name, pull in pulls.items()}

    def _change(self, answer: float) -> float:
        return 0.0 if answer == self.value else self._level(answer) - self._level(self.value)

    def _level(self, answer: float) -> float:
        return answer if isinstance(self.query, Temperatures) else math.log(max(answer, _LEAST))

    @cached_property
    def _rough_value(self) -> float:
        solution = tried(self.query, self.belief.thing_at({}))
        return _value_of(solution) if solution else math.nan

    def _answer(self, belief: Belief, shifts: Shifts) -> float:
        """Solve on the coarsest mesh, and take out that mesh's error. NaN means no answer."""
        query, rough = self.query, self._rough_value
        delay = math.exp(shifts.get(MODEL, 0) * belief.drift(self._time))
        if not isinstance(query, Crossings):
            query = replace(query, t=query.t / delay)
        if not (solution := tried(query, belief.thing_at(shifts))):
            return math.nan
        answer = _value_of(solution) * (delay if isinstance(query, Crossings) else 1)
        if answer == rough:
            return self.value
        if isinstance(query, Temperatures):
            return float(np.clip(answer + self.value - rough, *self._possible(solution.solid)))
        return answer * self.value / rough if 0 < self.value * rough < math.inf else answer

    @property
    def _time(self) -> float:
        return self.value if isinstance(self.query, Crossings) else float(self.query.t[0])

    def _possible(self, solid: Solid) -> tuple[float, float]:
        liquid, (low, high) = self.belief.usual.liquid, solid.bounds
        return low, min(high, liquids.boiling_point(liquid)) if liquid else high


def _value_of(solution: Solution) -> float:
    return math.inf if math.isnan(value := float(solution.values[0])) else value


def _known(answers: dict[int, float]) -> dict[int, float]:
    return {side: answer for side, answer in answers.items() if not math.isnan(answer)}
