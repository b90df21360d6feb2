"""Readings as evidence: the few that stand for them all, and how far each may be missed."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from xlslab.calling.errors import Cause, Fault
from xlslab.calling.prose import celsius, duration
from xlslab.conduction import Array
from xlslab.conduction.solids.queries import Crossings, Temperatures
from xlslab.conduction.solids.solid import Place, Solid
from xlslab.properties import units
from xlslab.things.building import solid_of
from xlslab.things.likely.belief import Belief, tried
from xlslab.things.likely.search import FURTHEST, MET, Estimate, Limits, Search
from xlslab.things.readings import Readings
from xlslab.things.thing import Thing

_MOST_GROUPS = 8  # a cooling curve has no more shape than this to teach, however often it is read
_THERMOMETER = 0.3  # K, the standard deviation of one that is good to ±0.5 K
_OF_CHANGE = 0.01  # of the change so far, for the probe's place and lag, and the clock
_OF_SHAPE = 0.06  # of the change, by which the model's curve may stray before the last reading
_OF_TIME = (
    0.03  # a reading's deviation as a share of its time, which only sets where a search starts
)
_LEEWAY, _SHARE_OF_SPAN = 2.0, 0.02  # K and a share, by which a reading may pass what is possible
_NOISY, _SCATTERS = 20, 5  # readings that show their own scatter, and the deviations allowed for it


@dataclass(frozen=True)
class Evidence:
    query: Temperatures
    T: Array
    deviations: Array
    """The standard deviation of each temperature's error, in K."""

    @classmethod
    def of(cls, readings: Readings, solid: Solid) -> "Evidence":
        """Weigh the readings so that the last is met closely, as the answer goes on from there."""
        t, T = _grouped(readings.t, readings.T)
        way = abs(np.diff(T, prepend=solid.Ti)).cumsum()
        variances = _THERMOMETER**2 + (_OF_CHANGE * way) ** 2 + _OF_SHAPE**2 * way * (way[-1] - way)
        return cls(Temperatures(solid, np.full(t.size, readings.place), t), T, np.sqrt(variances))

    def misses(self, thing: Thing, *, is_rough: bool = True) -> Array:
        """Give the model's temperatures less these, in standard deviations, or else NaN."""
        solution = tried(self.query, thing, is_rough=is_rough)
        return ((solution.values if solution else math.nan) - self.T) / self.deviations

    def met(self, thing_at: Callable[[Array], Thing], limits: Limits, start: Array) -> Estimate:
        """Search on the coarsest mesh for the shifts at which a thing meets the readings."""
        search = Search(lambda shifts: self.misses(thing_at(shifts)), *limits)
        found = search.best(start)
        if abs(found.misses[-1]) < MET or not start.size:
            return found
        by_time = Search(lambda shifts: self.lateness(thing_at(shifts)) / _OF_TIME, *limits)
        near = by_time.best(start, rounds=1)
        again = search.best(near.shifts) if abs(near.misses[0]) < math.inf else found
        return min(found, again, key=lambda estimate: estimate.cost)

    def lateness(self, thing: Thing) -> Array:
        """Give the last reading's miss in ln t, which has a slope even where T has levelled off."""
        solid, places, t = self.query.solid, self.query.places[-1:], self.query.t[-1:]
        solution = tried(Crossings(solid, places, self.T[-1:], np.zeros(1)), thing)
        return np.log((solution.values if solution else math.nan) / t)


def check_possible(readings: Readings, belief: Belief, solid: Solid) -> None:
    """Refuse a temperature that the thing could never have, whatever was assumed."""
    if readings.place == Place.CORNER and len(solid.axes) == 1:
        raise Fault(
            Cause.UNUSABLE, 'readings are at a corner, but this thing has none; use "surface"'
        )
    (low, high), T = solid.bounds, readings.T
    leeway = max(_LEEWAY, _SHARE_OF_SPAN * solid.least_span) + _SCATTERS * _scatter(T)
    if low - leeway <= T.min() and T.max() <= high + leeway:
        return
    for shift in (-FURTHEST, -1, 1, FURTHEST):
        with suppress(Fault):
            bounds = solid_of(belief.shifted(np.full(len(belief.numbers), shift))).bounds
            low, high = min(low, bounds[0]), max(high, bounds[1])
    for row in ((low - leeway > T) | (high + leeway < T)).nonzero()[0][:1]:
        limit = f"below {celsius(low)}" if T[row] < low else f"above {celsius(high)}"
        cure = "check that reading, Ti and Tinf"
        if "temperature" in readings.bare and low <= units.FAHRENHEIT.to_si(T[row]) <= high:
            cure = 'if it is in °F, write that beside it, or head its column "T (°F)"'
        reading = f"{celsius(T[row])} after {duration(readings.t[row])}"
        reason = f"readings has {reading}, but the thing can never be {limit}; {cure}"
        raise Fault(Cause.OUT_OF_RANGE, reason)


def _grouped(t: Array, T: Array) -> tuple[Array, Array]:
    """Give the medians in equal spans of time. They lie on the curve, and ignore a stray value."""
    if t.size <= _MOST_GROUPS:
        return t, T
    starts = t.searchsorted(np.linspace(t[0], t[-1], _MOST_GROUPS + 1)[1:-1])
    groups = [rows for rows in np.split(np.arange(t.size), starts) if rows.size]
    groups = [rows[1 - rows.size % 2 :] for rows in groups]  # an odd count has a middle one
    return np.array([np.median(t[x]) for x in groups]), np.array([np.median(T[x]) for x in groups])


def _scatter(T: Array) -> float:
    """Estimate the standard deviation of a log's noise in K, from its second differences."""
    # Those have √6 times the deviation, and half of them lie within 0.67 of theirs.
    return float(np.median(abs(np.diff(T, 2)))) / (0.67 * math.sqrt(6)) if T.size > _NOISY else 0.0
