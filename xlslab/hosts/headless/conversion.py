"""Excel's CONVERT. The engine knows only a few of its units."""

from typing import Any

from scipy import constants as si

from xlslab.calling.errors import VALUE
from xlslab.hosts.headless.values import error, first_error

_LENGTHS = {
    "*m": 1,
    "*ang": si.angstrom,
    "mi": si.mile,
    "Nmi": si.nautical_mile,
    "in": si.inch,
    "ft": si.foot,
    "yd": si.yard,
    "ly": si.light_year,
    "Pica Picapt": si.point,
}


def _powers(power: int) -> dict[str, float]:
    return {
        " ".join(f"{name}{power} {name}^{power}" for name in names.split()): size**power
        for names, size in _LENGTHS.items()
    }


# Each unit in SI, under all of its spellings. One with a star takes a prefix.
_QUANTITIES: dict[str, dict[str, float]] = {
    "mass": {
        "*g": si.gram,
        "sg": si.slug,
        "lbm": si.pound,
        "*u": 1.660538782e-27,
        "ozm": si.ounce,
        "grain": si.grain,
        "cwt shweight": 100 * si.pound,
        "uk_cwt lcwt hweight": 112 * si.pound,
        "stone": si.stone,
        "ton": si.short_ton,
        "uk_ton LTON brton": si.long_ton,
    },
    "length": _LENGTHS
    | {
        "*ly": si.light_year,
        "ell": 45 * si.inch,
        "*parsec *pc": 3.08567758128155e16,
        "pica": si.inch / 6,
        "survey_mi": si.survey_mile,
    },
    "time": {"yr": si.Julian_year, "day d": si.day, "hr": si.hour, "mn min": 60, "*sec *s": 1},
    "pressure": {"*Pa *p": 1, "*atm *at": si.atm, "*mmHg": 133.322, "psi": si.psi, "Torr": si.torr},
    "force": {"*N": 1, "*dyn *dy": si.dyne, "lbf": si.lbf, "*pond": si.g / 1000},
    "energy": {
        "*J": 1,
        "*e": si.erg,
        "*c": si.calorie_th,
        "*cal": si.calorie_IT,
        "*eV *ev": 1.602176487e-19,
        "HPh hh": si.hp * si.hour,
        "*Wh *wh": si.hour,
        "flb": si.foot * si.lbf,
        "BTU btu": si.Btu,
    },
    "power": {"HP h": si.hp, "PS": 75 * si.g, "*W *w": 1},
    "magnetism": {"*T": 1, "*ga": 1e-4},
    "temperature": {"C cel": 1, "F fah": 5 / 9, "*K *kel": 1, "Rank": 5 / 9, "Reau": 1.25},
    "volume": _powers(3)
    | {
        "tsp": si.fluid_ounce / 6,
        "tspm": 5e-6,
        "tbs": si.fluid_ounce / 2,
        "oz": si.fluid_ounce,
        "cup": si.gallon / 16,
        "pt us_pt": si.gallon / 8,
        "*uk_pt": si.gallon_imp / 8,
        "qt": si.gallon / 4,
        "uk_qt": si.gallon_imp / 4,
        "gal": si.gallon,
        "uk_gal": si.gallon_imp,
        "*l *L *lt": si.liter,
        "barrel": si.barrel,
        "bushel": 2150.42 * si.inch**3,
        "GRT regton": 100 * si.foot**3,
        "MTON": 40 * si.foot**3,
    },
    "area": _powers(2)
    | {
        "uk_acre": si.acre,
        "us_acre": 43560 * si.survey_foot**2,
        "*ar": 100,
        "ha": si.hectare,
        "Morgen": 2500,
    },
    "information": {"*bit": 1, "*byte": 8},
    "speed": {
        "admkn": 6080 * si.foot / si.hour,
        "kn": si.knot,
        "*m/h *m/hr": 1 / si.hour,
        "*m/s *m/sec": 1,
        "*mph": si.mph,
    },
}
_UNITS = {
    name: (quantity, size)
    for quantity, units in _QUANTITIES.items()
    for names, size in units.items()
    for name in names.split()
}
_ZEROS = {"C": 273.15, "cel": 273.15, "F": 459.67, "fah": 459.67, "Reau": 218.52}  # above 0 K
_DECIMAL = dict(zip("YZEPTGMkmunpfazy", (*range(24, 0, -3), *range(-3, -27, -3)), strict=True))
_PREFIXES = {
    p: 10.0**n for p, n in (_DECIMAL | {"h": 2, "da": 1, "e": 1, "d": -1, "c": -2}).items()
}
_BINARY = {f"{letter}i": 1024.0**n for n, letter in enumerate("kMGTPEZY", 1)}


def convert(number: Any, source: Any, target: Any) -> Any:
    if found := first_error((number, source, target)):
        return found
    try:
        value = float(number or 0)
    except ValueError:
        return error(VALUE)
    if isinstance(number, bool):
        return error(VALUE)
    old, new = _unit(str(source)), _unit(str(target))
    if not old or not new or old[0] != new[0]:
        return error("#N/A")
    if old[0] != "temperature":
        return value * old[1] / new[1]
    # Rounded, or 32 °F would be 6e-14 °C.
    kelvin = (value + _ZEROS.get(source, 0)) * old[1]
    return round(kelvin / new[1] - _ZEROS[target], 12) if target in _ZEROS else kelvin / new[1]


def _unit(name: str) -> tuple[str, float] | None:
    """A unit's quantity and size."""
    if "*" in name:
        return None
    if plain := _UNITS.get(name) or _UNITS.get(f"*{name}"):
        return plain
    for prefix, factor in (_PREFIXES | _BINARY).items():
        if name.startswith(prefix) and (unit := _UNITS.get(f"*{name.removeprefix(prefix)}")):
            if prefix in _BINARY and unit[0] != "information":
                return None
            return unit[0], unit[1] * factor ** (int(name[-1]) if name[-1].isdigit() else 1)
    return None
