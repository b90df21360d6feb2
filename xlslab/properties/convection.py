"""h from the situation. Each correlation is a function below, with its source and its range.

Properties are taken at the mean of the two temperatures, but at the stream's for a bore and for a
sphere in a flow. With a speed, h³ = forced³ + free³, except in a bore. Water's buoyancy is the
largest difference in density between the fluid and any temperature up to the surface's, so it is
smooth through 4 °C.
"""

import math
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from xlslab.conduction import Array
from xlslab.conduction.exchange import (
    ATMOSPHERE,
    DRY,
    ZERO_CELSIUS,
    Moisture,
    saturation_pressure,
    vapour_pressure,
)
from xlslab.conduction.piecewise import Piecewise
from xlslab.properties.fluids import AIR, DENSEST, Fluid

GRAVITY = 9.80665

_VAPOUR_LIGHTNESS = 1 - 18.015 / 28.965  # from the molar masses of water and air
_LAMINAR_BORE, _TURBULENT_BORE = 2300, 1e4
_SLOWEST_PECLET, _SLOWEST_SPHERE = 0.2, 3.5
_CONDUCTION_FROM_A_PLATE = 0.6  # Nu with no buoyancy: about that of a disc in a still fluid
_LEAST_GRASHOF = 100  # for Popiel's correction, which grows without bound below it
_UNDECIDED = 0.1  # K, within which indoor air passes from one direction's h to the other's


class Form(Enum):
    UPRIGHT = auto()
    FACING_UP = auto()
    FACING_DOWN = auto()
    LYING_CYLINDER = auto()
    UPRIGHT_CYLINDER = auto()
    SPHERE = auto()
    BORE = auto()


_RAYLEIGH = {
    Form.FACING_UP: (1e4, 1e11),
    Form.FACING_DOWN: (1e4, 1e11),
    Form.LYING_CYLINDER: (0, 1e12),
    Form.SPHERE: (0, 1e13),
}
_REYNOLDS = {Form.SPHERE: (_SLOWEST_SPHERE, 8e4), Form.BORE: (0, 5e6)}


class Part(NamedTuple):
    """Free or forced convection alone, with its h in W/m²K."""

    h: Array
    number: Array
    """Ra for the free part, and Re for the forced one."""


