"""Surroundings, doses and units

h from a situation in words, what a history of temperature does, and an amount in another unit. See
the guides, surroundings.md and doses.md.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Annotated, Any

import numpy as np

from xlslab.calling import kinds
from xlslab.calling.declaration import formula
from xlslab.calling.errors import Answer, Cause, Doubts, Fault, Refusal, refuse, refuse_each, show
from xlslab.calling.reading import Kind, Range, as_error, distinct_cells, is_blank
from xlslab.calling.tables import convert
from xlslab.conduction import Array, Mask, dose
from xlslab.conduction.exchange import radiative_coefficient
from xlslab.conduction.piecewise import Piecewise
from xlslab.describing.assumptions import Assumptions
from xlslab.describing.doses import read_line, read_log, read_rule
from xlslab.describing.doubts.doses import of_dose, of_readings
from xlslab.describing.doubts.surroundings import of_surroundings, of_temperature, of_words
from xlslab.describing.faces import boiling, hottest_allowed, not_liquid
from xlslab.describing.surroundings import Description, Surroundings
from xlslab.describing.surroundings_words import describe
from xlslab.functions.walls import ONE_SOLVE
from xlslab.properties.fluids import WATER
from xlslab.walls import questions
from xlslab.walls.arguments import (
    Back,
    Bore,
    CurveTable,
    Front,
    Layers,
    Place,
    WallShape,
    WallStart,
)
from xlslab.walls.wall import build_wall

_BORE = 3
_LOG_TOLERANCE = 1e-11

_Words = Annotated[
    Any,
    Kind(
        'Such as "still air", "water 0.5 m/s" or "oven". A plane face needs its size, as in '
        '"still air, 2 m high" or "air 3 m/s, 0.5 m long".',
        kinds.FINITE,
        is_raw=True,
        is_never_a_number=True,
    ),
]
_Surface = Annotated[
    Any, Kind("Temperature of the surface, in °C.", kinds.CELSIUS, dimension="temperature")
]
_Fluid = Annotated[
    Any,
    Kind(
        "Temperature of the fluid, in °C. It may be blank if the words imply it.",
        kinds.CELSIUS,
        dimension="temperature",
        default=math.nan,
        may_be_blank=True,
    ),
]
_Diameter = Annotated[
    Any,
    Kind("Of a cylinder, sphere or bore, in m.", Range("0 or more", 0, 1e4), dimension="length"),
]
_Shape = Annotated[
    Any,
    Kind(
        '"slab" (default), "cylinder", "sphere", or "bore" for the inside of a pipe.',
        Range('"slab", "cylinder", "sphere" or "bore"', 0, _BORE),
        words=dict.fromkeys(("slab", "wall", "plate", "insulated"), 0)
        | {"cylinder": 1, "sphere": 2, "bore": _BORE},
        words_only=True,
        setting=int,
    ),
]
_Emissivity = Annotated[
    Any,
    Kind(
        "Above 0, adds radiation to surroundings at Tinf, which in still air is about half of h.",
        kinds.UNIT_INTERVAL,
        dimension="ratio",
    ),
]
DoseRule = Annotated[
    Any,
    Kind(
        "Tref in °C, z in K and [D] in s, for log reductions, or with no D the seconds at Tref; "
        'or "F0" or "burn".',
        kinds.FINITE,
        whole=read_rule,
        is_never_a_number=True,
    ),
]
_Duration = Annotated[
    Any, Kind("Time since the start, in s.", kinds.UP_TO_INFINITY, dimension="time")
]


def _text(text: str) -> Kind:
    return Kind(text, kinds.FINITE, is_raw=True, is_never_a_number=True)


def _line(text: str, dimension: str = "") -> Kind:
    return Kind(text, kinds.FINITE, whole=read_line, dimension=dimension, is_never_a_number=True)


@formula(
    "HCONV",
    ("indoors", 30, 20, 0, "slab", 0.9),
    gives=7.911788312038,
    in_si=True,
    dimension="convection",
)
def convection_coefficient(
    surroundings: _Words,
    Ts: _Surface,
    Tinf: _Fluid,
    diameter: _Diameter = 0,
    shape: _Shape = "slab",
    emissivity: _Emissivity = 0,
) -> Answer:
    """h in W/m²K, from the surroundings in words. Draughts can make the real one far higher."""
    refuse((diameter > 0) != (shape > 0), _why_no_diameter(shape), Cause.UNUSABLE)
    h = np.empty_like(Ts)
    checks: list[Doubts] = []
    Tinf, assumptions, scale = Tinf.copy(), Assumptions(), np.ones_like(Ts)
    for rows, words, around in _each_situation(surroundings, diameter, shape):
        _fill_in(rows, Tinf, words, assumptions)
        if (found := around(words)).fluid is WATER:
            is_liquid = (Tinf >= WATER.lowest) & (Tinf <= WATER.highest)
            refuse(rows & ~is_liquid, lambda i: not_liquid("Tinf", Tinf[i]), Cause.OUT_OF_RANGE)
        refuse(rows & (Ts > hottest_allowed(found, Tinf)), lambda i: boiling("the surface", Ts[i]))
        checks.append(partial(of_words, words, around, is_wet=True))
        checks.append(partial(of_temperature, "Tinf", words, Tinf[rows][0], assumptions))
        if words.numbers.get("wetness") or "humidity" in words.numbers:
            checks.append(["HCONV leaves out evaporation, which HOWLONG and WALLT follow"].copy)
        h[rows], scale[rows] = found.h(Ts[rows], Tinf[rows]), words.scale
        checks.append(partial(of_surroundings, words, found, Ts[rows], Tinf[rows], Ts[rows].min()))
    if shape == _BORE and emissivity.any():
        checks.append(["a bore sees only itself, so its emissivity should be 0"].copy)
    h += emissivity * radiative_coefficient(Ts, Tinf)
    return Answer(scale * h, doubts=lambda: [doubt for check in checks for doubt in check()])


@formula(
    "WALLDOSE",
    ((60, 5.6, 342), ((0.0125, 0.45, 1050, 3600),), "back", 3300, 5, (65, 95)),
    gives=4.74575711958,
    **ONE_SOLVE,
)
def wall_dose(
    rule: DoseRule,
    layers: Layers,
    place: Place,
    t: _Duration,
    Ti: WallStart,
    front: Front,
    back: Back = "insulated",
    shape: WallShape = "slab",
    bore: Bore = 0,
    curves: CurveTable = None,
) -> Answer:
    """The dose that a place has had by time t: log reductions, F0 in minutes, or burn damage.

    This is a calculation, not a safety approval.
    """
    wall = build_wall(layers, Ti, front, back, shape, bore, curves)
    return questions.dose_by(wall, rule, place, t)


@formula("LOGDOSE", ("F0", (0, 600, 1200), (101.1, 121.1, 121.1)), gives=12.14975768542, in_si=True)
def log_dose(
    rule: DoseRule,
    times: Annotated[
        Any, _line("The readings' times in s, in order, as a row or a column.", "time")
    ],
    temperatures: Annotated[Any, _line("The readings in °C. Blank ones are skipped.")],
) -> Answer:
    """The dose of a measured history, which is taken as straight between its readings.

    This is a calculation, not a safety approval.
    """
    log, names_unit = read_log(times, temperatures)
    t = log.x - log.x[0]
    total = dose.accumulated(rule, Piecewise(t, log.y).before, np.unique(t), _LOG_TOLERANCE)[-1:]
    found = [] if names_unit else list(of_readings(rule, log.y.min(), log.y.max()))
    return Answer(total, doubts=[*found, *of_dose(rule, log.y.max(), total[0])].copy)


@formula("SLABUNIT", ("5 ft 3 in", "m"), gives=1.6002)
def in_unit(
    amount: Annotated[Any, _text('A number with its unit, such as "1 1/2 in" or "1 h 30 min".')],
    unit: Annotated[Any, _text('Such as "mm", "°F" or "W/m2K"; "delta K" is for a difference.')],
) -> Array:
    """An amount as a number in the unit that you name, for the functions that take only numbers.

    A plain number comes back as it is.
    """
    numbers, reasons = np.zeros(amount.size), {}
    for row, cells in enumerate(zip(amount.tolist(), unit.tolist(), strict=True)):
        try:
            numbers[row] = convert(*cells)
        except Fault as fault:
            reasons[row] = fault
    refuse_each(reasons, numbers.size, Answer(numbers))
    return numbers


def _fill_in(rows: Mask, Tinf: Array, words: Description, assumptions: Assumptions) -> None:
    """Put the words' temperature in each of these rows of Tinf that is blank."""
    said = words.numbers.get("temperature")
    for T in np.unique(Tinf[rows & ~np.isnan(Tinf)]).tolist() if said is not None else ():
        try:
            words.agreed_Tinf(T, "Tinf")
        except Fault as fault:
            raise Refusal(rows & (Tinf == T), fault) from None
    is_missing = rows & np.isnan(Tinf)
    if (own := words.own_Tinf) is None:
        refuse(is_missing, "Tinf is blank", Cause.UNUSABLE)
    elif is_missing.any():
        Tinf[is_missing] = assumptions.settle(own)


