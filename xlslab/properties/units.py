"""The units that the calculator offers, and that headings and cells may name."""

import re
from functools import cache, lru_cache
from typing import Any, NamedTuple

_INCH, _FOOT, _POUND = 0.0254, 0.3048, 0.45359237
_BTU = 1055.05585262  # International Table
_HOUR, _FAHRENHEIT = 3600, 5 / 9
_CALORIE = 4.1868  # International Table
_US_GALLON, _UK_GALLON = 231 * _INCH**3, 4.54609e-3
YEAR = 365 * 24 * _HOUR
"""A year has 365 days, as a file of weather has."""


class Unit(NamedTuple):
    """The SI value (°C for temperature) is (value + offset) × factor."""

    symbol: str
    factor: float
    offset: float = 0

    def to_si(self, value: Any) -> Any:
        return (value + self.offset) * self.factor

    def from_si(self, value: Any) -> Any:
        return value / self.factor - self.offset


UNITS = {
    "length": (
        Unit("m", 1),
        Unit("cm", 0.01),
        Unit("mm", 0.001),
        Unit("in", _INCH),
        Unit("ft", _FOOT),
        Unit("µm", 1e-6),
        Unit("yd", 3 * _FOOT),
        Unit("thou", _INCH / 1000),
    ),
    "time": (
        Unit("s", 1),
        Unit("min", 60),
        Unit("h", _HOUR),
        Unit("day", 24 * _HOUR),
        Unit("ms", 1e-3),
        Unit("week", 7 * 24 * _HOUR),
        Unit("month", YEAR / 12),
        Unit("year", YEAR),
    ),
    "temperature": (
        Unit("°C", 1),
        Unit("K", 1, -273.15),
        Unit("°F", _FAHRENHEIT, -32),
        Unit("°R", _FAHRENHEIT, -491.67),
    ),
    "convection": (
        Unit("W/m²K", 1),
        Unit("kW/m²K", 1000),
        Unit("Btu/h·ft²·°F", _BTU / _HOUR / _FOOT**2 / _FAHRENHEIT),
    ),
    "conductivity": (
        Unit("W/mK", 1),
        Unit("Btu/h·ft·°F", _BTU / _HOUR / _FOOT / _FAHRENHEIT),
        Unit("Btu·in/h·ft²·°F", _BTU * _INCH / _HOUR / _FOOT**2 / _FAHRENHEIT),
        Unit("mW/mK", 1e-3),
        Unit("W/cmK", 100),
    ),
    "density": (
        Unit("kg/m³", 1),
        Unit("g/cm³", 1000),
        Unit("lb/ft³", _POUND / _FOOT**3),
        Unit("lb/in³", _POUND / _INCH**3),
        Unit("kg/L", 1000),
    ),
    "capacity": (
        Unit("J/kgK", 1),
        Unit("kJ/kgK", 1000),
        Unit("Btu/lb·°F", _BTU / _POUND / _FAHRENHEIT),
        Unit("J/gK", 1000),
        Unit("cal/gK", 1000 * _CALORIE),
    ),
    "diffusivity": (
        Unit("m²/s", 1),
        Unit("cm²/s", 1e-4),
        Unit("mm²/s", 1e-6),
        Unit("m²/h", 1 / _HOUR),
        Unit("ft²/s", _FOOT**2),
        Unit("ft²/h", _FOOT**2 / _HOUR),
    ),
    "flux": (
        Unit("W/m²", 1),
        Unit("kW/m²", 1e3),
        Unit("MW/m²", 1e6),
        Unit("W/cm²", 1e4),
        Unit("mW/cm²", 10),
        Unit("Btu/h·ft²", _BTU / _HOUR / _FOOT**2),
    ),
    "generation": (
        Unit("W/m³", 1),
        Unit("kW/m³", 1e3),
        Unit("MW/m³", 1e6),
        Unit("W/cm³", 1e6),
        Unit("Btu/h·ft³", _BTU / _HOUR / _FOOT**3),
    ),
    "resistance": (
        Unit("m²K/W", 1),
        Unit("h·ft²·°F/Btu", _HOUR * _FOOT**2 * _FAHRENHEIT / _BTU),
    ),
    "latent": (
        Unit("J/kg", 1),
        Unit("kJ/kg", 1e3),
        Unit("J/g", 1e3),
        Unit("Btu/lb", _BTU / _POUND),
        Unit("cal/g", 1000 * _CALORIE),
    ),
    "difference": (Unit("K", 1), Unit("°C", 1), Unit("°F", _FAHRENHEIT), Unit("°R", _FAHRENHEIT)),
    "speed": (
        Unit("m/s", 1),
        Unit("cm/s", 0.01),
        Unit("km/h", 1000 / _HOUR),
        Unit("ft/s", _FOOT),
        Unit("ft/min", _FOOT / 60),
        Unit("mph", 5280 * _FOOT / _HOUR),
        Unit("knots", 1852 / _HOUR),
    ),
    "mass": (
        Unit("kg", 1),
        Unit("g", 1e-3),
        Unit("lb", _POUND),
        Unit("oz", _POUND / 16),
        Unit("tonne", 1000),
    ),
    "volume": (
        Unit("m³", 1),
        Unit("L", 1e-3),
        Unit("cL", 1e-5),
        Unit("mL", 1e-6),
        Unit("ft³", _FOOT**3),
        Unit("in³", _INCH**3),
        Unit("US gal", _US_GALLON),
        Unit("US qt", _US_GALLON / 4),
        Unit("US pint", _US_GALLON / 8),
        Unit("US fl oz", _US_GALLON / 128),
        Unit("UK gal", _UK_GALLON),
        Unit("UK pint", _UK_GALLON / 8),
        Unit("UK fl oz", _UK_GALLON / 160),
    ),
    "area": (
        Unit("m²", 1),
        Unit("cm²", 1e-4),
        Unit("mm²", 1e-6),
        Unit("ft²", _FOOT**2),
        Unit("in²", _INCH**2),
    ),
    "power": (
        Unit("W", 1),
        Unit("mW", 1e-3),
        Unit("kW", 1e3),
        Unit("MW", 1e6),
        Unit("Btu/h", _BTU / _HOUR),
    ),
    "ratio": (Unit("", 1), Unit("%", 0.01)),
    "energy": (
        Unit("J", 1),
        Unit("kJ", 1e3),
        Unit("MJ", 1e6),
        Unit("kWh", 3.6e6),
        Unit("Btu", _BTU),
    ),
}

