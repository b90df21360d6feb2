"""A face: Tinf, h, flux, emissivity and Trad."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from xlslab.calling import kinds
from xlslab.calling.errors import Cause, Fault
from xlslab.calling.reading import Argument, Kind, as_cells, as_error, is_blank, is_range, quoted
from xlslab.calling.spelling import did_you_mean
from xlslab.conduction.exchange import NO_FILM
from xlslab.conduction.layered.body import Face
from xlslab.conduction.piecewise import Piecewise
from xlslab.describing.assumptions import Assumptions
from xlslab.describing.curves import Curves, Named, Setting, is_zero, read_setting
from xlslab.describing.faces import Finish, check_fluid, film_of, finish_of
from xlslab.describing.layers import LayerRow
from xlslab.describing.surroundings import Description, Surroundings
from xlslab.describing.surroundings_words import describe, is_description
from xlslab.properties.convection import Building
from xlslab.properties.fluids import AIR

_TEMPERATURE = Kind("", kinds.CELSIUS, dimension="temperature")
FACE_CELLS = {
    "Tinf": _TEMPERATURE,
    "h": kinds.CONVECTION,
    "flux": Kind("", kinds.FINITE, dimension="flux"),
    "emissivity": Kind("", kinds.UNIT_INTERVAL, dimension="ratio"),
    "Trad": _TEMPERATURE,
}
_OWN_TEMPERATURE = ("h", "emissivity")
TYPICAL_EMISSIVITIES = (
    "about 0.9 for paint, plastic, food or masonry, 0.8 for oxidised steel, 0.3 for dull metal, "
    "0.1 for bright metal, or 0 for no radiation"
)
_FORM = '2 to 5 cells (Tinf, h, flux, emissivity, Trad) or "insulated"'


class FaceCells(dict[str, Setting]):
    """A face's cells that are not blank. An insulated face has none."""


@dataclass(frozen=True)
class Side:
    """A face's cells, and what they are the face of."""

    name: str
    cells: FaceCells
    shape: int
    diameter: float
    row: LayerRow
    """The layer that lies at the face."""
    hottest_start: float
    """The greatest Ti, in °C."""

    @property
    def is_bore(self) -> bool:
        return self.name == "back" and self.shape > 0

    def where(self, key: str) -> str:
        return _where(key, self.name)

    def description(self, curves: Curves) -> Description | None:
        """Read h if it is in words, or else give None. A curve of the same name wins."""
        h = self.cells.get("h")
        if not isinstance(h, Named) or curves.has(h.name) or not is_description(h.name):
            return None
        words = describe(h.name, h.where)
        for key, value in h.tried:
            words = words.with_number(key, value)
        return words

    def around(self, words: Description, assumptions: Assumptions | None = None) -> Surroundings:
        return words.around(
            self.shape, self.diameter, assumptions or Assumptions(), is_bore=self.is_bore
        )

    def surroundings(self, curves: Curves) -> Surroundings | None:
        return self.around(words) if (words := self.description(curves)) else None

    def finish(self, around: Surroundings, curves: Curves, hottest: float) -> Finish | None:
        """Give the emissivity that is taken for a blank, where air is at most so hot in °C."""
        # A pipe's bore sees only itself, but a round room has a floor and a ceiling.
        radiates = isinstance(around, Building) or not self.is_bore or "Trad" in self.cells
        if around.fluid is not AIR or "emissivity" in self.cells or not radiates:
            return None
        return finish_of(self.row, curves, max(hottest, self.hottest_start), f"the {self.name}'s")


def _where(key: str, name: str) -> str:
    return f"{key} (cell {list(FACE_CELLS).index(key) + 1}) of {name}"


def read_face(argument: Argument, given: object) -> FaceCells:
    if isinstance(given, FaceCells):
        return given
    name = argument.name
    cells = _by_key(name, given) if isinstance(given, Mapping) else _in_order(argument, given)
    where = {key: _where(key, name) for key in FACE_CELLS}
    face = FaceCells(
        (key, read_setting(where[key], FACE_CELLS[key], cell))
        for key, cell in cells.items()
        if not is_blank(cell)
    )
    if "Tinf" in face and "h" not in face:
        raise Fault(Cause.UNUSABLE, f"{where['h']} is blank; write 0 if there is no convection")
    if "Tinf" not in face and isinstance(h := face.get("h"), Named) and is_description(h.name):
        Tinf = describe(h.name, h.where).own_Tinf
        if Tinf is not None:
            face["Tinf"] = Tinf
    if "Tinf" not in face and (face.get("h") or (face.get("emissivity") and "Trad" not in face)):
        raise Fault(Cause.UNUSABLE, f"{where['Tinf']} is blank")
    return face


