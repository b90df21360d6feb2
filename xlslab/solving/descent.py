"""Least squares from guesses that may be a thousand times off.

It descends on about 100 of the readings, from the guess and if need be from the best of a wide
sample, and then on all of them.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xlslab.calling.errors import Doubts
from xlslab.conduction import Array
from xlslab.solving.roots import ladder

_DECADES = np.arange(0.5, 4, 0.5)
_WIDEST = 25  # e-folds that one descent may move a positive unknown
_MOST_STEPS = 60
_SCATTERED, _FOLLOWED = 60, 6  # seeds for each unknown, and how many of the best are descended
_LONGEST_STEP, _LONGEST_CENTRAL_STEP = 0.02, 0.04  # for derivatives, as shares of a scale
_SHARE_OF_ERROR = 0.1  # of the model's own: a descent that could change no value by more is over
_RIVAL = 1.5  # times the least cost


@dataclass(frozen=True)
class Axis:
    """One unknown."""

    low: float
    high: float
    size: float = 0
    """A change that is large, whatever its value. With none, it is searched by ratios."""
    likely: tuple[float, ...] = ()
    """Values to try besides the guess's multiples."""
    is_clock: bool = False
    """Whether its zero is arbitrary, so that multiples mean nothing."""

    def scale(self, value: float) -> float:
        return self.size if self.is_clock else max(abs(value), self.size)

    def trials(self, guess: float) -> Array:
        if self.is_clock:
            return np.array(self.likely)
        rungs = np.append(ladder(guess, self.low, self.high, _DECADES), self.likely)
        return rungs if self.size else rungs[rungs > 0]


@dataclass(frozen=True)
class Point:
    values: Array
    residuals: Array
    error: float
    """That the model may have in its values."""
    doubts: Doubts
    slopes: Array | None = None
    """Of the residuals, for a change of each unknown by its scale."""

    @property
    def cost(self) -> float:
        squares = float(self.residuals @ self.residuals)
        return math.inf if math.isnan(squares) else squares


class _Arrived(Exception):
    def __init__(self, point: Point) -> None:
        self.point = point


@dataclass(frozen=True)
class Landscape:
    at: Callable[[Array], Point]
    """Its residuals are NaN where the model has no value."""
    axes: Sequence[Axis]
    least_step: float
    swing: float
    """The range of the readings."""

    def step(self, point: Point) -> float:
        """For derivatives, as a share of an unknown's scale. It must outweigh the model's error."""
        return min(max(math.sqrt(point.error / self.swing), self.least_step), _LONGEST_STEP)

    def scales(self, values: Array) -> Array:
        return np.array([a.scale(v) for a, v in zip(self.axes, values.tolist(), strict=True)])

    def slopes(self, point: Point, *, central: bool = False) -> Array:
        columns, step = [], min(self.step(point) * (10 if central else 1), _LONGEST_CENTRAL_STEP)
        for change in np.diag(self.scales(point.values) * step):
            sides = []
            for sign in (1, -1):
                side = sign * (self.at(point.values + sign * change).residuals - point.residuals)
                if np.isfinite(side).all():
                    sides.append(side)
                    if not central:
                        break
            columns.append(np.mean(sides, axis=0) if sides else np.zeros_like(point.residuals))
        return np.column_stack(columns) / step

    def descend(self, seed: Point, tolerance: float) -> Point:
        """To the nearest minimum."""
        from scipy.optimize import least_squares

        if seed.cost == math.inf:
            return seed
        origin, scales = seed.values, self.scales(seed.values)
        by_ratio = np.array([not axis.size for axis in self.axes])
        low, high = np.transpose([(axis.low, axis.high) for axis in self.axes])
        latest, norm = seed, math.sqrt(seed.cost) or 1

        def point(u: Array) -> Point:
            nonlocal latest
            u = u - 1  # the solver takes its first step's length from its start's
            ratios = np.exp(u.clip(-_WIDEST, _WIDEST))
            values = np.where(by_ratio, origin * ratios, origin + scales * u).clip(low, high)
            if not np.array_equal(values, latest.values):
                latest = self.at(values)
            return latest

        def residuals(u: Array) -> Array:
            return point(u).residuals / norm

        def jacobian(u: Array) -> Array:
            here = point(u)
            slopes = self.slopes(here)
            if here.error:
                within_reach = slopes @ np.linalg.lstsq(slopes, here.residuals)[0]
                if abs(within_reach).max() <= _SHARE_OF_ERROR * here.error:
                    raise _Arrived(replace(here, slopes=slopes))
            return slopes * np.where(by_ratio, 1, scales / self.scales(here.values)) / norm

        # Only near bounds are declared, as the solver scales its steps by their distance.
        lower, upper = ((limit - origin) / scales for limit in (low, high))
        bounds = np.where(high == 1, lower + 1, -np.inf), np.where(high == 1, upper + 1, np.inf)
        tolerance = max(tolerance, _SHARE_OF_ERROR * seed.error / self.swing)
        limits: Any = {"xtol": tolerance, "ftol": tolerance, "gtol": 1e-15, "max_nfev": _MOST_STEPS}
        try:
            found = least_squares(residuals, np.ones(origin.size), jacobian, bounds, **limits)
        except _Arrived as arrival:
            return arrival.point
        end = point(found.x)
        slopes = (
            np.asarray(found.jac) * norm * np.where(by_ratio, 1, self.scales(end.values) / scales)
        )
        return replace(end, slopes=slopes)

    def minima(self, guess: Array, good: float, *, is_costly: bool) -> list[Point]:
        """The lowest that is found, then any distinct ones that are nearly as low.

        The search ends at a descent whose cost is below `good`, and in which every unknown matters.
        If values are costly, a second descent below `good` ends it too.
        """
        found: list[Point] = []
        for seed in self._seeds(self.at(guess), passes=1 if is_costly else 2):
            found.append(end := self.descend(seed, 1e-4 if is_costly else 1e-5))
            if end.slopes is not None and end.cost < good:
                weakest = np.linalg.svd(end.slopes, compute_uv=False)[-1]
                if weakest**2 > max(0.05 * end.cost, 1e-5 * good) or (is_costly and len(found) > 1):
                    break
        found.sort(key=lambda point: point.cost)
        kept = found[:1]
        for point in found[1:]:
            gaps = (abs(point.values - k.values) / self.scales(k.values) for k in kept)
            if point.cost < _RIVAL * kept[0].cost and all(gap.max() > 0.02 for gap in gaps):
                kept.append(point)
        return kept

    def _seeds(self, first: Point, passes: int) -> Iterator[Point]:
        yield first
        trials = [axis.trials(value) for axis, value in zip(self.axes, first.values, strict=True)]
        best = first
        for number, column in [*enumerate(trials)] * min(len(trials), passes):
            is_chosen = np.arange(len(trials)) == number
            points = [self.at(np.where(is_chosen, value, best.values)) for value in column]
            best = min(best, *points, key=lambda point: point.cost)
        if best is not first:
            yield best
        if (count := len(trials) - sum(axis.is_clock for axis in self.axes)) > 1:
            rng = np.random.default_rng(0)
            scattered = np.transpose([rng.choice(column, _SCATTERED * count) for column in trials])
            yield from sorted(map(self.at, scattered), key=lambda point: point.cost)[:_FOLLOWED]
