"""A numerical solution of the heat equation. It shares no mathematics with the series.

The state is each node's enthalpy and conduction is driven by Kirchhoff's potential ∫k dT, so heat
is conserved however k and cp vary. Temperatures inside are measured from Ti.
"""

import threading
import warnings
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from xlslab.conduction import Array, Indices
from xlslab.conduction.layered.mesh import DEGREE, Mesh
from xlslab.conduction.piecewise import Piecewise

STEFAN_BOLTZMANN = 5.670374419e-8
ZERO_CELSIUS = 273.15
FOURIER_RANGE = (1e-16, 1e12)  # beyond it, rounding spoils the mesh or the implicit steps

_TOLERANCE = 2e-9  # of the temperature span, for each step
_MOST_STEPS = 100_000  # between two results
_ONE_AT_A_TIME = threading.Lock()  # before SciPy 1.17, VODE keeps its state in globals
_ALWAYS_RESOLVED_FO = 1e-4  # so that a history costs little more than its last point


class SolveFailed(Exception):
    """The integrator gave up."""


@dataclass(frozen=True)
class Problem:
    """`ambient` and `h` are functions of time; `k` and `cp` of temperature."""

    curvature: int
    length: float
    Ti: float
    ambient: Piecewise
    h: Piecewise
    k: Piecewise
    rho: float
    cp: Piecewise
    emissivity: float


class _Lines(NamedTuple):
    """The schedules between two corners: each one's value at the first, and its slope."""

    ambient: float
    warming: float
    h: float
    h_rise: float


def simulate(problem: Problem, t: Array, pos: Array) -> Array:
    """The temperature at each pair of time and position, from one solve."""
    times, which = np.unique(t, return_inverse=True)
    if times[-1] == 0 or (problem.ambient.y == problem.Ti).all():
        return np.full_like(t, problem.Ti)
    # The integrator restarts at every corner of a schedule, so it cannot step over a pulse.
    corners = {c for table in (problem.ambient, problem.h) for c in table.corners()}
    breaks = np.array(sorted({0.0, times[-1]} | {c for c in corners if 0 < c < times[-1]}))
    model = _Model(problem, _shortest_wait(breaks, times))
    states = np.zeros((times.size, model.mesh.size))
    state = np.zeros(model.mesh.size)
    for start, end in pairwise(breaks.tolist()):
        inside = slice(*times.searchsorted([start, end], "right"))
        history = model.advance(state, start, np.append(times[inside], end) - start)
        states[inside], state = history[:-1], history[-1]
    return problem.Ti + model.temperatures(states, which, pos)


def _shortest_wait(breaks: Array, times: Array) -> float:
    """The least time from a corner to the next corner or result: the sharpest front to resolve."""
    events = np.union1d(breaks, times)[1:]
    return float((events - breaks[breaks.searchsorted(events) - 1]).min())


def _diagonal(matrix: Array, offset: int) -> Array:
    """One diagonal, with each entry kept in its column, as VODE stores a banded matrix."""
    return np.pad(matrix.diagonal(offset), (max(offset, 0), max(-offset, 0)))


