"""An unknown, which is an argument or a cell of a wall, and the call that it belongs to."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlslab.calling.errors import Cause, Fault
from xlslab.calling.evaluation import Function, Outcome, evaluate, result_shape
from xlslab.calling.kinds import FINITE
from xlslab.calling.reading import (
    Argument,
    Kind,
    as_cells,
    as_error,
    is_blank,
    is_range,
    quoted,
)
from xlslab.calling.spelling import did_you_mean
from xlslab.calling.tables import is_table, packed
from xlslab.conduction import Array, Indices
from xlslab.describing.curves import Named
from xlslab.describing.layers import LAYER_CELLS, LayerRows, check_cell
from xlslab.describing.surroundings_words import describe, is_description
from xlslab.properties import materials, units
from xlslab.solving import parts
from xlslab.walls.faces import FACE_CELLS, FaceCells

Arguments = dict[str, Any]

_SI = units.Unit("", 1)
# What is asked, and what comes later than the first stage.
_OF_A_QUESTION = re.compile(
    r"t|target|(for|until)( of .+)?|.+ of (stage )?(?!1$)\d+", re.IGNORECASE
)
_DEFAULTS_TO = {"melt_end": "melt", "Trad": "Tinf"}
_NEEDS = {
    "latent": "melt",
    "melt": "latent",
    "melt_end": "latent",
    "mass": "area",
    "power": "area",
} | dict.fromkeys(("h", "emissivity", "Trad"), "Tinf")


@dataclass(frozen=True)
class Unknown:
    label: str
    kind: Kind
    argument: str
    """The name of the argument that holds it."""
    guess: Any
    """The number in its place, in SI; an array if that is a range."""
    put: Callable[[Any, float], Any] | None = None
    """For a cell of a table: gives the table with that cell changed."""
    unit: units.Unit = _SI
    """The unit of that cell, and so of the answer."""

    @property
    def low(self) -> float:
        return self.kind.range.low

    @property
    def high(self) -> float:
        return min(self.kind.range.high, FINITE.high)

    def into(self, arguments: Arguments, value: Any) -> Arguments:
        changed = self.put(arguments[self.argument], value) if self.put else value
        return arguments | {self.argument: changed}


@dataclass
class Call:
    """A function and its arguments, to be evaluated many times. Tables are read only once."""

    function: Function
    given: Arguments

    def __post_init__(self) -> None:
        self._declared = {argument.name: argument for argument in self.function.arguments}
        self.ranges = {
            name: as_cells(name, value)
            for name, value in self.given.items()
            if is_range(value) and self.broadcasts(name)
        }
        self.shape = result_shape(self.ranges)

    @classmethod
    def of(cls, function: Function, given: Sequence[object]) -> "Call":
        return cls(
            function, {a.name: packed(a, v) for a, v in zip_longest(function.arguments, given)}
        )

    def broadcasts(self, name: str) -> bool:
        return not self._declared[name].kind.whole

    def arguments(self, unknowns: Sequence[Unknown]) -> Arguments:
        """With the tables read, and without the plain arguments that are unknown."""
        plain = {unknown.argument for unknown in unknowns if not unknown.put}
        return {name: self._read(name) for name in self.given if name not in plain}

    def elements(self, rows: Indices) -> dict[str, NDArray[Any]]:
        """The cells of each range that make these elements of the flat result."""
        return {
            name: _narrowed(name, np.broadcast_to(cells, self.shape).reshape(-1)[rows])
            for name, cells in self.ranges.items()
        }

    def evaluate(self, arguments: Arguments) -> Outcome:
        return evaluate(self.function, [arguments[name] for name in self.given])

    def unknown(self, cell: object) -> Unknown:
        """The unknown that a cell names."""
        if error := as_error(cell):
            raise Fault(Cause.INHERITED, f"the unknown is {error}", error.code)
        label = "" if is_blank(cell) else " ".join(str(cell).split())
        folded = label.casefold()
        self._check_readings(label)
        choices = {a.name.casefold(): a for a in self.function.arguments if _is_continuous(a)}
        if argument := choices.get(folded.replace(" of ", "_")):
            return Unknown(label, argument.kind, argument.name, self._guess(argument))
        if "thing" in self.given and (part := parts.part_named(label)):
            cells = self.ranges.get(part.argument, np.array(self.given[part.argument], object))
            guess = np.reshape([part.read(cell) for cell in cells.flat], cells.shape)
            return Unknown(label, part.kind, part.argument, guess, part.put)
        key, _, owner = label.partition(" ")
        if owner.casefold().startswith("of ") and "layers" in self.given:
            return self._cell(label, key.casefold(), owner[3:])
        names = [argument.name for argument in choices.values()]
        if "layers" in self.given:
            names.append('a cell such as "k of 2" or "h of front"')
        if "thing" in self.given:
            names += parts.NAMES
        reason = f"{self.function.name} has no unknown {quoted(label)}; it has {', '.join(names)}"
        raise Fault(Cause.UNUSABLE, reason)

    def _check_readings(self, label: str) -> None:
        """Refuse an unknown that would change the thing of which any readings were taken."""
        if (
            self.function.has_range
            and not _OF_A_QUESTION.fullmatch(label)
            and self._read("readings")
        ):
            reason = (
                f"{label} is the unknown, but readings are of the thing as it was; leave them out, "
                "and type the words that SLABEXPLAIN suggests for surroundings"
            )
            raise Fault(Cause.UNUSABLE, reason)

    def _read(self, name: str) -> Any:
        argument, value = self._declared[name], self.given[name]
        kind = argument.kind
        if kind.whole and (kind.is_never_a_number or is_table(value)) and not kind.setting:
            return kind.whole(argument, value)
        return value

    def _guess(self, argument: Argument) -> Array:
        """A blank counts as 0, and a value out of range is allowed: it is only a place to start."""
        name, value = argument.name, self.given[argument.name]
        cells = as_cells(name, value) if is_range(value) else np.array(value, object)
        if argument.kind.whole and (cells.size != 1 or isinstance(value, dict)):
            raise Fault(Cause.UNUSABLE, f"{name} is the unknown, so it must be one number")
        reading = replace(argument, name=f"{name}, as the unknown,", optional=True).read(cells)
        if reading.faults:
            raise reading.faults[0]
        return np.nan_to_num(reading.numbers, posinf=math.inf).reshape(
            () if argument.kind.whole else cells.shape
        )

    def _cell(self, label: str, key: str, owner: str) -> Unknown:
        keys = {name.casefold(): name for name in (*LAYER_CELLS, *FACE_CELLS, *parts.OF_ANY_WORDS)}
        if key not in keys:
            hint = did_you_mean(key, keys.values()) or f"; it has {', '.join(keys.values())}"
            raise Fault(Cause.UNUSABLE, f"a wall has no cell {quoted(key)}{hint}")
        key, side = keys[key], owner.casefold()
        if key not in LAYER_CELLS or (key in FACE_CELLS and side in ("front", "back")):
            if side not in ("front", "back") or side not in self.given:
                reason = f"{self.function.name} has no face {quoted(owner)} for {quoted(label)}"
                raise Fault(Cause.UNUSABLE, reason)
            if kind := parts.OF_ANY_WORDS.get(key):
                guess = _in_words(label, key, self._read(side))
                return Unknown(label, kind, side, guess, partial(_with_in_words, key))
            guess = _in_cell(label, key, self._read(side))
            return Unknown(label, FACE_CELLS[key], side, guess, partial(_with_face_cell, key))
        layers = self._read("layers")
        row = layers[index := layers.find(owner)]
        cells = dict(row.cells)
        check_cell(row, key)
        if row.material and key in ("k", "rho", "cp") and key not in cells:
            cells[key] = float(getattr(row.material, key).after(materials.ROOM))
            if getattr(row.material, key).varies:
                reason = f"{label} varies with temperature; to make it unknown, type one number"
                raise Fault(Cause.UNUSABLE, reason)
        put, unit = partial(_with_layer_cell, index, key), row.units.get(key, _SI)
        return Unknown(label, LAYER_CELLS[key], "layers", _in_cell(label, key, cells), put, unit)


def results(outcome: Outcome) -> Array:
    """Flat, with NaN where there is no finite result."""
    return np.where(outcome.fault_ids | np.isinf(outcome.values), math.nan, outcome.values)


def _is_continuous(argument: Argument) -> bool:
    kind = argument.kind
    return not (kind.setting or kind.words_only or kind.range.whole or kind.is_never_a_number)


def _narrowed(name: str, cells: NDArray[Any]) -> NDArray[Any]:
    """Numbers are far quicker to read, once the blanks among them have been left out."""
    return as_cells(name, cells.tolist()) if cells.dtype.kind == "O" else cells


def _in_cell(label: str, key: str, cells: dict[str, Any]) -> Array:
    if key not in cells and _NEEDS.get(key, key) != key and _NEEDS[key] not in cells:
        raise Fault(Cause.UNUSABLE, f"{label} is the unknown, but {_NEEDS[key]} there is blank")
    if isinstance(cells.get(key), Named):
        reason = f"{label} is the unknown, so it must be a number, not a curve or a description"
        raise Fault(Cause.UNUSABLE, reason)
    value = cells.get(key, cells.get(_DEFAULTS_TO.get(key, key)))
    return np.array(value if isinstance(value, float) else 0.0)


def _with_face_cell(key: str, face: FaceCells, value: float) -> FaceCells:
    return FaceCells(face | {key: float(value)})


def _in_words(label: str, key: str, face: FaceCells) -> Array:
    if not isinstance(h := face.get("h"), Named) or not is_description(h.name):
        reason = f'{label} is the unknown, so h there must be words, such as "air 1 m/s"'
        raise Fault(Cause.UNUSABLE, reason)
    words = describe(h.name, h.where)
    return np.array(words.speed if key == "speed" else 100 * words.scale)


def _with_in_words(key: str, face: FaceCells, value: float) -> FaceCells:
    h = face["h"]
    assert isinstance(h, Named)
    return FaceCells(face | {"h": h._replace(tried=(*h.tried, (key, float(value))))})


def _with_layer_cell(index: int, key: str, layers: LayerRows, value: float) -> LayerRows:
    changed = replace(layers[index], cells=layers[index].cells | {key: float(value)})
    return LayerRows((*layers[:index], changed, *layers[index + 1 :]))
