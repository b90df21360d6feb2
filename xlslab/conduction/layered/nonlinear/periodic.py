"""The state that one period leads back to.

The period is repeated. After each repeat, the drift in each cell's heat is removed by the steady
shift in temperature that would conduct it away.
"""

from collections.abc import Callable

import numpy as np

from xlslab.conduction import Array
from xlslab.conduction.exchange import gap_flow
from xlslab.conduction.layered.body import Unresolved
from xlslab.conduction.layered.nonlinear.march import March, Snapshots, Stops, fixed_stops
from xlslab.conduction.layered.nonlinear.mesh import Mesh
from xlslab.conduction.layered.nonlinear.stepping import ENTHALPY, LATENT_SHARE, TEMPERATURE

_MOST_CYCLES = 100
_FREE_CYCLES = 3  # after which the steps are fixed, as their choice would be noise
_SETTLED = 0.1  # of the accuracy
_INSTANTS = 24  # of a period, at which its means are sampled
_DAMPING = 0.6


def settled(mesh: Mesh, march_from: Callable[[Array, Stops | None], March], H: Array) -> March:
    """Give the march round a cycle that ends as it began, from a guess at its first state.

    Repeating the cycle soon settles what is quick. What is slow shows as a drift in each cell's
    heat, and is sent straight to where that drift would stop.
    """
    body, boldness, previous, stops = mesh.body, 1.0, np.zeros_like(H), None
    instants = body.period * np.arange(1, _INSTANTS + 1) / _INSTANTS
    for cycle in range(1, _MOST_CYCLES + 1):
        march = march_from(H, stops)
        fields = Snapshots.joined(march.snapshots(instants)).fields
        T, end = fields[TEMPERATURE], fields[ENTHALPY, -1]
        shift = _steady_shift(mesh, march, mesh.volume * (end - H) / body.period, T, instants)
        change = T[-1] - march.initial[TEMPERATURE]
        allowed = _SETTLED * body.accuracy * max(np.ptp(T), march.control.span)
        if max(abs(shift).max(), abs(change).max()) <= allowed:
            return march
        if cycle == _FREE_CYCLES:
            stops = fixed_stops(march.times)
        if shift @ previous < -0.5 * previous @ previous:  # it overshot
            boldness *= _DAMPING
        H, previous = _shifted(mesh, fields, boldness * shift), shift
    raise Unresolved("the body does not settle into the cycle to the solver's accuracy")


def _steady_shift(mesh: Mesh, march: March, drift: Array, T: Array, instants: Array) -> Array:
    """Give the change in each T that would conduct these heat flows away."""
    body, nodes = mesh.body, march.model.nodes
    k = np.hstack([x.k.before(T[:, mesh.within(n)]) for n, x in enumerate(body.layers)])
    k = np.where(nodes["is_joint"], 1, k.mean(axis=0))
    links = (nodes["conductance"] * k)[:-1]
    for number, first in ((n, mesh.firsts[n]) for n, x in enumerate(body.layers) if x.is_gap):
        links[first] = gap_flow(*body.gap(number), *T[:, first : first + 2].mean(axis=0))[2]
    behind = np.append(0, np.cumsum(1 / links))
    front, back = (
        area * np.mean([face.conductance(t, T) for t, T in zip(instants, surface, strict=True)])
        for face, area, surface in zip(body.faces, march.model.areas, T.T[[0, -1]], strict=True)
    )
    # The front's shift and the flow out of it are such that the back sheds all the rest.
    inner = np.append(0, np.cumsum(np.diff(behind) * drift.cumsum()[:-1]))
    surface = (drift.sum() + back * inner[-1]) / (front + back + front * back * behind[-1])
    return surface + front * surface * behind - inner


def _shifted(mesh: Mesh, fields: Array, shift: Array) -> Array:
    """Give the enthalpies at the end of the cycle, with their temperatures shifted."""
    T, H = fields[TEMPERATURE, -1], fields[ENTHALPY, -1].copy()
    for number, layer in enumerate(mesh.body.layers):
        own = mesh.within(number)
        sensible = layer.apparent_capacity.integral
        rise = sensible(T[own] + shift[own]) - sensible(T[own])
        if layer.melting and layer.melting_point is not None:
            # A front takes the rise in mean temperature across a cell to cross that cell.
            mean = fields[TEMPERATURE, :, own].mean(axis=0)
            across = abs(np.gradient(mean)) + 1e-300
            molten = ((H[own] - sensible(T[own])) / layer.melting.heat).clip(0, 1)
            aim = (molten + (T[own] - layer.melting_point + shift[own]) / across).clip(0, 1)
            is_free = (aim - molten) * shift[own] > 0
            rise += layer.melting.heat * (aim - molten) * is_free
        # A cell that melts and freezes in each cycle forgets its start anyway.
        is_active = np.ptp(fields[LATENT_SHARE, :, own], axis=0) > 0.9
        H[own] += rise * ~is_active
    return H
