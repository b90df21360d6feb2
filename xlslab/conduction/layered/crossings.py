"""The first time, or the least depth, at which a temperature is reached.

The search scans graded samples, looks closer at any peak near the target, and closes in on the
first crossing.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xlslab.conduction import Array, Indices, Mask, search
from xlslab.conduction.layered.body import Body, Places, Quantity
from xlslab.conduction.layered.findings import Finding, Sought
from xlslab.conduction.layered.history import History, horizon, solve

Sampler = Callable[[Array, Indices], Array]
"""A sampler gives the temperature at some coordinates, each on one of several series."""

_PER_DECADE = 8
_FEW_CORNERS = 100
_ZOOMS = 6
_CLEARLY = 0.05  # of the accuracy
_BARELY = 1e-7  # K
_FINELY = 1e-3  # of the accuracy: how closely a crossing is sought


@dataclass(frozen=True, kw_only=True)
class Crossings(Finding):
    """The values are where each target is reached, or NaN. With them comes the range seen."""

    lowest: Array
    highest: Array
    is_unclear: Mask
    """This marks targets that are jumped over, or too near a temperature that is only approached.
    """


def first_time(
    body: Body, places: Places, target: Array, direction: Array | float = 0
) -> Crossings:
    """A direction of 1 counts only a rise to the target, and −1 only a fall."""
    places = _on_melting_side(body, places, target)
    distinct, series = places.distinct()
    every_time = _times(body)
    is_exact = np.zeros(distinct.depth.size, bool)
    for _, lies_there in body.held_faces(distinct):
        is_exact |= lies_there
    is_front = np.isin(target, body.melting_points)
    melts_there = (target == body.melting_points[places.layer]) & ~places.is_mean
    # A layer of one temperature comes to rest on its melting point, and has no front.
    is_own = (places.layer >= 0) | (len(body.layers) == 1)
    is_uniform = np.array([layer.is_uniform for layer in body.layers])[places.layer] & is_own
    rests_there = is_uniform & (target == body.melting_points[places.layer])
    is_front, melts_there = is_front & ~rests_there, melts_there | rests_there

    def ask(history: History) -> Crossings:
        transient = history.transient
        assert transient
        times = every_time[(every_time == 0) | (every_time >= transient.earliest)]

        def temperature(t: Array, rows: Indices) -> Array:
            return history.sample(Quantity.TEMPERATURE, distinct[rows], t)

        aim = target
        if ((may_linger := is_front & ~melts_there & ~is_exact[series]) | rests_there).any():
            # Shut in by liquid that waits to freeze, a place comes within rounding of its target.
            away = np.sign(target - temperature(np.zeros(target.size), series))
            shift = _CLEARLY * body.accuracy * body.driving_span(times[1]) * may_linger
            aim = target + away * (shift - _BARELY * rests_there)
        scan = _Scan(temperature, series, aim, transient.accuracy, melts_there, direction)
        done = 0
        while done < times.size and not scan.is_complete:
            ahead = max(
                times[min(done + 1, times.size - 1)] * transient.lookahead, transient.expected
            )
            chunk = times[done : max(int(times.searchsorted(ahead)), done) + 2]
            scan.extend(chunk, body.driving_span(chunk[-1]), is_exact[:, None])
            done += chunk.size
        at, seen = scan.close_in()
        (rows,) = ((at > 0) & is_exact[series]).nonzero()
        jumped = rows[abs(temperature(at[rows], series[rows]) - target[rows]) > scan.noise]
        from_start = is_exact[series] & (at > 0) & (at < 1e-6 * times[1])
        for unclear in (jumped, from_start):
            at[unclear], seen["is_unclear"][unclear] = np.nan, True
        decisive = np.where(np.isnan(at), scan.nearest(), at) * ~is_exact[series]
        return Crossings(at, places, decisive, sought=Sought.TIME, is_front=is_front, **seen)

    return solve(body, None, ask)


def least_depth(body: Body, t: Array, target: Array) -> Crossings:
    times, series = np.unique(t, return_inverse=True)
    depths = _depths(body, times)
    is_exact = np.zeros(depths.size, bool)
    for _, lies_there in body.held_faces(body.points(depths)):
        is_exact |= lies_there
    is_front = np.isin(target, body.melting_points)

    def ask(history: History) -> Crossings:
        def temperature(depth: Array, rows: Indices) -> Array:
            return history.sample(Quantity.TEMPERATURE, body.points(depth), times[rows])

        accuracy = history.transient.accuracy if history.transient else 1e-11
        scan = _Scan(temperature, series, target, accuracy, sure=is_front)
        scan.extend(depths, 0, is_exact | (times == 0)[:, None])
        at, seen = scan.close_in()
        places = body.points(np.where(np.isnan(at), scan.nearest(), at))
        stepped = history.transient_times(t)
        return Crossings(at, places, stepped, sought=Sought.DEPTH, is_front=is_front, **seen)

    return solve(body, t, ask)


def _on_melting_side(body: Body, places: Places, target: Array) -> Places:
    """A place between two layers in perfect contact goes to the one that melts at its target."""
    layer, points = places.layer.copy(), body.melting_points
    for number, depth in enumerate(body.edges[1:-1].tolist()):
        if not body.layers[number].contact:
            melts = target == points[number], target == points[number + 1]
            moves = (places.depth == depth) & ~places.is_mean & (melts[0] != melts[1])
            layer[moves] = number + melts[1][moves]
    return replace(places, layer=layer)


def _times(body: Body) -> Array:
    """Give times that show every turn of the temperature, ever further apart after each corner."""
    end = body.period or horizon(body)
    corners = np.append(body.corners[body.corners < end], end)
    quickest = min((x.thickness**2 / x.diffusivities[1] for x in body.diffusing_layers), default=1)
    shortest = 1e-6 * min(quickest, corners[1], 1e6)
    lengths = np.diff(corners)
    times = [corners, (corners[:-1] + lengths * np.array([[0.05], [0.25], [0.6]])).ravel()]
    is_major = np.isin(corners[:-1], body.steps[:_FEW_CORNERS]) | (corners.size < _FEW_CORNERS)
    is_major[-1] = True
    for corner, length in zip(corners[:-1][is_major], lengths[is_major], strict=True):
        times.append(corner + _graded(min(max(shortest, 1e-9 * corner), length), length)[:-1])
    return np.unique(np.concatenate(times))


def _depths(body: Body, times: Array) -> Array:
    finite = times[(times > 0) & (times < np.inf)]
    shortest = body.since_jump(finite).min(initial=np.inf)
    knots = body.profile.x if body.profile else np.zeros(0)
    depths = [knots, knots * (1 + 1e-12)]
    for layer, front in zip(body.layers, body.edges, strict=False):
        thickness = layer.thickness
        if body.is_endless and layer is body.layers[-1]:
            reach = np.sqrt(layer.diffusivities[1] * max(finite.max(initial=1), body.period))
            thickness = knots.max(initial=0) + 30 * reach
        finest = min(0.1 * np.sqrt(layer.diffusivities[0] * shortest), 1e-3 * thickness)
        inside = np.append(_graded(finest, thickness / 10), np.linspace(0, thickness / 2, 12))
        depths += [front + inside, front + thickness - inside, np.array([front * (1 + 1e-12)])]
    return np.unique(np.concatenate(depths).clip(0, body.thickness))


def _graded(first: float, last: float) -> Array:
    return np.geomspace(first, last, 2 + int(_PER_DECADE * np.log10(last / first)))


class _Scan:
    """A scan samples each series along one coordinate, and looks closer at peaks near a target."""

    def __init__(
        self,
        sampler: Sampler,
        series: Indices,
        target: Array,
        accuracy: float,
        sure: Mask,
        direction: Array | float = 0,
    ) -> None:
        self._direction = np.broadcast_to(direction, target.shape)
        self._sampler, self._series, self._target = sampler, series, target
        self._accuracy, self._sure = accuracy, sure
        self._x, self._T = np.zeros(0), np.zeros((series.max() + 1, 0))
        self._is_exact = np.zeros_like(self._T, bool)
        self.noise = 0.0
        self._index = np.full(target.size, -1)
        """This is the first sample that is clearly at or past each target, or else −1."""

    @property
    def is_complete(self) -> bool:
        return bool((self._index >= 0).all())

    def extend(self, x: Array, span: float, is_exact: Mask) -> None:
        self._add(x, is_exact)
        self.noise = self._accuracy * max(span, float(np.ptp(self._T)), 1e-4 * abs(self._T).max())
        for _ in range(_ZOOMS):
            peaks = self._doubtful_peaks()
            if not peaks.size:
                break
            around = np.linspace(self._x[peaks - 1], self._x[peaks + 1], 10)[1:-1]
            self._add(np.setdiff1d(around, self._x), np.array(False))
        self._index = self._first_past()

    def close_in(self) -> tuple[Array, dict[str, Any]]:
        """Find where each target is reached, or NaN, and give the other fields of `Crossings`."""
        x, T, series, target = self._x, self._T, self._series, self._target
        at = np.where(self._index == 0, x[0], np.nan)
        (rows,) = (self._index > 0).nonzero()
        after = self._index[rows]
        low, high = (T[series[rows], index] - target[rows] for index in (after - 1, after))
        # At a front the temperature says only on which side a place is, not how far from it.
        tolerance = _FINELY * self._accuracy * np.ptp(T) * ~self._sure[rows]
        at[rows] = search.close_in(
            lambda x, left: self._sampler(x, series[rows[left]]) - target[rows[left]],
            *(x[after - 1], low, x[after], high, tolerance),
            floor=1e-20 * x[1],
            precision=np.where(self._sure[rows], _CLEARLY * self._accuracy, search.ROUNDING),
        )
        lowest, highest = T.min(axis=1)[series], T.max(axis=1)[series]
        is_near = (target > lowest - self.noise) & (target < highest + self.noise)
        is_near &= self._direction == 0
        return at, {"lowest": lowest, "highest": highest, "is_unclear": np.isnan(at) & is_near}

    def nearest(self) -> Array:
        """Find where each series comes closest to a target that it never reaches."""
        is_above = self._target > self._T[self._series, 0]
        highest, lowest = self._T.argmax(axis=1), self._T.argmin(axis=1)
        return self._x[np.where(is_above, highest[self._series], lowest[self._series])]

    def _add(self, x: Array, is_exact: Mask) -> None:
        count = len(self._T)
        T = self._sampler(np.tile(x, count), np.arange(count).repeat(x.size)).reshape(count, -1)
        order = np.append(self._x, x).argsort()
        self._x, self._T = np.append(self._x, x)[order], np.hstack([self._T, T])[:, order]
        self._is_exact = np.hstack([self._is_exact, np.broadcast_to(is_exact, T.shape)])[:, order]

    def _doubtful_peaks(self) -> Indices:
        """Give the peaks and troughs that might hide a first crossing."""
        found = set()
        for sign in (1, -1):
            T = sign * self._T
            rise, fall = T[:, 1:-1] - T[:, :-2], T[:, 1:-1] - T[:, 2:]
            doubt, seen = np.maximum(rise, fall), np.maximum.accumulate(T, axis=1)[:, 1:-1]
            reach = T[:, 1:-1] + doubt
            for peak in map(tuple, np.argwhere((rise > 0) & (fall >= 0) & (doubt > self.noise))):
                targets = sign * self._target[self._series == peak[0]]
                if ((targets > seen[peak]) & (targets < reach[peak])).any():
                    found.add(peak[1] + 1)
        return np.array(sorted(found), np.intp)

    def _first_past(self) -> Indices:
        series, target = self._series, self._target
        margin, index = np.where(self._sure, 0, self.noise), np.full(target.size, -1)
        for sign in (1, -1):
            best, aim = np.maximum.accumulate(sign * self._T, axis=1), sign * target
            first = _first_not_below(best, series, aim)
            start, there, end = (best[series, column] for column in (0, first, -1))
            is_clear = (end > aim + margin) & (aim > start + margin)
            is_exact = self._is_exact[series, first] & (there >= aim) & (aim > start)
            # Just past its start, a series that leaves it at once is still clear.
            leaves = (aim > start) & (end > aim + margin) & (there > aim + margin)
            index = np.where(is_clear | is_exact | leaves, first, index)
        index = np.where(abs(target - self._T[series, 0]) <= 1e-13 * abs(target), 0, index)
        for row in self._direction.nonzero()[0].tolist():
            past = self._direction[row] * (self._T[series[row]] - target[row])
            was_short = np.minimum.accumulate(past) < -margin[row] * (past[0] >= 0)
            goes_on = np.maximum.accumulate(past[::-1])[::-1] > margin[row]
            passes = was_short & (past >= 0) & (goes_on | self._is_exact[series[row]])
            index[row] = passes.argmax() if passes.any() else -1
        return index


def _first_not_below(rising: Array, rows: Indices, aims: Array) -> Indices:
    """Find for each aim the first column of its row that reaches it, or else the last."""
    # Complex numbers sort by their real part first, so one search serves all rows.
    count, length = rising.shape
    keys = (np.arange(count)[:, None] + 1j * rising).ravel()
    return np.minimum(keys.searchsorted(rows + 1j * aims) - rows * length, length - 1)
