"""The unknowns that are parts of a thing's arguments, such as "size" or "for of 2"."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from xlslab.calling import kinds
from xlslab.calling.errors import Cause, Fault
from xlslab.calling.prose import counted
from xlslab.calling.reading import Kind, Range
from xlslab.calling.tables import Packed
from xlslab.describing.assumptions import Assumed, Assumptions
from xlslab.describing.building import layer_property
from xlslab.describing.curves import Curves
from xlslab.describing.layers import LAYER_CELLS, LayerRow, LayerRows
from xlslab.describing.surroundings import FASTEST
from xlslab.properties.materials import PROPERTIES, ROOM
from xlslab.things.geometry import geometry_of
from xlslab.things.materials import read_material
from xlslab.things.stages import STAGE_CELLS, Stages, read_stages
from xlslab.things.words import Words, read_thing
from xlslab.things.wraps import read_wrap

NAMES = (
    "size",
    "mass",
    "h",
    "h%",
    "speed",
    "wetness",
    "k",
    "rho",
    "cp",
    "wrap",
    'a cell such as "for of 2"',
)
OF_ANY_WORDS = {
    "speed": Kind("", Range("0 or more", 0, FASTEST), dimension="speed"),
    "h%": Kind("", Range("positive", 0.1, 1e5)),
}
"""The unknowns in the words for a wall's face too."""

_SIZE = Kind("", Range("positive", 1e-5, 100), dimension="length")
_OF_WORDS = OF_ANY_WORDS | {"wetness": Kind("", kinds.UNIT_INTERVAL)}
_OF_A_STAGE = {"h": kinds.CONVECTION, **_OF_WORDS, **STAGE_CELLS}
_ROUGH_DENSITY = 1000.0  # kg/m³, which turns a mass into a first guess


class Part(NamedTuple):
    argument: str
    kind: Kind
    read: Callable[[Any], float]
    """Gives the part's value from the argument's cell."""
    put: Callable[[Any, float], Any]
    """Gives the argument with another value in that part."""


def part_named(label: str) -> Part | None:
    folded = label.casefold().replace(" %", "%")
    if folded == "size":
        return Part("thing", _SIZE, _size, _with_size)
    if folded == "mass":
        return Part("thing", LAYER_CELLS["mass"], _mass, _with_mass)
    if folded in PROPERTIES:
        read, put = partial(_property, folded), partial(_with_property, folded)
        return Part("material", LAYER_CELLS[folded], read, put)
    if folded in ("wrap", "thickness of wrap"):
        return Part("wrap", _SIZE, _thickness, _with_thickness)
    match = re.fullmatch(r"(\w+%?)(?: of (?:stage )?(\d{1,9}))?", folded)
    key = next((key for key in _OF_A_STAGE if match and key.casefold() == match[1]), None)
    if not (match and key):
        return None
    number = int(match[2]) if match[2] else None
    read = partial(_in_stage, label, key, number)
    return Part("surroundings", _OF_A_STAGE[key], read, partial(_with_stage_cell, key, number))


def _size(cell: object) -> float:
    return geometry_of(read_thing(cell), _ROUGH_DENSITY, Assumptions()).sizes[0]


def _with_size(cell: object, value: float) -> Words:
    return replace(read_thing(cell), first_size=float(value))


def _mass(cell: object) -> float:
    if not ((amount := read_thing(cell).amount) and amount.is_mass):
        raise Fault(Cause.UNUSABLE, 'mass is the unknown, so thing must give one, as in "2 kg"')
    return amount.value


def _with_mass(cell: object, value: float) -> Words:
    words = read_thing(cell)
    return replace(words, amount=words.amount and words.amount._replace(value=float(value)))


def _property(key: str, cell: object) -> float:
    curve = layer_property(read_material(cell), key, Curves())
    if curve.varies:
        reason = f"{key} varies with temperature; to make it unknown, type k, rho and cp"
        raise Fault(Cause.UNUSABLE, reason)
    return float(curve.after(ROOM))


def _with_property(key: str, cell: object, value: float) -> LayerRow:
    row = read_material(cell)
    return replace(row, cells=row.cells | {key: float(value)})


def _sized_layer(rows: LayerRows) -> LayerRow:
    """Find a wrap's one layer with a typed thickness, or else its one layer with a usual one."""
    sized = [row for row in rows if "thickness" in row.cells]
    sized = [row for row in sized if not isinstance(row.cells["thickness"], Assumed)] or sized
    if len(sized) != 1:
        example = '"20 mm mineral wool" or "2 kg ice and 40 mm EPS"'
        reason = f"wrap is the unknown, so just one layer must have a thickness, as in {example}"
        raise Fault(Cause.UNUSABLE, reason)
    return sized[0]


def _thickness(cell: object) -> float:
    return float(_sized_layer(read_wrap(cell)).cells["thickness"])  # type: ignore[arg-type]


def _with_thickness(cell: object, value: float) -> Packed:
    sized = _sized_layer(rows := read_wrap(cell))
    changed = replace(sized, cells=sized.cells | {"thickness": float(value)})
    return Packed(LayerRows(changed if row is sized else row for row in rows))


def _in_stage(label: str, key: str, number: int | None, cell: object) -> float:
    stages, start = read_stages(cell), f"{label} is the unknown"
    count = len(stages.rows)
    if not (1 <= number <= count if number is not None else count == 1):
        reason = f"{start}, but surroundings has {counted(count, 'stage')}"
        raise Fault(Cause.UNUSABLE, f'{reason}; write it like "{key} of {count}"')
    row = stages.rows[(number or 1) - 1]
    if key in ("for", "until") and (number or 1) == count and not stages.repeats:
        raise Fault(Cause.UNUSABLE, f"{start}, but the last stage goes on for ever")
    if key == "h":
        if not isinstance(row.around, float):
            cure = 'to scale the h of words, the unknown is "h%"'
            reason = f"{start}, so surroundings must be a number, not words; {cure}"
            raise Fault(Cause.UNUSABLE, reason)
        return row.around
    if key == "h%":
        if not row.words:
            cure = 'for a number, the unknown is "h"'
            raise Fault(Cause.UNUSABLE, f"{start}, so surroundings must be words; {cure}")
        return 100 * row.words.scale
    if key not in _OF_WORDS:
        return row.cells.get(key, 0.0)
    if not row.words or row.words.given:
        raise Fault(Cause.UNUSABLE, f'{start}, so surroundings must be words such as "air 1 m/s"')
    return row.words.speed if key == "speed" else row.words.numbers.get(key, 0.1)


def _with_stage_cell(key: str, number: int | None, cell: object, value: float) -> Stages:
    return read_stages(cell).with_cell((number or 1) - 1, key, value)
