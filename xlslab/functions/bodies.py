"""Slab, cylinder, sphere

A body at Ti is put into a fluid at Tinf. Despite their names, these serve every `shape`.
"""

import numpy as np

from xlslab.calling.declaration import formula
from xlslab.calling.errors import refuse
from xlslab.calling.kinds import (
    Ambient,
    Conductivity,
    Convection,
    Density,
    Initial,
    Position,
    ShapeName,
    Size,
    SpecificHeat,
    Terms,
    Time,
)
from xlslab.conduction import Array
from xlslab.conduction.uniform import scales, solution
from xlslab.conduction.uniform.shapes import Shape

CONCRETE = (40, 200, 35, 1.37, 2000, 880)  # the examples' Ti, Tinf, h, k, rho and cp


@formula("SLABT", example=(0.5, 28800, *CONCRETE, 0.5), gives=119.923287499)
def temperature(
    size: Size,
    t: Time,
    Ti: Initial,
    Tinf: Ambient,
    h: Convection,
    k: Conductivity,
    rho: Density,
    cp: SpecificHeat,
    pos: Position = 0,
    shape: ShapeName = "slab",
    terms: Terms = 0,
) -> Array:
    """Temperature at a position in a slab, cylinder or sphere after time t."""
    return scales.to_temperature(theta_in_body(size, t, h, k, rho, cp, pos, shape, terms), Ti, Tinf)


@formula("CENTERT", example=(0.5, 28800, *CONCRETE), gives=97.1843902973)
def center_temperature(
    size: Size,
    t: Time,
    Ti: Initial,
    Tinf: Ambient,
    h: Convection,
    k: Conductivity,
    rho: Density,
    cp: SpecificHeat,
    shape: ShapeName = "slab",
    terms: Terms = 0,
) -> Array:
    """Temperature at the centre, or at an insulated face, after time t."""
    theta = theta_in_body(size, t, h, k, rho, cp, np.zeros_like(t), shape, terms)
    return scales.to_temperature(theta, Ti, Tinf)


@formula("SURFACET", example=(0.5, 28800, *CONCRETE), gives=178.479112321)
def surface_temperature(
    size: Size,
    t: Time,
    Ti: Initial,
    Tinf: Ambient,
    h: Convection,
    k: Conductivity,
    rho: Density,
    cp: SpecificHeat,
    shape: ShapeName = "slab",
    terms: Terms = 0,
) -> Array:
    """Temperature of the exposed surface after time t."""
    theta = theta_in_body(size, t, h, k, rho, cp, np.ones_like(t), shape, terms)
    return scales.to_temperature(theta, Ti, Tinf)


@formula("MEANT", example=(0.5, 28800, *CONCRETE), gives=125.990962628)
def mean_temperature(
    size: Size,
    t: Time,
    Ti: Initial,
    Tinf: Ambient,
    h: Convection,
    k: Conductivity,
    rho: Density,
    cp: SpecificHeat,
    shape: ShapeName = "slab",
    terms: Terms = 0,
) -> Array:
    """Mean temperature over the volume after time t."""
    Bi, Fo = scales.numbers(shape.length(size), t, h, k, rho, cp)
    return scales.to_temperature(1 - solution.heat_fraction(shape, terms, Bi, Fo), Ti, Tinf)


@formula("SURFACEFLUX", example=(0.5, 28800, *CONCRETE), gives=753.231068779, is_flux=True)
def surface_flux(
    size: Size,
    t: Time,
    Ti: Initial,
    Tinf: Ambient,
    h: Convection,
    k: Conductivity,
    rho: Density,
    cp: SpecificHeat,
    shape: ShapeName = "slab",
    terms: Terms = 0,
) -> Array:
    """Heat flux into the surface at time t, in W/m². It is negative while the body cools."""
    length = shape.length(size)
    flux = solution.flux(shape, terms, *scales.numbers(length, t, h, k, rho, cp))
    refuse(np.isinf(flux) & (Ti != Tinf), 'with h = "inf" the flux at t = 0 is infinite')
    return np.where(Ti == Tinf, 0, flux * (k / length) * (Tinf - Ti))


@formula("SLABHEAT", example=(0.5, 28800, *CONCRETE), gives=75672047.1128)
def heat_gained(
    size: Size,
    t: Time,
    Ti: Initial,
    Tinf: Ambient,
    h: Convection,
    k: Conductivity,
    rho: Density,
    cp: SpecificHeat,
    shape: ShapeName = "slab",
    terms: Terms = 0,
) -> Array:
    """Heat gained by time t: J per m² of the whole slab, J per m of cylinder, or J per sphere."""
    Bi, Fo = scales.numbers(shape.length(size), t, h, k, rho, cp)
    share = solution.heat_fraction(shape, terms, Bi, Fo)
    return share * rho * cp * shape.volume(size) * (Tinf - Ti)


def theta_in_body(
    size: Array,
    t: Array,
    h: Array,
    k: Array,
    rho: Array,
    cp: Array,
    pos: Array,
    shape: Shape,
    terms: int,
) -> Array:
    Bi, Fo = scales.numbers(shape.length(size), t, h, k, rho, cp)
    return solution.theta(shape, terms, Bi, Fo, 1 - pos)
