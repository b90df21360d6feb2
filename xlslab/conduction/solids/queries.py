"""What can be asked of a solid: when a march may stop, the answers, and how far they may be off."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from xlslab.conduction import Array, Indices, dose
from xlslab.conduction.solids.history import History, Targets
from xlslab.conduction.solids.solid import Place, Solid

if TYPE_CHECKING:
    from xlslab.conduction.solids.march import Watch

TIME_ACCURACY, TEMPERATURE_ACCURACY, DOSE_ACCURACY = 0.01, 0.005, 0.03
"""What docs/things.md promises, as shares of the time, of the span and of the dose."""
LEAST_DOSE = 0.01
"""A smaller dose need not keep its own digits."""
PEAK = math.nan
"""The time that asks for the highest temperature."""

_PASSING_MARGIN = 2e-5  # of the span, as a march can overshoot what it should only approach
_MELTING_MARGIN = 1e-4  # of the span, within which a liquid has arrived at its melting point
_ROUNDING_MARGIN = 1e-7  # K


class Finding(NamedTuple):
    values: Array
    times: Array
    """The time of each value in s. For a target that is never reached, the last knot."""
    allowed: Array
    """The error that is allowed in each value."""
    history: History


@dataclass(frozen=True)
class Crossings:
    """Asks when each place first reaches its target, in a direction unless that is 0."""

    solid: Solid
    places: Indices
    target: Array
    direction: Array

    def first(self) -> "Crossings":
        return Crossings(self.solid, self.places[:1], self.target[:1], self.direction[:1])

    def watch(self) -> "Watch":
        places, aims, directions, margins = self._targets(_PASSING_MARGIN)
        is_short = (self.solid.Ti - aims) * directions < 0
        is_open = directions != 0

        def is_enough(t: float, T: Array, ceiling: float) -> bool:
            past = (T[places] - aims) * directions
            is_short[past < 0] = True
            is_open[is_short & (past > margins)] = False
            return not is_open.any()

        return is_enough

    def ask(self, history: History) -> Finding:
        targets = self._targets(min(_PASSING_MARGIN, 2 * history.precision))
        found = np.where(targets.direction, history.first_times(targets), 0.0)
        times = np.nan_to_num(found, nan=history.times[-1])
        # Soon after a change, the time since then is what somebody is timing.
        allowed = TIME_ACCURACY * np.maximum(history.since_change(times), 0.2 * times)
        return Finding(found, times, allowed, history)

    def _targets(self, passing_margin: float) -> Targets:
        solid = self.solid
        direction = np.where(self.direction, self.direction, np.sign(self.target - solid.Ti))
        # At a melting point a liquid counts as it arrives, and a solid as the front passes it.
        melts = self.target == np.array(solid.layer.melting_point, float)
        arrives = melts & (direction < 0) & (solid.stirred_above < math.inf)
        arrives |= melts & (solid.stirred_above == -math.inf)
        shift = direction * np.where(
            arrives, -_MELTING_MARGIN * solid.least_span, _ROUNDING_MARGIN * melts
        )
        margin = np.where(arrives, 0.0, passing_margin * solid.least_span)
        # Where a stage ends, the core may turn back without passing that temperature.
        is_an_end = np.isin(self.target, [stage.until for stage in solid.stages])
        margin[is_an_end & (self.places == Place.CORE)] = -_ROUNDING_MARGIN
        return Targets(self.places, self.target + shift, direction, margin)


@dataclass(frozen=True)
class Temperatures:
    """Asks for each place's temperature at its time, which may be infinite or PEAK."""

    solid: Solid
    places: Indices
    t: Array

    def first(self) -> "Temperatures":
        return Temperatures(self.solid, self.places[:1], self.t[:1])

    def watch(self) -> "Watch":
        is_peak = np.isnan(self.t)
        end, peaking = self.t[~is_peak].max(initial=0), np.unique(self.places[is_peak])
        best = np.full(peaking.size, self.solid.Ti)

        def is_enough(t: float, T: Array, ceiling: float) -> bool:
            if not peaking.size:
                return t >= end
            return t >= end and bool(np.maximum(best, T[peaking], out=best).min() >= ceiling)

        return is_enough

    def ask(self, history: History) -> Finding:
        peaks = history.times[history.T.argmax(axis=0)][self.places]
        times = np.where(np.isnan(self.t), peaks, self.t)
        times = np.where(np.isinf(times), history.times[-1], times)
        T = history.at(self.places, times)
        allowed = TEMPERATURE_ACCURACY * max(self.solid.least_span, np.ptp(history.T))
        if self.solid.has_latent_heat:  # by a front, it need only be right for a near time
            slip = TIME_ACCURACY / 2 * history.since_change(times)
            late, early = (history.at(self.places, times + sign * slip) for sign in (1, -1))
            return Finding(T, times, np.maximum(allowed, abs(late - early)), history)
        return Finding(T, times, np.full_like(T, allowed), history)


@dataclass(frozen=True)
class Doses:
    """Asks for the core's dose by each time."""

    solid: Solid
    rule: dose.Rule
    t: Array

    def first(self) -> "Doses":
        return replace(self, t=self.t[:1])

    @property
    def places(self) -> Indices:
        return np.full(self.t.size, Place.CORE)

    def watch(self) -> "Watch":
        return Temperatures(self.solid, self.places, self.t).watch()

    def ask(self, history: History) -> Finding:
        (cycles, rest), end = history.folded(self.t), history.times[-1]
        times = self.t if not history.period else np.append(rest, [end - history.period, end])
        edges = np.union1d(history.times[history.times < times.max()], np.append(times, 0))
        core = partial(_at_the_core, history)
        so_far = dose.accumulated(self.rule, core, edges, max(history.precision, 1e-12))
        doses = so_far[edges.searchsorted(times)]
        if history.period:
            doses = doses[:-2] + cycles * (doses[-1] - doses[-2])
        return Finding(doses, self.t, DOSE_ACCURACY * np.maximum(doses, LEAST_DOSE), history)


Query = Crossings | Temperatures | Doses


def _at_the_core(history: History, t: Array) -> Array:
    return history.at(np.full(t.size, Place.CORE), t)
