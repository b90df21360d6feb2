"""The arguments that HOWLONG, HOWHOT and COREDOSE share, and the things that their cells make."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from xlslab.calling import kinds
from xlslab.calling.reading import Kind, Range, distinct_cells
from xlslab.conduction import Indices
from xlslab.conduction.solids.queries import PEAK
from xlslab.conduction.solids.solid import Place
from xlslab.things.materials import is_material_table, read_material
from xlslab.things.readings import looks_like_readings, read_readings
from xlslab.things.stages import STAGE_CELLS, is_stage_table, read_stages, with_temperatures
from xlslab.things.thing import Thing
from xlslab.things.words import read_thing
from xlslab.things.wraps import is_wrap_table, read_wrap


def _text(text: str, **more: Any) -> Kind:
    return Kind(text, kinds.FINITE, is_raw=True, is_never_a_number=True, is_costly=True, **more)


_TEMPERATURE = Kind(
    "", Range("in °C, from -273.15 to 10000", -273.15, 1e4), dimension="temperature", is_costly=True
)
_PLACES = {place.name.lower(): float(place) for place in Place if place != Place.OUTSIDE}
_PLACES |= {"centre": 0, "center": 0, "middle": 0, "average": _PLACES["mean"]}

MaterialName = Annotated[
    Any,
    _text(
        'A listed material, such as "beef" or "oxidised steel"; or k, rho and cp; or a row under '
        "the headings of a wall's layers.",
        is_table=is_material_table,
    ),
]
ThingWords = Annotated[
    Any,
    _text(
        'Its shape and size, such as "can 330 mL", "2 kg", "bar 50 x 300 mm" or '
        '"block 2 x 4 x 8 in, on a board".'
    ),
]
Start = Annotated[Any, replace(_TEMPERATURE, help="Its temperature at the start, in °C.")]
Outside = Annotated[
    Any,
    replace(
        _TEMPERATURE,
        help="Temperature of the surroundings, in °C. Leave it blank if they say it, or for the "
        'usual one of a "room", "fridge" or "freezer".',
        default=math.nan,
        may_be_blank=True,
    ),
]
Around = Annotated[
    Any,
    _text(
        'Such as "fridge", "oven at 180 °C", "air 3 m/s" or h in W/m²K; or a table of stages, '
        "headed surroundings, Tinf, for, until and power.",
        is_table=is_stage_table,
    ),
]
PlaceName = Annotated[
    Any,
    Kind(
        '"core" (default), "surface", "corner" or "mean".',
        Range('"core", "surface", "corner" or "mean"', 0, Place.MEAN),
        words=_PLACES,
        words_only=True,
    ),
]
Wrap = Annotated[
    Any,
    _text(
        'A jacket, such as "50 mm mineral wool", "towel" or "2 kg ice at -18 °C", or a table of '
        "layers.",
        is_table=is_wrap_table,
    ),
]
Emissivity = Annotated[
    Any,
    Kind(
        "Of its outside. If blank, a usual one is taken in air, and none with a number for h.",
        kinds.UNIT_INTERVAL,
        dimension="ratio",
        default=math.nan,
        is_costly=True,
    ),
]
Power = Annotated[
    Any, replace(STAGE_CELLS["power"], help="Heat that is made inside it, in W.", is_costly=True)
]
Measured = Annotated[
    Any,
    Kind(
        'What a thermometer read at that place, such as "32 °C after 78 min", with semicolons '
        "between several; or two columns of time and temperature.",
        kinds.FINITE,
        whole=read_readings,
        follows="time",
        is_never_a_number=True,
        resembles=looks_like_readings,
    ),
]
When = Annotated[
    Any,
    Kind(
        'Time since the start, in s; "inf" for the end, or "peak" for its highest.',
        Range('0 or more, "inf" or "peak"', 0, math.inf),
        words={"peak": PEAK},
        dimension="time",
    ),
]


def each_case(*columns: NDArray[Any]) -> Iterator[tuple[Indices, list[Any]]]:
    """Give the rows that share all their cells in these columns, and those cells."""
    keys = [
        distinct_cells(column.tolist())[1]
        if column.dtype.kind == "O"
        else np.unique(column, return_inverse=True)[1]
        for column in columns
        if column.size > 1
    ]
    cases = np.unique(keys, axis=1, return_inverse=True)[1].ravel() if keys else np.zeros(1, int)
    order = cases.argsort(kind="stable")
    for rows in np.split(order, np.diff(cases[order]).nonzero()[0] + 1):
        yield rows, [column[rows[:1]].tolist()[0] for column in columns]


def thing_of(cells: list[Any]) -> Thing:
    """Read material, thing, Ti, Tinf, surroundings, wrap, emissivity and power."""
    material, thing, Ti, Tinf, surroundings, wrap, emissivity, power = cells
    row, words = read_material(material), read_thing(thing)
    stages = with_temperatures(read_stages(surroundings), Tinf)
    return Thing(row, words, Ti, stages, read_wrap(wrap), emissivity, power)
