"""Air and liquid water at one atmosphere, by series that match CoolProp to 0.01%."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.chebyshev import chebval

from xlslab.conduction import Array
from xlslab.conduction.exchange import ZERO_CELSIUS
from xlslab.properties.tables import table

FITTED = ("k", "nu", "Pr", "rho")
DENSEST = 3.98
"""Water is densest at this temperature in °C."""


@dataclass(frozen=True)
class Fluid:
    """A fluid has k, nu, Pr and rho in SI.

    Outside its range in °C, it has those of the nearer end.
    """

    name: str
    lowest: float
    highest: float

    def properties(self, T: Array, *keys: str) -> list[Array]:
        x = self.scaled(T)
        return [np.exp(chebval(x, self._series[key])) for key in keys]

    def scaled(self, T: Array) -> Array:
        """Give ln(kelvin), scaled to run from −1 to 1 over the fluid's range."""
        low, high = np.log(np.add([self.lowest, self.highest], ZERO_CELSIUS))
        kelvin = np.clip(T, self.lowest, self.highest) + ZERO_CELSIUS
        return (2 * np.log(kelvin) - low - high) / (high - low)

    @cached_property
    def _series(self) -> dict[str, Array]:
        rows = (row for row in table("fluids") if row["fluid"] == self.name)
        return {row["property"]: np.array(row["series"].split(), float) for row in rows}


AIR, WATER = Fluid("air", -170, 1700), Fluid("water", 0, 100)