class _Model:
    def __init__(self, problem: Problem, shortest_wait: float) -> None:
        self.problem = problem
        self.k, self.cp = (Piecewise(p.x - problem.Ti, p.y) for p in (problem.k, problem.cp))
        # Varying properties can steepen a front anywhere, not only at the surface.
        widest = 0.04 if self.k.varies or self.cp.varies else 0.3
        self.mesh = Mesh(problem.curvature, self._thinnest_layer(shortest_wait), widest)
        capacity = problem.rho * problem.length * self.mesh.mass
        self.conduction = -self.mesh.stiffness / (problem.length * capacity[:, None])
        self.bands = np.array(
            [_diagonal(self.conduction, d) for d in range(DEGREE, -DEGREE - 1, -1)]
        )
        self.surface_capacity = capacity[-1]
        self.enthalpy_span = abs(problem.ambient.y - problem.Ti).max() * self.cp.y.min()
        # Past this, the surface is at Tinf to 1e-8 of the span, and a finite h only adds stiffness.
        resistance = self.mesh.widths[-1] * problem.length / self.k.y.max()
        self.held = bool(problem.h.y.min() * resistance > 1e8)

    def advance(self, state: Array, start: float, waits: Array) -> Array:
        """The states at `waits` after `start`, over which the schedules are linear."""
        from scipy.integrate import ode

        ambient, warming = self.problem.ambient.line_after(start)
        lines = _Lines(ambient - self.problem.Ti, warming, *self.problem.h.line_after(start))
        # VODE's BDF. LSODA can fail to notice the stiffness of a nearly uniform body.
        solver: Any = ode(partial(self._rates, lines), partial(self._jacobian, lines))
        solver.set_integrator(
            "vode",
            method="bdf",
            lband=DEGREE,
            uband=DEGREE,
            rtol=_TOLERANCE,
            atol=_TOLERANCE * self.enthalpy_span,
            nsteps=_MOST_STEPS,
        )
        solver.set_initial_value(state)
        history = np.empty((waits.size, state.size))
        with _ONE_AT_A_TIME, warnings.catch_warnings(action="ignore", category=UserWarning):
            for row, wait in enumerate(waits.tolist()):
                history[row] = solver.integrate(wait) if wait > solver.t else solver.y
                if not solver.successful() or not np.isfinite(history[row]).all():
                    raise SolveFailed(f"the solver could not reach t = {start + wait:.6g}")
        if self.held:
            history[:, -1] = self.cp.integral(lines.ambient + warming * waits)
        return history

    def temperatures(self, states: Array, which: Indices, pos: Array) -> Array:
        """Temperatures between the nodes, through the potential, which is the smoothest field."""
        potentials = self.k.integral(self.cp.integral_inverse(states))
        return self.k.integral_inverse(self.mesh.interpolate(potentials, which, pos))

    def _thinnest_layer(self, shortest_wait: float) -> float:
        """The width, over L, of the thinnest layer whose temperature matters."""
        problem, k = self.problem, self.k.y.min()
        Fo = k / (problem.rho * self.cp.y.max()) * shortest_wait / problem.length**2
        hottest = max(0, problem.ambient.y.max() - problem.Ti)
        Bi = (problem.h.y.max() + self._radiative_h(hottest, hottest)) * problem.length / k
        # A layer that spans under 1e-7 of the temperature difference would only add rounding.
        negligible = 1e-7 / Bi
        return float(
            np.clip(max(np.sqrt(Fo), negligible), *np.sqrt([FOURIER_RANGE[0], _ALWAYS_RESOLVED_FO]))
        )

    def _rates(self, lines: _Lines, wait: float, state: Array) -> Array:
        ambient = lines.ambient + lines.warming * wait
        rise = self.cp.integral_inverse(state)
        if self.held:
            rise[-1] = ambient
        potential = self.k.integral(rise)
        # Any constant may be subtracted; this one keeps rounding out of a nearly uniform body.
        rates = self.conduction @ (potential - potential[-1])
        if self.held:
            rates[-1] = 0
        else:
            h = lines.h + lines.h_rise * wait + self._radiative_h(ambient, rise[-1])
            rates[-1] += h * (ambient - rise[-1]) / self.surface_capacity
        return rates

    def _jacobian(self, lines: _Lines, wait: float, state: Array) -> Array:
        rise = self.cp.integral_inverse(state)
        cp = self.cp.at(rise)
        bands = self.bands * (self.k.at(rise) / cp)
        if self.held:
            bands[:, -1] = 0
            bands[DEGREE + np.arange(1, DEGREE + 1), -1 - np.arange(1, DEGREE + 1)] = 0
        else:
            h = lines.h + lines.h_rise * wait + self._radiative_h(rise[-1], rise[-1])
            bands[DEGREE, -1] -= h / (self.surface_capacity * cp[-1])
        return bands

    def _radiative_h(self, ambient: float, surface: float) -> float:
        if not self.problem.emissivity:
            return 0
        a, s = (rise + self.problem.Ti + ZERO_CELSIUS for rise in (ambient, surface))
        return self.problem.emissivity * STEFAN_BOLTZMANN * (a * a + s * s) * (a + s)
