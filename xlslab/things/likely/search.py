"""The least shifts of some assumptions at which the readings are met.

A shift is 0 at an assumption's usual value, and ±1 at its bounds. A miss is the model's temperature
less a reading, in standard deviations of that reading. The cost is the sum of the squares of both,
with each bound at 1.645 standard deviations.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from xlslab.conduction import Array

BOUND = 1.645
"""The standard deviations within which a value lies nine times in ten."""
FURTHEST = 2.5
"""The greatest shift, which is four standard deviations."""
MET = 3
"""The miss within which a reading counts as met."""

_PROBE = 0.5  # the shift that gives a slope; a shorter one would see the coarse mesh's steps
_LONGEST_STEP = 1.5  # in any one shift, as the slopes do not hold much further
_NEAR, _ARRIVED = 0.4, 0.01  # steps after which the slopes still hold, and the search is over
_MOST_ROUNDS, _MOST_STEPS = 3, 6

Limits = tuple[Array, Array]
"""The lowest and the highest of each shift."""


class Estimate(NamedTuple):
    shifts: Array
    misses: Array
    slopes: Array
    """Of each miss, by each shift."""

    @property
    def cost(self) -> float:
        total = float(self.misses @ self.misses + BOUND**2 * self.shifts @ self.shifts)
        return math.inf if math.isnan(total) else total


@dataclass(frozen=True)
class Search:
    """Gauss and Newton's method with Broyden's updates, as each new slope costs a solve."""

    misses: Callable[[Array], Array]
    """Gives NaN for shifts at which there is no answer."""
    lowest: Array
    highest: Array

    def best(self, start: Array, rounds: int = _MOST_ROUNDS) -> Estimate:
        """Search from a start, with fresh slopes for each round."""
        found = Estimate(start, self.misses(start), np.zeros((0, start.size)))
        for _ in range(rounds if found.cost < math.inf else 0):
            before, found = found.shifts, self.descended(self._with_slopes(found))
            if abs(found.shifts - before).max(initial=0) < _NEAR:
                break
        return found

    def descended(self, start: Estimate) -> Estimate:
        """Give the best of a few steps, which need no fresh slopes."""
        best = here = start
        for _ in range(_MOST_STEPS if start.cost < math.inf else 0):
            shifts = self._aim(here)
            if abs(shifts - here.shifts).max(initial=0) < _ARRIVED and here is not start:
                break
            here = self._moved(here, shifts)
            best = min(best, here, key=lambda estimate: estimate.cost)
        return best

    def displaced(self, found: Estimate, usual: Array, errors: Array) -> Array:
        """Give the shifts if the usual values were these, and the readings had these errors."""
        usual = usual.clip(self.lowest, self.highest)
        if not (usual.any() or errors.any()) or found.cost == math.inf:
            return found.shifts
        # What the search left undone is no part of the change.
        undone = self._aim(found) - found.shifts
        near = self._moved(found, self._aim(found, usual, errors))
        return (self._aim(near, usual, errors) - undone).clip(self.lowest, self.highest)

    def least_cost(self, here: Estimate) -> float:
        """Give the cost that a few steps would reach, if the slopes held."""
        for _ in range(_MOST_ROUNDS if here.cost < math.inf else 0):
            shifts = self._aim(here)
            here = Estimate(shifts, here.misses + here.slopes @ (shifts - here.shifts), here.slopes)
        return here.cost

    def _with_slopes(self, here: Estimate) -> Estimate:
        slopes = np.zeros((here.misses.size, here.shifts.size))
        for number, shift in enumerate(here.shifts):
            # Towards the usual value, where the limits of an assumption cannot hide its effect.
            is_down = shift > _PROBE or -_PROBE <= shift < 0 or not self.highest[number]
            step = -_PROBE if is_down and shift - _PROBE >= self.lowest[number] else _PROBE
            step = -_PROBE if shift + step > self.highest[number] else step
            moved = here.shifts + step * (np.arange(here.shifts.size) == number)
            slopes[:, number] = np.nan_to_num(self.misses(moved) - here.misses) / step
        return here._replace(slopes=slopes)

    def _aim(self, here: Estimate, usual: Array | float = 0, errors: Array | float = 0) -> Array:
        """Give the shifts of least cost, if the slopes held."""
        shifts, misses, slopes = here
        if not shifts.size:
            return shifts
        matrix = np.vstack([slopes, BOUND * np.eye(shifts.size)])
        wanted = np.append(slopes @ shifts - misses + errors, BOUND * (usual + 0 * shifts))
        low = np.maximum(self.lowest, shifts - _LONGEST_STEP)
        high = np.minimum(self.highest, shifts + _LONGEST_STEP)
        return scipy.optimize.lsq_linear(matrix, wanted, (low, high), method="bvls").x

    def _moved(self, here: Estimate, shifts: Array) -> Estimate:
        """Step to these shifts, or less far if they have no answer, and correct the slopes."""
        step = shifts - here.shifts
        for share in (1, 0.5, 0.2) if step.any() else ():
            taken = share * step
            if np.isfinite(misses := self.misses(here.shifts + taken)).all():
                surprise = misses - here.misses - here.slopes @ taken
                # A step far shorter than a probe says more about the mesh than about the slopes.
                change = np.outer(surprise, taken) / (taken @ taken + (_PROBE / 10) ** 2)
                return Estimate(here.shifts + taken, misses, here.slopes + change)
        return here
