"""Eigenvalues ζₙ, the roots of ζ·(−X′(ζ)) = Bi·X(ζ), and their series coefficients.

Each root starts from an estimate inside its own interval and takes three Newton steps, so none can
be skipped.
"""

import numpy as np

from xlslab.conduction import Array, Indices
from xlslab.conduction.uniform.shapes import Shape

# Outside this range a root equals its limit to rounding; inside it no square overflows.
SMALLEST_BI, LARGEST_BI = 1e-280, 1e30


def eigenvalue(shape: Shape, Bi: Array, n: Indices) -> Array:
    """Give ζₙ for any Bi from 0 to infinity."""
    zeta = roots(shape, np.clip(Bi, SMALLEST_BI, LARGEST_BI), n)
    return np.where((Bi < SMALLEST_BI) & (n == 1), np.sqrt((shape.curvature + 1) * Bi), zeta)


def coefficient(shape: Shape, Bi: Array, n: Indices) -> Array:
    """Give Cₙ for any Bi from 0 to infinity."""
    bounded = np.clip(Bi, SMALLEST_BI, LARGEST_BI)
    value = centre_weight(shape, roots(shape, bounded, n), bounded, n)
    return np.where(Bi < SMALLEST_BI, n == 1, value)


def surface_weight(shape: Shape, zeta: Array, Bi: Array) -> Array:
    """Give Cₙ·X(ζₙ), which the eigenvalue equation reduces to algebra."""
    return 2 / (zeta * zeta / Bi + Bi + (1 - shape.curvature))


def centre_weight(shape: Shape, zeta: Array, Bi: Array, n: Indices) -> Array:
    """Give Cₙ from ζₙ."""
    sign = 2 * (n & 1) - 1
    return sign * surface_weight(shape, zeta, Bi) / shape.surface_mode(zeta, Bi)


def roots(shape: Shape, Bi: Array, n: Indices) -> Array:
    """Find ζₙ for Bi between SMALLEST_BI and LARGEST_BI.

    At a root the vectors (X, −X′) and (ζ, Bi) are parallel. The angle between them is almost linear
    in ζ, and each estimate lies well inside its own root's interval, so three Newton steps reach
    rounding error and no root can be skipped.
    """
    zeta = _estimate(shape, Bi, n)
    Bi_squared = Bi * Bi
    for _ in range(3):
        mode, slope = shape.direction(zeta)
        angle = (zeta * slope - Bi * mode) / (zeta * mode + Bi * slope)
        rate = 1 + Bi / (zeta * zeta + Bi_squared)
        if shape.curvature:
            rate -= shape.curvature * mode * slope / (zeta * (mode * mode + slope * slope))
        zeta -= angle / rate
    return zeta


def _estimate(shape: Shape, Bi: Array, n: Indices) -> Array:
    m = shape.curvature
    # Far from the centre every mode is a cosine, shifted by m·π/4.
    base = (n + (m / 4 - 1)) * np.pi
    zeta = base + np.arctan((Bi - m / 2) / (base + 0.5))
    first = np.flatnonzero(n == 1)
    zeta[first] = _estimate_first(shape, Bi[first])
    return zeta


def _estimate_first(shape: Shape, Bi: Array) -> Array:
    """Estimate ζ₁ from a rational fit of 1/ζ₁², true in value and slope at both ends of Bi."""
    m = shape.curvature
    at_zero, at_infinity = 1 / ((m + 1) * (m + 3)), shape.first_zero**-2
    approach = 2 * at_infinity - 1 / (m + 1)
    offset = at_infinity + approach / (Bi + approach / (at_zero - at_infinity))
    return 1 / np.sqrt(1 / ((m + 1) * Bi) + offset)
