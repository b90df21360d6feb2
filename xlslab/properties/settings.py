"""Named surroundings, such as an oven, with the usual values that places.csv gives each."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from xlslab.conduction.piecewise import Piecewise
from xlslab.properties.convection import Tabulated
from xlslab.properties.tables import Row, built, names_in, number_in, require

USUAL_EXTENT = 0.2
"""The height and length in m of a plane face in named surroundings, if nothing gives them."""

_OIL_ROWS = np.linspace([350, 550], [520, 800], 12).T.ravel()
# The peak is reported to be sharp, so h is joined up in its logarithm. Boiling ends at about
# 350 °C, as the standard probe's time to 200 °C shows.
_OIL_H = np.exp(np.interp(_OIL_ROWS, [350, 520, 550, 800], np.log([500, 5350, 5350, 500])))
_RED_HEAT = 500  # °C
_TABULATED = {
    "condensing": Tabulated(
        Piecewise.constant(2500), "the low end of Çengel's range", (0.77, 2), is_for_colder=True
    ),
    "oil quench": Tabulated(
        Piecewise(_OIL_ROWS, _OIL_H),
        "that of one oil, after Buczek and Telejko (2013)",
        # ASTM D3520's nickel ball takes 13 s in it. A fast oil's 7 to 9 s need about twice the h.
        (0.3, 2),
    ),
    "water quench": Tabulated(
        Piecewise.constant(5000),
        "one number that suits steel balls at 720 °C, though a real quench boils in stages",
        (0.5, 2),
        least_start=_RED_HEAT,
    ),
}


class Motion(NamedTuple):
    """A fluid's usual speed and its likely bounds, in m/s."""

    speed: float
    slowest: float
    fastest: float
    source: str


MOVERS = {
    "fan": ("air", Motion(2, 1, 4, "A domestic fan, from memory")),
    "wind": ("air", Motion(4, 1, 8, "ISO 6946's wind")),
    "stirred": ("water", Motion(0.2, 0.033, 0.4, "Chosen on one measurement, of a brass ball")),
}
"""The fluid and the motion that go with each meaning of a mover in words.csv."""
STILL = {
    "air": Motion(0, 0, 0.3, "The draughts of a room"),
    "water": Motion(0, 0, 0.1, "The currents in a bath"),
}


class Setting(NamedTuple):
    """A kind of place. Its temperatures are in °C."""

    names: list[str]
    fluid: str
    given: Tabulated | None
    """Its h, if no correlation gives that."""
    motion: Motion
    usual: float | None
    likely: tuple[float, float]
    """Where its temperature most often lies."""
    possible: tuple[float, float]
    """A Tinf outside this range is probably a slip."""
    least_h: float | None
    """The h in W/m²K that a bag may bring it down to."""
    is_heated: bool
    """Whether it holds a room's air that has been heated, and so is dry."""
    yields: bool
    doubt: str
    """What to say if its usual temperature is taken."""
    source: str

    @property
    def name(self) -> str:
        return self.names[0]


@cache
def settings() -> list[Setting]:
    return built("places", _setting)


def setting_named(name: str) -> Setting:
    return next(setting for setting in settings() if setting.name == name)


def _setting(row: Row) -> Setting:
    given = _TABULATED[row["h"]] if row["h"] else None
    require(
        given or row["fluid"] in STILL, 'its fluid must be "air" or "water", unless it has an h'
    )
    speed, slowest, fastest = (float(row[key] or 0) for key in Motion._fields[:3])
    require(0 <= slowest <= speed <= fastest, "its speed must lie between slowest and fastest")
    usual, likely = number_in(row, "usual"), (float(row["low"]), float(row["high"]))
    possible = float(row["least"] or -math.inf), float(row["most"] or math.inf)
    order = [possible[0], likely[0], likely[0] if usual is None else usual, likely[1], possible[1]]
    require(row["source"], "it needs a source")
    require(order == sorted(order), "least, low, usual, high and most must be in that order")
    return Setting(
        names=names_in(row),
        fluid=row["fluid"],
        given=given,
        motion=Motion(speed, slowest, fastest, row["source"]),
        usual=usual,
        likely=likely,
        possible=possible,
        least_h=number_in(row, "least_h"),
        is_heated=bool(row["heated"]),
        yields=bool(row["yields"]),
        doubt=row["doubt"],
        source=row["source"],
    )
