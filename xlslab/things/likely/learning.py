"""What is likely of a thing after some readings."""

import math
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
import scipy

from xlslab.conduction import Array
from xlslab.things.building import solid_of
from xlslab.things.likely.belief import Belief, Shifts
from xlslab.things.likely.evidence import Evidence, check_possible
from xlslab.things.likely.search import BOUND, FURTHEST, Estimate, Search
from xlslab.things.readings import Readings
from xlslab.things.thing import Thing

MODEL = "the model"
"""The name of the uncertainty that is left when the assumptions are known."""

# Real logs strayed by about this share of the time from a model that met a reading, which was
# taken with this share of the time still to go. Like a random walk, it grows as the root of that.
_DRIFT, _DRIFT_AHEAD = 0.1, 2 / 3
_MOST_DRIFT = 1.0  # in ln t, for readings that are not met
_OTHER_CHOICE = 2 * math.log(2)  # the cost of leaving a usual choice, which is twice as likely
_RULED_OUT = 2 * math.log(9)  # the cost by which a rival has only a chance of one in ten
_UNLIKELY = 1e-3  # the chance of so great a cost, below which the readings are not met
_REMEMBERED = 16  # lessons, as a sheet asks several questions of the same readings


@dataclass(frozen=True)
class Lesson(Belief):
    evidence: Evidence
    start: Shifts = field(default_factory=dict)
    """Where the search begins."""

    @cached_property
    def _found(self) -> tuple[Search, Estimate]:
        """Search on the coarsest mesh, and then again with that mesh's error taken out."""
        sides = [self.sides[x.name] for x in self.numbers]
        lowest, highest = (FURTHEST * np.array([end(0, *x) for x in sides]) for end in (min, max))
        found = self.evidence.met(self.shifted, (lowest, highest), self._in_order(self.start))
        fine = self.evidence.misses(self.shifted(found.shifts), is_rough=False)
        error = np.nan_to_num(fine - found.misses)
        search = Search(lambda shifts: self._misses(shifts) + error, lowest, highest)
        return search, search.descended(found._replace(misses=found.misses + error))

    def _misses(self, shifts: Array) -> Array:
        return self.evidence.misses(self.shifted(shifts))

    @property
    def shifts(self) -> dict[str, float]:
        """How far the readings move each assumed number."""
        return {
            x.name: s for x, s in zip(self.numbers, self._found[1].shifts.tolist(), strict=True)
        }

    @property
    def cost(self) -> float:
        """Twice the log of how unlikely the readings are, as a χ² is."""
        return self._found[1].cost + self._of_choices

    @property
    def _of_choices(self) -> float:
        chosen = self.usual.assumptions.moved
        return _OTHER_CHOICE * sum(chosen.get(n, x.usual) != x.usual for n, x in self.made.items())

    @property
    def strain(self) -> float:
        """Above 1 if no likely assumptions meet the readings."""
        return math.sqrt(self.cost / scipy.special.chdtri(self.evidence.T.size, _UNLIKELY))

    @property
    def sides(self) -> dict[str, list[int]]:
        if not self.numbers:
            return {}
        return super().sides | {name: [-1, 1] for name in (*self._reading_names, MODEL)}

    @property
    def _reading_names(self) -> list[str]:
        return [f"reading {number}" for number in range(self.evidence.T.size)]

    def thing_at(self, shifts: Shifts) -> Thing:
        """Give the thing that the readings would lead to, if the usual values were so shifted."""
        search, found = self._found
        errors = BOUND * np.array([shifts.get(name, 0.0) for name in self._reading_names])
        return self.shifted(search.displaced(found, self._in_order(shifts), errors))

    def drift(self, t: float) -> float:
        if not 0 < t < math.inf:
            return 0.0
        ahead = abs(np.append(self.evidence.query.t, 0) - t).min() / t
        return min(_DRIFT * math.sqrt(ahead / _DRIFT_AHEAD) * max(self.strain, 1), _MOST_DRIFT)

    @cached_property
    def _others(self) -> list[tuple[str, "Lesson"]]:
        return [(name, Lesson(x, self.evidence, self.shifts)) for name, x in self.other_choices()]

    def rivals(self) -> list[tuple[str, Belief]]:
        return [(name, x) for name, x in self._others if x.cost < self.cost + _RULED_OUT]

    def with_best_choices(self) -> "Lesson":
        """Take other choices, one by one, for as long as they explain the readings better."""
        if self._found[1].cost <= _OTHER_CHOICE:
            return self
        fresh = [x for name, x in self._others if name not in self.usual.assumptions.moved]
        # One solve tells which is the most promising, where a search would take dozens.
        for other in sorted(fresh, key=self._promise):
            if (self._promise(other) < self.cost or self.strain > 1) and other.cost < self.cost:
                return other.with_best_choices()
        return self

    def _promise(self, other: "Lesson") -> float:
        """Give about the cost of another choice, from its first misses and these slopes."""
        search, found = self._found
        return search.least_cost(found._replace(misses=other._first_misses)) + other._of_choices

    @cached_property
    def _first_misses(self) -> Array:
        return self._misses(self._in_order(self.start))


def learn(thing: Thing, readings: Readings) -> Lesson:
    """Move a thing's assumptions, as little as they can be, until the readings are met."""
    solid = solid_of(thing)
    check_possible(readings, Belief(thing), solid)
    evidence = Evidence.of(readings, solid)
    key = repr(
        (thing, [*thing.assumptions.made], readings.place, [*evidence.query.t], [*evidence.T])
    )
    return _remembered(_Keyed(key, Lesson(thing, evidence)))


@dataclass(frozen=True)
class _Keyed:
    key: str
    lesson: Lesson = field(compare=False)


@lru_cache(maxsize=_REMEMBERED)
def _remembered(keyed: _Keyed) -> Lesson:
    return keyed.lesson.with_best_choices()
