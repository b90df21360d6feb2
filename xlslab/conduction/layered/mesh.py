"""Spectral elements from the centre (x = 0) to the surface (x = 1), ever thinner outwards."""

from functools import cache

import numpy as np
from numpy.polynomial import legendre

from xlslab.conduction import Array, Indices

DEGREE = 8
_GROWTH = 2.0  # of each element's width over its outer neighbour's


class Mesh:
    """A Galerkin discretisation: mass·dT/dt = −stiffness·T + the surface flux on the last node.

    The stiffness matrix's columns sum to zero, so heat is conserved exactly.
    """

    def __init__(self, curvature: int, thinnest: float, widest: float) -> None:
        widths = [min(thinnest, widest)]
        while sum(widths) < 1:
            widths.append(min(widths[-1] * _GROWTH, widest))
        self.widths = np.array(widths[::-1]) / sum(widths)
        # Depths, not positions, keep the digits of the thinnest elements.
        self.depths = self.widths[::-1].cumsum()[::-1]
        self.size = len(widths) * DEGREE + 1
        self.mass = np.zeros(self.size)
        self.stiffness = np.zeros((self.size, self.size))
        for element, (width, depth) in enumerate(zip(self.widths, self.depths, strict=True)):
            nodes, weights, to_series = _element(central=element == 0)
            volume = weights * width / 2 * (1 - depth + width * (nodes + 1) / 2) ** curvature
            slopes = legendre.legval(nodes, legendre.legder(to_series)).T * 2 / width
            own = slice(element * DEGREE, (element + 1) * DEGREE + 1)
            self.mass[own] += volume
            self.stiffness[own, own] += slopes.T @ (volume[:, None] * slopes)

    def interpolate(self, states: Array, which: Indices, pos: Array) -> Array:
        """For each position, the value in the row `which` of the nodal `states`."""
        depth = 1 - pos
        element = np.maximum((-self.depths).searchsorted(-depth, "right") - 1, 0)
        local = 2 * (self.depths[element] - depth) / self.widths[element] - 1
        powers = legendre.legvander(local, DEGREE)
        inner, outer = (powers @ _element(central)[2] for central in (True, False))
        basis = np.where(element[:, None] == 0, inner, outer)
        nodes = DEGREE * element[:, None] + np.arange(DEGREE + 1)
        return (basis * states[which[:, None], nodes]).sum(axis=1)


@cache
def _element(central: bool) -> tuple[Array, Array, Array]:
    """Nodes and quadrature weights on [−1, 1], and the matrix from nodal values to a series.

    Elements use Lobatto nodes. The central one uses Radau's, which leave out the centre, where a
    cylinder or sphere would have a node with no mass.
    """
    polynomial = np.zeros(DEGREE + 2)
    polynomial[[DEGREE + 1, DEGREE if central else DEGREE - 1]] = 1, -1
    nodes = np.sort(legendre.legroots(polynomial).real)
    to_series = np.linalg.inv(legendre.legvander(nodes, DEGREE)).astype(float)
    return nodes, 2 * to_series[0], to_series