def _why_no_diameter(shape: int) -> str:
    if shape:
        return "diameter is needed for a cylinder, a sphere or a bore"
    return 'diameter is given, but shape is "slab"; choose "cylinder", "sphere" or "bore"'


def _each_situation(
    cells: Any, diameter: Array, shape: int
) -> Iterator[tuple[Mask, Description, Callable[[Description], Surroundings]]]:
    """Give the rows that share their words and diameter, the words, and what those then mean."""
    texts, which = distinct_cells(cells.tolist())
    cases = which + 1j * diameter
    for case in np.unique(cases) if (cases != cases[0]).any() else cases[:1]:
        rows, text = cases == case, texts[int(case.real)]
        try:
            if error := as_error(text):
                raise Fault(Cause.INHERITED, f"surroundings is {error}", error.code)
            if is_blank(text):
                raise Fault(Cause.UNUSABLE, 'surroundings is blank; write it like "still air"')
            words = describe(show(text) if isinstance(text, float) else str(text), "surroundings")
            around = partial(
                Description.around,
                shape=1 if shape == _BORE else shape,
                diameter=case.imag,
                assumptions=Assumptions(),
                is_bore=shape == _BORE,
            )
            around(words)
            yield rows, words, around
        except Fault as fault:
            raise Refusal(rows, fault) from None