@dataclass(frozen=True)
class Flow:
    """A fluid rises or sinks along a surface, and may be driven past it at a speed in m/s."""

    fluid: Fluid
    form: Form
    speed: float
    length: float
    """For free convection, in m: a height, a diameter, or a level plate's area over perimeter."""
    run: float
    """For forced convection, in m: the length along the flow, or a diameter."""
    moisture: Moisture = DRY

    def h(self, Ts: Array, Tinf: Array) -> Array:
        if self.form is Form.BORE:
            return self._in_bore(Tinf).h
        film = self.fluid.properties((Ts + Tinf) / 2, "k", "nu", "Pr")
        free = self._free(Ts, Tinf, *film).h
        if not self.speed:
            return free
        forced = self._forced(Ts, Tinf, *film).h
        return np.cbrt(free * free * free + forced * forced * forced)

    def leading(self, Ts: float, Tinf: float) -> tuple[str, float, float, float]:
        """Give "Ra" or "Re" for the part that matters most, with its value and its range."""
        surface, fluid = np.array([Ts]), np.array([Tinf])
        if self.form is Form.BORE:
            return "Re", self._in_bore(fluid).number[0], *_REYNOLDS[self.form]
        film = self.fluid.properties((surface + fluid) / 2, "k", "nu", "Pr")
        free, forced = self._free(surface, fluid, *film), self._forced(surface, fluid, *film)
        if free.h[0] >= forced.h[0]:
            return "Ra", free.number[0], *_RAYLEIGH.get(self.form, (0, np.inf))
        return "Re", forced.number[0], *_REYNOLDS.get(self.form, (0, np.inf))

    def _free(self, Ts: Array, Tinf: Array, k: Array, nu: Array, Pr: Array) -> Part:
        scale = GRAVITY * self.length**3 * Pr / (nu * nu)
        rising, sinking = (scale * share for share in self._buoyancy(Ts, Tinf))
        Ra = np.maximum(rising, sinking)
        if self.form in (Form.FACING_UP, Form.FACING_DOWN):
            leaving, trapped = (
                (rising, sinking) if self.form is Form.FACING_UP else (sinking, rising)
            )
            Nu = level_plate(leaving, trapped)
        elif self.form is Form.UPRIGHT_CYLINDER:
            Nu = upright_plate(Ra, Pr) * slenderness(Ra / Pr, Pr, self.length / self.run)
        else:
            Nu = {Form.UPRIGHT: upright_plate, Form.SPHERE: sphere}.get(self.form, cylinder)(Ra, Pr)
        return Part(Nu * k / self.length, Ra)

    def _buoyancy(self, Ts: Array, Tinf: Array) -> tuple[Array, Array]:
        """Give by how much the fluid at the surface is lighter, and heavier, as shares of rho."""
        if self.fluid is AIR:
            if self.moisture.wetness or self.moisture.dew:
                Ts, Tinf = _as_dry_air(self.moisture, Ts, Tinf)
            lighter = (Ts - Tinf) / np.maximum((Ts + Tinf) / 2 + ZERO_CELSIUS, 1)
            return np.maximum(lighter, 0), np.maximum(-lighter, 0)
        densest = np.clip(DENSEST, np.minimum(Ts, Tinf), np.maximum(Ts, Tinf))
        own, surface, most, film = (
            self.fluid.properties(T, "rho")[0] for T in (Tinf, Ts, densest, (Ts + Tinf) / 2)
        )
        return np.maximum(own - surface, 0) / film, np.maximum(most - own, 0) / film

    def _forced(self, Ts: Array, Tinf: Array, k: Array, nu: Array, Pr: Array) -> Part:
        """Give the forced part.

        It fades away below its range, so that a slow fluid is a still one.
        """
        if self.form is Form.SPHERE:
            k, nu, Pr, rho = self.fluid.properties(Tinf, "k", "nu", "Pr", "rho")
            surface_nu, surface_rho = self.fluid.properties(Ts, "nu", "rho")
            Re = self.speed * self.run / nu
            Nu = sphere_in_flow(Re, Pr, nu * rho / (surface_nu * surface_rho))
            return Part(Nu * np.minimum(Re / _SLOWEST_SPHERE, 1) * k / self.run, Re)
        Re = self.speed * self.run / nu
        if self.form in (Form.LYING_CYLINDER, Form.UPRIGHT_CYLINDER):
            Nu = cylinder_in_flow(Re, Pr) * np.minimum(Re * Pr / _SLOWEST_PECLET, 1)
        else:
            Nu = plate_in_flow(Re, Pr)
        return Part(Nu * k / self.run, Re)

    def _in_bore(self, Tinf: Array) -> Part:
        k, nu, Pr = self.fluid.properties(Tinf, "k", "nu", "Pr")
        Re = self.speed * self.run / nu
        return Part(bore(Re, Pr) * k / self.run, Re)


@dataclass(frozen=True)
class Building:
    """A building's surface has the h of ISO 6946 (read second-hand), in W/m²K without radiation.

    Outdoors it is 4 + 4v. Indoors it is 2.5, or 5.0 where heat flows up and 0.7 where it flows
    down.
    """

    form: Form
    wind: float | None
    """In m/s, or None indoors."""
    size: float = np.inf
    """The least size that the words gave, in m, though h does not depend on it."""
    fluid = AIR

    def h(self, Ts: Array, Tinf: Array) -> Array:
        if self.wind is not None:
            return np.full_like(Ts - Tinf, 4 + 4 * self.wind)
        if self.form not in (Form.FACING_UP, Form.FACING_DOWN):
            return np.full_like(Ts - Tinf, 2.5)
        upwards = (Ts - Tinf) * (1 if self.form is Form.FACING_UP else -1)
        return np.interp(upwards, [-_UNDECIDED, _UNDECIDED], [0.7, 5.0])