def build_face(side: Side, curves: Curves, assumptions: Assumptions) -> Face:
    values: dict[str, Piecewise] = {}
    by_temperature = set()
    words = side.description(curves)
    for key, setting in side.cells.items():
        if key == "h" and words:
            continue
        setting = assumptions.settle(setting) if isinstance(setting, float) else setting
        follows = ("time", "temperature") if key in _OWN_TEMPERATURE else ("time",)
        values[key], axis = curves.resolve(setting, FACE_CELLS[key], follows)
        if axis == "temperature" and values[key].varies:
            values[key] = _without_steps(values[key])
            by_temperature.add(key)
    if "Tinf" in values:
        values.setdefault("Trad", values["Tinf"])
    face = Face(**values, by_temperature=frozenset(by_temperature), film=NO_FILM)
    return (
        _surrounded(face, side, words.settled(assumptions), curves, assumptions) if words else face
    )


def _surrounded(
    face: Face, side: Side, words: Description, curves: Curves, assumptions: Assumptions
) -> Face:
    """Give a face the h, the emissivity and the wetness that its words imply."""
    coldest, hottest = face.Tinf.y.min(), face.Tinf.y.max()
    around = side.around(words, assumptions)
    for T in (coldest, hottest):
        words.agreed_Tinf(T, side.where("Tinf"))
        check_fluid(words, side.where("Tinf"), T)
    emissivity = face.emissivity
    if finish := side.finish(around, curves, hottest):
        emissivity = Piecewise.constant(assumptions.settle(finish.emissivity))
    face = replace(face, emissivity=replace(emissivity, y=words.scale * emissivity.y))
    moisture = words.moisture(hottest, words.numbers.get("wetness", 0), assumptions)
    film = film_of(words, around, (coldest, hottest), moisture)
    least = Piecewise.constant(film.table.min())
    is_needed = film.is_wet or film.table.max() > least.first
    return replace(face, h=least, film=film if is_needed else NO_FILM)


def _without_steps(curve: Piecewise) -> Piecewise:
    """Make each step a steep slope, as a face that rests on a step in h has no balance."""
    x = curve.x + 1e-7 * (np.ptp(curve.x) or 1) * np.append(0, np.diff(curve.x) == 0).cumsum()
    return Piecewise(x, curve.y)


def _by_key(name: str, given: Mapping[object, object]) -> dict[str, object]:
    keys = {key.casefold(): key for key in FACE_CELLS}
    for key in given:
        if str(key).casefold() not in keys:
            hint = did_you_mean(str(key), FACE_CELLS) or f"; it takes {', '.join(FACE_CELLS)}"
            raise Fault(Cause.UNUSABLE, f"{name} has no {quoted(key)}{hint}")
    return {keys[str(key).casefold()]: cell for key, cell in given.items()}


def _in_order(argument: Argument, given: object) -> dict[str, object]:
    name = argument.name
    cells = as_cells(name, given) if is_range(given) else np.array([given], object)
    if cells.size not in cells.shape or cells.size > len(FACE_CELLS):
        size = "×".join(map(str, cells.shape))
        raise Fault(Cause.UNUSABLE, f"{name} must be a row or column of {_FORM}, got {size} cells")
    first, *others = cells.ravel().tolist() or [None]
    if error := as_error(first):
        raise Fault(Cause.INHERITED, f"{name} starts with {error}", error.code)
    if isinstance(first, str) and first.strip().lower() == "insulated":
        if not all(is_blank(cell) or is_zero(cell) for cell in others):
            raise Fault(Cause.UNUSABLE, f'{name} is "insulated", so its other cells must be blank')
        return {}
    if all(map(is_blank, [first, *others])) or (not others and is_zero(first)):
        if argument.optional:
            return {}
        if is_blank(first):
            raise Fault(Cause.UNUSABLE, f"{name} is blank; it must be {_FORM}")
    if not others and isinstance(first, str) and is_description(first):
        return {"h": first}  # such as "oven at 180 °C"
    if not others:
        reason = f"{name} must be {_FORM}; {quoted(first)} alone does not say what h is"
        raise Fault(Cause.UNUSABLE, reason)
    return dict(zip(FACE_CELLS, [first, *others], strict=False))