FAHRENHEIT = UNITS["temperature"][2]

_SPELLINGS = {
    "s": "sec secs second seconds",
    "ms": "msec millis millisecond milliseconds",
    "min": "mins minute minutes",
    "h": "hr hrs hour hours",
    "day": "d days",
    "week": "weeks wk",
    "month": "months",
    "year": "years yr yrs",
    "°C": "celsius centigrade ℃",
    "°F": "fahrenheit ℉",
    "K": "kelvin",
    "m": "metre metres meter meters",
    "cm": "centimetre centimetres centimeter centimeters",
    "mm": "millimetre millimetres millimeter millimeters",
    "in": "inch inches \" ″ ” ''",
    "ft": "foot feet ' ′ ’",
    "yd": "yard yards",
    "m/s": "m/sec mps",
    "km/h": "kph kmh",
    "ft/s": "fps ft/sec",
    "ft/min": "fpm",
    "knots": "knot kn kt",
    "kg": "kgs kilo kilos kilogram kilograms",
    "g": "gram grams",
    "oz": "ounce ounces",
    "tonne": "tonnes",
    "L": "litre litres liter liters",
    "mL": "millilitre millilitres milliliter milliliters cm³ cc",
    "ft³": "cuft",
    "US gal": "gal gals gallon gallons USgallon USgallons galUS",
    "US qt": "qt quart quarts",
    "US pint": "pint pints USpints",
    "US fl oz": "floz fluidounce fluidounces",
    "UK gal": "UKgallon UKgallons galUK impgal imperialgal imperialgallon imperialgallons",
    "UK pint": "UKpints imperialpint imperialpints",
    "g/cm³": "g/cc g/mL",
    "cal/gK": "kcal/kgK",
    "cal/g": "kcal/kg",
    "lb": "lbs lbm pound pounds",
    "lb/ft³": "pcf lbm/ft³",
    "Btu/lb·°F": "Btu/lbm·°F",
    "W": "watt watts",
    "µm": "um μm micron microns",
    "": "- 1",
}
_BRACKETED = re.compile(r"(.*?)\s*(?:\((.*)\)|\[(.*)\])")
_TRAILING = re.compile(r"(.*?)(?:\s*[,/]\s*|\s+in\s+|[\s_]+|(?=[°º]))([^\s,_]+)")
_PLAIN = str.maketrans("²³", "23", " ·⋅*.^()°º")


@lru_cache(maxsize=5000)
def find(symbol: str, dimension: str) -> Unit | None:
    """Find the unit that is written so, however it is punctuated."""
    return _by_key(dimension).get(_key(symbol))


@cache
def _by_key(dimension: str) -> dict[str, Unit]:
    return {
        _key(spelling): unit
        for unit in reversed(UNITS[dimension])
        for spelling in (unit.symbol, *_SPELLINGS.get(unit.symbol, "").split())
    }


def choices(dimension: str) -> str:
    """List a dimension's units, for a message."""
    return ", ".join(unit.symbol or "none" for unit in UNITS[dimension])


def split_heading(heading: str) -> tuple[str, str]:
    """Split a heading into its name and its unit, which is in brackets or as in "time, h"."""
    heading = " ".join(heading.split())
    if match := _BRACKETED.fullmatch(heading):
        return match[1], (match[2] or match[3] or "").strip()
    if (match := _TRAILING.fullmatch(heading)) and match[1]:
        name, symbol = match.groups()
        # After a mere space or underscore a short word is part of the name, as in "probe F".
        is_marked = re.search(r"[,/°º]| in ", heading[len(name) :])
        is_axis = name.casefold() in ("time", "temperature", "depth", "thickness")
        # A volume after a slash is most often the end of another unit, as in "lb/ft3".
        dimensions = UNITS.keys() - ({"volume"} if name.casefold() != "volume" else set())
        if (is_marked or is_axis) and any(find(symbol, dimension) for dimension in dimensions):
            return name, symbol
    return heading, ""


def _key(symbol: str) -> str:
    text = re.sub(r"(?i)deg(rees?)?", "", symbol).translate(_PLAIN)
    text = re.sub(r"^M(?=[WJwj])", "mega", text).casefold()  # the one prefix that needs its case
    above, _, below = text.partition("/")
    if not below and (match := re.fullmatch(r"(.*?(?:w|j|kg))((?:\D+-\d)+)", text)):
        above, below = match[1], match[2].replace("-1", "").replace("-", "")
    below = re.sub("c$", "k", re.sub("[/-]", "", below)).replace("hr", "h")
    return f"{above.replace('-', '')}/{below}"
