"""The `units` cell, and the sheet that says what it means for each quantity."""

from dataclasses import dataclass, replace

from openpyxl import Workbook

from xlslab.properties import units
from xlslab.properties.units import Unit
from xlslab.templates.parts.page import Page
from xlslab.templates.parts.plots import Axis
from xlslab.templates.parts.words import rounded

SYSTEMS = ("SI", "US")


@dataclass(frozen=True)
class Dimension:
    """Its methods give pieces of formulas. The functions work in SI with °C."""

    name: str
    si: Unit
    us: Unit

    @classmethod
    def listed(cls, name: str, si: str, us: str) -> "Dimension":
        by_symbol = {unit.symbol: unit for unit in units.UNITS[name]}
        return cls(name, by_symbol[si], by_symbol[us])

    @classmethod
    def of_kind(cls, name: str) -> "Dimension":
        """Give one whose unit may be any that is listed."""
        return cls(
            name, units.UNITS[name][0], max(units.UNITS[name], key=lambda unit: abs(unit.offset))
        )

    @property
    def unit(self) -> str:
        return f"{self.name}_unit"

    def heading(self, label: str) -> str:
        return f'="{label} ("&{self.unit}&")"'

    def to_si(self, typed: str) -> str:
        return f"({typed}{f'+{self.name}_offset' * bool(self.us.offset)})*{self.name}_factor"

    def from_si(self, si: str) -> str:
        return f"({si}/{self.name}_factor{f'-{self.name}_offset' * bool(self.us.offset)})"

    def in_words(self, shown: str, figures: int = 4) -> str:
        return f'{rounded(shown, figures)}&" "&{self.unit}'

    def sample(self, value: float, system: str) -> float:
        """One that is given in our SI unit, as it is typed under `system`."""
        converted = self.us.from_si(self.si.to_si(value))
        return float(f"{converted:.4g}") if system == "US" else value


LENGTH = Dimension.listed("length", "mm", "in")
TEMPERATURE = Dimension.listed("temperature", "°C", "°F")
DIFFERENCE = Dimension.listed("difference", "K", "°F")
CONVECTION = Dimension.listed("convection", "W/m²K", "Btu/h·ft²·°F")
CONDUCTIVITY = Dimension.listed("conductivity", "W/mK", "Btu/h·ft·°F")
DENSITY = Dimension.listed("density", "kg/m³", "lb/ft³")
CAPACITY = Dimension.listed("capacity", "J/kgK", "Btu/lb·°F")
RESISTANCE = Dimension.listed("resistance", "m²K/W", "h·ft²·°F/Btu")
GENERATION = Dimension.listed("generation", "W/m³", "Btu/h·ft³")
LATENT = Dimension.listed("latent", "J/kg", "Btu/lb")
FLUX = Dimension.listed("flux", "W/m²", "Btu/h·ft²")
SPEED = Dimension.listed("speed", "m/s", "ft/s")
ENERGY = Dimension.listed("energy", "kJ", "Btu")
EXTENT = Dimension("extent", Unit("m", 1), Unit("ft", SPEED.us.factor))
LOSS = Dimension("loss", Unit("W/m", 1), Unit("Btu/h·ft", FLUX.us.factor * EXTENT.us.factor))
SEASONAL = Dimension(
    "seasonal",
    Unit("kWh/m²", 3.6e6),
    Unit("kBtu/ft²", 1000 * ENERGY.us.factor / EXTENT.us.factor**2),
)
SECTION = Dimension("per_length", Unit("1/m", 1), Unit("1/ft", 1 / EXTENT.us.factor))
POWER = replace(Dimension.listed("power", "W", "Btu/h"), name="heat_rate")
SECONDS, MINUTES, HOURS = (
    replace(Dimension.listed("time", symbol, symbol), name=f"in_{name}")
    for symbol, name in (("s", "seconds"), ("min", "minutes"), ("h", "hours"))
)

TEMPERATURE_AXIS = Axis("Temperature", TEMPERATURE.unit)

_ALL = [
    POWER,
    SECONDS,
    MINUTES,
    HOURS,
    LENGTH,
    TEMPERATURE,
    DIFFERENCE,
    CONVECTION,
    CONDUCTIVITY,
    DENSITY,
    CAPACITY,
    RESISTANCE,
]
_ALL += [GENERATION, LATENT, FLUX, SPEED, ENERGY, EXTENT, LOSS, SEASONAL, SECTION]


def add_units(workbook: Workbook) -> None:
    subtitle = "The units in use. The SI value, or °C, is (value + offset) × factor."
    page = Page(workbook, "Units", "Units", subtitle, columns=6, width=18)
    page.row("B4", ("Quantity", "Unit", "Factor", "Offset"), "header")
    for row, quantity in enumerate(_ALL, 5):
        page.put(f"B{row}", quantity.name)
        parts = zip("CDE", ("unit", "factor", "offset"), quantity.us, quantity.si, strict=True)
        for column, part, *values in parts:
            us, si = (f'"{value}"' if part == "unit" else repr(value) for value in values)
            page.put(f"{column}{row}", f'=IF(units="US",{us},{si})', name=f"{quantity.name}_{part}")
