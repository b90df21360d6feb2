"""A body with constant properties and h, under any schedules, with no mesh and no time steps.

In the Laplace domain each layer is a small network, from a series where it is thin and from
decaying exponentials or scaled Bessel functions where it is thick. An admittance is carried in from
each face.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlslab.conduction import Array, Complex, Indices
from xlslab.conduction.layered.body import Body, Places, Quantity
from xlslab.conduction.layered.linear import contour, network
from xlslab.conduction.layered.steady import Steady
from xlslab.conduction.piecewise import Piecewise

_BAND = 1e3  # of times that share a contour: heat that grows with t would swamp the earliest
_MANY_ROWS = 2000  # past these, an error of 1e-10 is traded for speed
_FEW_PLACES = 8
_MOST_PLACES = 1000  # in one ladder
_RAMP_TAIL = 1e-18  # modes this much faster than any wait still lag behind a ramp
_CYCLES = 30  # the contour for so many periods keeps clear of the schedule's own frequencies


class Linear:
    accuracy = 1e-11
    earliest, expected, lookahead = 0.0, 0.0, 1e6

    def __init__(self, body: Body) -> None:
        self.body = body
        self._background: Steady | float
        if body.profile:
            self._background = body.profile.last
        else:
            self._background = Steady(body.held_constant(self._level))
        self._loads, self._schedules = self._sort_loads()

    @property
    def rough(self) -> "Linear":
        return self

    def sample(self, quantity: Quantity, places: Places, t: Array) -> Array:
        """Sample a quantity at times after 0, which for a periodic body lie within one period."""
        distinct, which = places.distinct()
        result = np.empty_like(t)
        for first in range(0, distinct.depth.size, _MOST_PLACES):
            (left,) = ((which >= first) & (which < first + _MOST_PLACES)).nonzero()
            chosen = distinct[first : first + _MOST_PLACES]
            while left.size:
                in_band = (t[left] * _BAND >= t[left].max()) | bool(self.body.period)
                rows, left = left[in_band], left[~in_band]
                result[rows] = self._change(quantity, chosen, which[rows] - first, t[rows])
        if isinstance(self._background, Steady):
            return result + self._background.sample(quantity, places, t)
        return result + self._background * (quantity is Quantity.TEMPERATURE)

    def _level(self, curve: Piecewise) -> float:
        """Give a schedule's value in the steady background."""
        return self.body.mean_over_period(curve) if self.body.period else curve.first

    def _sort_loads(self) -> tuple[network.Loads, list[tuple[Piecewise, float]]]:
        """Sort the loads into cases.

        The first is all that is constant. Each other is a schedule, with its level.
        """
        body, profile = self.body, self.body.profile
        rest = profile.last if profile else 0
        inputs = [(2 + n, 1.0, layer.generation, 0.0) for n, layer in enumerate(body.layers)]
        for side, face in enumerate(body.faces):
            inputs.append((side, network.film(face), face.Tinf, rest))
            inputs.append((side, float(not face.is_held), face.flux, 0.0))
        varying = [entry for entry in inputs if entry[1] and entry[2].varies]
        table = np.zeros((2 + len(body.layers), 1 + len(varying)))
        for case, (row, weight, _, _) in enumerate(varying, 1):
            table[row, case] = weight
        for row, weight, curve, level in inputs:
            if profile and not curve.varies:
                table[row, 0] += weight * (curve.first - level)
        uneven = replace(profile, y=profile.y - rest) if profile and profile.varies else None
        levels = [(c, level if profile else self._level(c)) for _, _, c, level in varying]
        return network.Loads(table[:2], table[2:], uneven), levels

    def _change(self, quantity: Quantity, places: Places, which: Indices, t: Array) -> Array:
        period = self.body.period
        times, when = np.unique(np.append(t, period or t[0]), return_inverse=True)
        waits = [_shortest_wait(curve, times) for curve, _ in self._schedules]
        shortest = min(times[0], _RAMP_TAIL * min(waits, default=np.inf))
        is_long = any(curve.x.size > _MANY_ROWS for curve, _ in self._schedules)
        sparse = is_long and quantity is not Quantity.HEAT
        s, weights = contour.nodes(_CYCLES * period or times[-1], shortest, sparse=sparse)
        terms = network.respond(self.body, self._loads, quantity, places, s) * weights
        if period and quantity is Quantity.HEAT:  # counted from the start of a period
            which = np.concatenate([which, which])
            when = np.concatenate([when[:-1], np.full(t.size, when[-1])])
        else:
            when = when[:-1]

        order = when.argsort()
        which, when = which[order], when[order]
        live = -s.real * times[0] < contour.FADED
        total = np.zeros(when.size)
        if terms[:, 0].any():
            total += _summed(terms[:, 0, live], contour.after_step(s[live], times), which, when)
        for case, ((curve, level), wait) in enumerate(zip(self._schedules, waits, strict=True), 1):
            own = terms[:, case]
            matters = (abs(own) > 1e-15 * abs(own).max(axis=1, keepdims=True)).any(axis=0)
            live = (-s.real * wait < contour.FADED) & matters
            if live.any():
                total += _summed(
                    own[:, live], self._modes(s[live], times, curve, level), which, when
                )
            # A faster mode has forgotten all but the present slope.
            lag = (own[:, ~live] / s[~live]).sum(axis=1).imag
            total -= lag[which] * curve.pieces[2, curve.x.searchsorted(times)][when]
        total[order] = total.copy()
        return total[: t.size] - total[t.size :] if total.size > t.size else total

    def _modes(
        self, s: Complex, times: Array, curve: Piecewise, level: float
    ) -> Iterator[tuple[int, Complex]]:
        if not (period := self.body.period):
            return contour.under_schedule(s, times, curve, level)
        level = float(curve.before(period))
        [(_, once)] = contour.under_schedule(s, times[-1:], curve, level)
        return contour.under_schedule(s, times, curve, level, once[:, 0] / -np.expm1(s * period))


def _shortest_wait(curve: Piecewise, times: Array) -> float:
    rows = np.append(0, curve.x[curve.x > 0])
    return float((times - rows[rows.searchsorted(times) - 1]).min())


def _summed(
    terms: Complex, batches: Iterator[tuple[int, Complex]], which: Indices, when: Indices
) -> Array:
    """Give Im Σ terms·modes, for each pair of a place and a time. `when` is sorted."""
    result = np.empty(when.size)
    for first, modes in batches:
        rows = slice(*when.searchsorted([first, first + modes.shape[1]]))
        place, time = which[rows], when[rows] - first
        if len(terms) <= _FEW_PLACES:  # BLAS would spend longer on its threads
            result[rows] = np.einsum("ij,jk->ik", terms, modes).imag[place, time]
        elif len(terms) * modes.shape[1] <= 30 * place.size:
            result[rows] = (terms @ modes).imag[place, time]
        else:
            result[rows] = np.einsum("ij,ji->i", terms[place], modes[:, time]).imag
    return result