@dataclass(frozen=True)
class Tabulated:
    """Where a fluid boils or condenses, h in W/m²K is a curve of the surface's temperature."""

    curve: Piecewise
    source: str
    bounds: tuple[float, float]
    """The likely least and greatest h, as shares of the curve's."""
    is_for_colder: bool = False
    """Whether it holds only for a surface that is colder than the fluid."""
    least_start: float = -math.inf
    """The least temperature in °C of a thing that it holds for."""
    fluid = None

    def h(self, Ts: Array, Tinf: Array) -> Array:
        return self.curve.after(Ts + 0 * Tinf)


def _as_dry_air(moisture: Moisture, Ts: Array, Tinf: Array) -> tuple[Array, Array]:
    """Give the temperatures of dry air as light as that at a wet face, and as that far from it.

    Each is the virtual temperature T / (1 − 0.378 p/P) in kelvin, for vapour at the pressure p.
    """
    far = vapour_pressure(moisture, Tinf)
    excess = saturation_pressure(Ts) - far
    wetness = np.where(excess > 0, moisture.wetness, max(moisture.wetness, moisture.dew))
    near = np.minimum(far + wetness * excess, ATMOSPHERE)
    surface, air = (
        (T + ZERO_CELSIUS) / (1 - _VAPOUR_LIGHTNESS * p / ATMOSPHERE) - ZERO_CELSIUS
        for T, p in ((Ts, near), (Tinf, far))
    )
    return surface, air


def upright_plate(Ra: Array, Pr: Array) -> Array:
    """Give Nu on the height of an upright plate, for any Ra and Pr.

    Nu = {0.825 + 0.387 Ra^⅙ / [1 + (0.492/Pr)^(9/16)]^(8/27)}², from Churchill and Chu, Int. J.
    Heat Mass Transfer 18 (1975) 1323, read second-hand.
    """
    return (0.825 + 0.387 * Ra ** (1 / 6) / (1 + (0.492 / Pr) ** (9 / 16)) ** (8 / 27)) ** 2


def slenderness(Gr: Array, Pr: Array, heights: float) -> Array:
    """Give the factor on an upright plate's Nu for a cylinder that is so many diameters high.

    It is 1 + B (√32 Gr^−¼ H/D)^C, where B and C follow Pr, for Pr from 0.01 to 100. It is from
    Popiel, Wojtkowiak and Bober (2007), by way of the ht package.
    """
    curvature = 32**0.5 * np.maximum(Gr, _LEAST_GRASHOF) ** -0.25 * heights
    power = 0.9165 - 0.0043 * np.sqrt(Pr) + 0.01333 * np.log(Pr) + 0.0004809 / Pr
    return 1 + (0.0571322 + 0.20305 * Pr**-0.43) * curvature**power


def cylinder(Ra: Array, Pr: Array) -> Array:
    """Give Nu on the diameter of a cylinder that lies level, for Ra up to 1e12.

    Nu = {0.60 + 0.387 Ra^⅙ / [1 + (0.559/Pr)^(9/16)]^(8/27)}², from Churchill and Chu, Int. J. Heat
    Mass Transfer 18 (1975) 1049, read second-hand.
    """
    return (0.6 + 0.387 * Ra ** (1 / 6) / (1 + (0.559 / Pr) ** (9 / 16)) ** (8 / 27)) ** 2


