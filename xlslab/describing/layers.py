"""The `layers` table, read into rows."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, replace

from xlslab.calling import kinds
from xlslab.calling.errors import Cause, Fault, show
from xlslab.calling.numerals import AmbiguousNumeral
from xlslab.calling.quantities import split_quantity
from xlslab.calling.reading import Argument, Kind, Measure, Range, as_error, quoted
from xlslab.calling.spelling import did_you_mean
from xlslab.calling.tables import Table
from xlslab.describing.curves import Named, Setting, read_number, read_setting
from xlslab.describing.materials import find_material
from xlslab.properties import materials, units
from xlslab.properties.materials import AIR_GAP, PROPERTIES
from xlslab.properties.names import named

MOST_LAYERS = 50

_MELT = Kind("", kinds.CELSIUS, dimension="temperature")
LAYER_CELLS = {
    "thickness": Kind("", Range("positive", 1e-12, math.inf), dimension="length"),
    "k": replace(kinds.CONDUCTIVITY, range=Range("positive", kinds.POSITIVE.low, math.inf)),
    "rho": kinds.DENSITY,
    "cp": kinds.SPECIFIC_HEAT,
    "generation": Kind("", kinds.FINITE, dimension="generation"),
    "contact": Kind("", Range("0 or more", 0, 1e50), dimension="resistance"),
    "latent": Kind("", Range("0 or more", 0, 1e50), dimension="latent"),
    "melt": _MELT,
    "melt_end": _MELT,
    "mass": Kind("", kinds.POSITIVE, dimension="mass"),
    "area": Kind("", kinds.POSITIVE, dimension="area"),
    "power": Kind("", kinds.FINITE, dimension="power"),
    "emissivity": Kind("", kinds.UNIT_INTERVAL, dimension="ratio"),
}
_MAY_BE_CURVES = (*PROPERTIES, "generation", "power")
_VOLUME = Kind("", kinds.POSITIVE, dimension="volume")
_WITH_UNITS = LAYER_CELLS | {"volume": _VOLUME, "Ti": _MELT}
HEADINGS = (*LAYER_CELLS, "volume", "material", "name")
WRAP_HEADINGS = (*HEADINGS, "Ti")
SPREAD_MASS = "spread mass"
"""The cell of a wrap's mass, which is a layer round the thing, where a wall's is contents."""
_OF_A_GAP = {"thickness", "emissivity", "contact", "Ti"}


@dataclass(frozen=True)
class LayerRow:
    name: str
    cells: dict[str, Setting]
    """The cells that are not blank, in SI."""
    material: materials.Material | None
    where: dict[str, str]
    units: dict[str, units.Unit]
    """The units that the headings name."""
    typed_material: str = ""

    @property
    def is_gap(self) -> bool:
        return self.material is not None and self.material.name == AIR_GAP

    def names_unit(self, key: str) -> bool:
        return key in self.units or isinstance(self.cells.get(key), Measure)


class LayerRows(tuple[LayerRow, ...]):
    def thickened(self, factor: float) -> "LayerRows":
        """Give the layers with each thickness, or mass that stands for one, so many times more."""
        rows = []
        for row in self:
            amounts = {key: row.cells.get(key) for key in ("thickness", SPREAD_MASS)}
            more = {key: factor * x for key, x in amounts.items() if isinstance(x, float)}
            rows.append(replace(row, cells=row.cells | more))
        return LayerRows(rows)

    def find(self, label: str) -> int:
        """Give the index of the layer with this number, or this name."""
        number = re.sub(r"(?i)^layer ", "", label)
        if number.isdecimal() and 1 <= int(number) <= len(self):
            return int(number) - 1
        found = [n for n, row in enumerate(self) if row.name.casefold() == label.casefold()]
        typed = (" ".join(row.typed_material.casefold().split()) for row in self)
        found = found or [n for n, material in enumerate(typed) if material == label.casefold()]
        if len(found) > 1:
            reason = f"{len(found)} layers are called {quoted(label)}; give its number instead"
            raise Fault(Cause.UNUSABLE, reason)
        if not found:
            hint = did_you_mean(label, (row.name for row in self if row.name), quote='"')
            reason = f"there is no layer {quoted(label)}{hint or f'; there are {len(self)}'}"
            raise Fault(Cause.OUT_OF_RANGE if number.isdecimal() else Cause.UNUSABLE, reason)
        return found[0]


def read_layers(argument: Argument, given: object, *, is_wrap: bool = False) -> LayerRows:
    if isinstance(given, LayerRows):
        return given
    if error := as_error(given):
        raise Fault(Cause.INHERITED, f"{argument.name} is {error}", error.code)
    whole = Table.read(argument.name, given)
    headings, table = whole.split_headings()
    if not table.rows.size:
        raise Fault(Cause.UNUSABLE, f"{argument.name} has no rows of numbers")
    if table.rows.size > MOST_LAYERS:
        raise Fault(
            Cause.OUT_OF_RANGE,
            f"{argument.name} has {table.rows.size:,} rows; the limit is {MOST_LAYERS}",
        )
    if not headings and (table.cells.shape[1] < 4 or table.is_filled[:, 4:].any()):
        count = f"row {table.rows[0]} has {table.cells.shape[1]}"
        reason = (
            f"{argument.name} needs headings, or else four columns: thickness, k, rho and cp; "
            f"{count}"
        )
        raise Fault(Cause.UNUSABLE, reason)
    columns = (
        _columns(whole, table, headings, WRAP_HEADINGS if is_wrap else HEADINGS)
        if headings
        else dict(zip(HEADINGS, range(4), strict=False))
    )
    given_units = {
        key: table.unit(headings[column], column, _WITH_UNITS[key])
        for key, column in columns.items()
        if headings and key in _WITH_UNITS and units.split_heading(headings[column])[1]
    }
    rows = range(table.rows.size)
    return LayerRows(_row(table, n, columns, given_units, is_wrap=is_wrap) for n in rows)


def _columns(
    whole: Table, table: Table, headings: list[str], known: tuple[str, ...]
) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, heading in enumerate(headings):
        name, symbol = units.split_heading(heading)
        key = "Ti" if name.casefold() == "ti" else name.casefold().replace(" ", "_")
        key = "volume" if key == "mass" and units.find(symbol, "volume") else key
        where = f"the heading {quoted(heading)} {whole.place(0, column)}"
        if not heading and not table.is_filled[:, column].any():
            continue
        if key not in known:
            synonyms = {"conductivity": "k", "density": "rho", "specific_heat": "cp", "ρ": "rho"}
            hint = did_you_mean(synonyms.get(key, key), known, quote='"')
            raise Fault(
                Cause.UNUSABLE, f"{where} is not known{hint or '; use ' + ', '.join(known)}"
            )
        if key in columns:
            raise Fault(Cause.UNUSABLE, f"{where} is there twice")
        columns[key] = column
    return columns


def _row(
    table: Table,
    index: int,
    columns: dict[str, int],
    given: dict[str, units.Unit],
    *,
    is_wrap: bool,
) -> LayerRow:
    where = {key: f"{key} in row {table.rows[index]} of {table.name}" for key in WRAP_HEADINGS}
    where |= {key: f"{key} {table.place(index, column)}" for key, column in columns.items()}
    raw = {key: table.cells[index, n] for key, n in columns.items() if table.is_filled[index, n]}
    if isinstance(raw.get("name"), str):
        where = {key: f"{key} of {' '.join(raw['name'].split())[:40]}" for key in WRAP_HEADINGS}
    volume = raw.pop("volume", None)
    if _is_volume(raw.get("mass")) and volume is None:
        volume, where["volume"] = raw.pop("mass"), where["mass"]
    cells = {
        key: (read_setting if key in _MAY_BE_CURVES else read_number)(
            where[key], kind, raw[key], given.get(key)
        )
        for key, kind in _WITH_UNITS.items()
        if key in raw
    }
    for key, setting in cells.items():
        is_converted = key in given and given[key].factor != 1
        if isinstance(setting, Named) and is_converted and not setting.name[0].isdigit():
            reason = (
                f"{where[key]} is a curve, so put its unit in that curve's heading, and SI here"
            )
            raise Fault(Cause.UNUSABLE, reason)
    mass = SPREAD_MASS if is_wrap else "mass"
    if "mass" in cells:
        cells[mass] = cells.pop("mass")
    material = _material(raw["material"], where["material"], cells) if "material" in raw else None
    if volume is not None:
        cubic_metres = read_number(where["volume"], _VOLUME, volume, given.get("volume"))
        cells[mass] = _mass(cubic_metres, cells, material, where)
        where["mass"] = where["volume"]
    where[SPREAD_MASS] = where["mass"]
    is_gap = material is not None and material.name == AIR_GAP
    _check_kind_of_row(cells, where, is_gap=is_gap)
    needed = [] if SPREAD_MASS in cells else ["area" if "mass" in cells else "thickness"]
    if "power" in cells:
        needed.append("area")
    for key in needed + ([] if material else _own_properties(cells)):
        if key not in cells:
            raise Fault(
                Cause.UNUSABLE, f"{where[key]} is {'blank' if key in columns else 'missing'}"
            )
    if "melt" in cells and "latent" not in cells:
        raise Fault(Cause.UNUSABLE, f"{where['latent']} is blank, but melt is given")
    if cells.get("latent") and "melt" not in cells:
        raise Fault(Cause.UNUSABLE, f"{where['melt']} is blank, but latent is given")
    name = raw.get("name", raw.get("material", ""))
    return LayerRow(
        show(name) if isinstance(name, float) else " ".join(str(name).split()),
        cells,
        material,
        where,
        given,
        str(raw.get("material", "")),
    )


def _is_volume(cell: object) -> bool:
    with suppress(AmbiguousNumeral):
        quantity = split_quantity(cell) if isinstance(cell, str) else None
        return bool(quantity and units.find(quantity[1], "volume"))
    return False


def _mass(
    volume: float,
    cells: dict[str, Setting],
    material: materials.Material | None,
    where: dict[str, str],
) -> float:
    """Give the mass in kg of a volume in m³, at room temperature."""
    rho = cells.get("rho", material and float(material.rho.after(materials.ROOM)))
    if cells.keys() & {"mass", SPREAD_MASS}:
        raise Fault(Cause.UNUSABLE, f"{where['volume']} must be blank: the row has a mass")
    if not isinstance(rho, float):
        raise Fault(
            Cause.UNUSABLE, f"{where['volume']} is a volume, which needs a material or a rho"
        )
    return volume * rho


def check_cell(row: LayerRow, key: str) -> None:
    """Check that the row could have a number there, which is about to be an unknown."""
    _check_kind_of_row(row.cells | {key: 1.0}, row.where, is_gap=row.is_gap)


def _own_properties(cells: dict[str, Setting]) -> list[str]:
    """List the properties that a row needs if no material brings them."""
    return ["cp"] if "mass" in cells else list(PROPERTIES)


def _material(cell: object, where: str, cells: dict[str, Setting]) -> materials.Material | None:
    """Find a row's material. One that is not listed is only a name, if nothing is needed of it."""
    if all(key in cells for key in _own_properties(cells)) and not as_error(cell):
        return named(str(cell))
    return find_material(cell, where, ", or give k, rho and cp")


def _check_kind_of_row(cells: dict[str, Setting], where: dict[str, str], *, is_gap: bool) -> None:
    """Refuse any cell that a solid layer, contents or an air gap would ignore."""
    if is_gap:
        unwanted = dict.fromkeys(cells.keys() - _OF_A_GAP, "an air gap has none")
    else:
        unwanted = {
            "emissivity": "it is for an air gap, and a face's own is that face's fourth cell"
        }
    if SPREAD_MASS in cells:
        unwanted.setdefault("thickness", "its mass takes its place")
    if "mass" in cells:
        unwanted.setdefault("thickness", "mass and area take its place")
        if cells.get("k") != math.inf:
            unwanted.setdefault("k", "a layer that is given by its mass has one temperature")
    elif "power" not in cells:
        unwanted.setdefault("area", "it only goes with a mass or a power")
    for key in sorted(unwanted.keys() & cells.keys()):
        raise Fault(Cause.UNUSABLE, f"{where[key]} must be blank: {unwanted[key]}")