def sphere(Ra: Array, Pr: Array) -> Array:
    """Give Nu on the diameter of a sphere in a still fluid, for Ra up to 1e13.

    Nu = 2 + 0.589 Ra^¼ p^(−4/9) (1 + 7.44e-8 Ra p^(−16/9))^(1/12), where p = 1 + (0.469/Pr)^(9/16).
    It is Churchill's, by way of the ht package.
    """
    p = 1 + (0.469 / Pr) ** (9 / 16)
    return 2 + 0.589 * Ra**0.25 * p ** (-4 / 9) * (1 + 7.44e-8 * Ra * p ** (-16 / 9)) ** (1 / 12)


def level_plate(leaving: Array, trapped: Array) -> Array:
    """Give Nu on a level plate's area over its perimeter, for Ra from 1e4 to 1e11.

    A plume that leaves freely gives the greater of 0.54 Ra^¼ and 0.15 Ra^⅓, and one that the plate
    holds back gives 0.27 Ra^¼. These are the textbooks', after McAdams, read second-hand.
    """
    free = np.maximum(0.54 * leaving**0.25, 0.15 * np.cbrt(leaving))
    return np.maximum(np.maximum(free, 0.27 * trapped**0.25), _CONDUCTION_FROM_A_PLATE)


def plate_in_flow(Re: Array, Pr: Array) -> Array:
    """Give the mean Nu on a plate's length along a flow, for Pr above 0.6 and Re up to 1e8.

    Nu = 0.664 Re^½ Pr^⅓, and from Re = 5e5 it is (0.037 Re^0.8 − 871) Pr^⅓, which is turbulent
    beyond a laminar start. Both are the textbooks', read second-hand.
    """
    return np.maximum(0.664 * np.sqrt(Re), 0.037 * Re**0.8 - 871) * np.cbrt(Pr)


def cylinder_in_flow(Re: Array, Pr: Array) -> Array:
    """Give Nu on the diameter of a cylinder across a flow, for Re·Pr above 0.2.

    Nu = 0.3 + 0.62 Re^½ Pr^⅓ [1 + (0.4/Pr)^⅔]^−¼ [1 + (Re/282000)^⅝]^0.8, from Churchill and
    Bernstein, J. Heat Transfer 99 (1977) 300, read second-hand.
    """
    laminar = 0.62 * np.sqrt(Re) * np.cbrt(Pr) / (1 + (0.4 / Pr) ** (2 / 3)) ** 0.25
    return 0.3 + laminar * (1 + (Re / 282000) ** (5 / 8)) ** 0.8


def sphere_in_flow(Re: Array, Pr: Array, viscosities: Array) -> Array:
    """Give Nu on the diameter of a sphere in a flow, for Re from 3.5 to 8e4.

    Nu = 2 + (0.4 Re^½ + 0.06 Re^⅔) Pr^0.4 (μ/μs)^¼, where `viscosities` is the stream's μ over the
    surface's. It is from Whitaker, AIChE J. 18 (1972) 361, read second-hand.
    """
    return 2 + (0.4 * np.sqrt(Re) + 0.06 * Re ** (2 / 3)) * Pr**0.4 * viscosities**0.25


def bore(Re: Array, Pr: Array) -> Array:
    """Give Nu on the diameter of a pipe's bore, for developed flow with Re up to 5e6.

    It is 3.66 up to Re = 2300. From 1e4 it is Gnielinski's (f/8)(Re − 1000) Pr / [1 + 12.7 (f/8)^½
    (Pr^⅔ − 1)], with Petukhov's f = (0.79 ln Re − 1.64)^−2, read second-hand. A straight line joins
    them.
    """
    fast = np.maximum(Re, _TURBULENT_BORE)
    friction = (0.79 * np.log(fast) - 1.64) ** -2 / 8
    turbulent = friction * (fast - 1000) * Pr / (1 + 12.7 * np.sqrt(friction) * (Pr ** (2 / 3) - 1))
    return 3.66 + (turbulent - 3.66) * np.interp(Re, [_LAMINAR_BORE, _TURBULENT_BORE], [0, 1])
