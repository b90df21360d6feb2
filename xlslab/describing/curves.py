"""The `curves` table."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

import numpy as np

from xlslab.calling.errors import Cause, Fault
from xlslab.calling.numerals import AmbiguousNumeral, parse_numeral
from xlslab.calling.quantities import split_quantity
from xlslab.calling.reading import Argument, Kind, Measure, as_error, is_blank, quoted
from xlslab.calling.spelling import did_you_mean
from xlslab.calling.tables import Table, converted
from xlslab.conduction.piecewise import Piecewise
from xlslab.describing.fires import FIRES, fire_curve, fire_named
from xlslab.properties import units

_AXES = ("time", "temperature")


class Named(NamedTuple):
    """A cell that holds a curve's name, or surroundings in words."""

    name: str
    where: str
    tried: tuple[tuple[str, float], ...] = ()
    """Any "speed" or "h%" that a search tries in place of the one in those words."""


Setting = float | Named


def read_setting(where: str, kind: Kind, cell: object, unit: units.Unit | None = None) -> Setting:
    """Read a checked number in SI, or a name. Only the curves can tell if "8 h" is a name."""
    if not isinstance(cell, str) or is_blank(cell) or as_error(cell) or _is_numeral(cell):
        return read_number(where, kind, cell, unit)
    with suppress(Fault):
        return read_number(where, kind, cell, unit)
    return Named(" ".join(cell.split()), where)


def read_number(where: str, kind: Kind, cell: object, unit: units.Unit | None = None) -> float:
    number = converted(Argument(where, kind, in_si=True).number(cell), unit)
    if not kind.range.allows(number):
        raise Fault(Cause.OUT_OF_RANGE, kind.range.complaint(where, number))
    return number


def _is_numeral(text: str) -> bool:
    try:
        return parse_numeral(text) is not None
    except AmbiguousNumeral:
        return True


@dataclass
class Curves:
    table: Table | None = None
    headings: list[str] = field(default_factory=list)
    columns: dict[str, tuple[str, int, int]] = field(default_factory=dict)
    """Each folded name has what its curve follows, the column of that, and its own column."""
    retimed: Callable[[Piecewise], Piecewise] | None = None
    """Moves a time curve to the body's own clock."""
    _read: dict[tuple[str, int], Piecewise] = field(default_factory=dict)

    def resolve(
        self, setting: Setting, kind: Kind, follows: tuple[str, ...]
    ) -> tuple[Piecewise, str]:
        """Give the setting as a curve, and which of `follows` that follows."""
        if isinstance(setting, Measure) and self.has(setting.text):
            setting = Named(setting.text, "a cell")
        if not isinstance(setting, Named):
            return Piecewise.constant(setting), ""
        key, start = setting.name.casefold(), f"{setting.where} is {quoted(setting.name)}"
        fire = fire_named(key)
        if key not in self.columns:
            if fire and kind.dimension == "temperature":
                return fire_curve(fire), "time"
            with suppress(AmbiguousNumeral):
                if not split_quantity(setting.name):
                    self._refuse_name(setting, fire)
            return Piecewise.constant(read_number(setting.where, kind, setting.name)), ""
        axis, across, own = self.columns[key]
        if axis not in follows:
            raise Fault(
                Cause.UNUSABLE, f"{start}, which follows {axis}; it must follow {follows[0]}"
            )
        if (key, id(kind)) not in self._read:
            assert self.table
            if not (filled := self.table.is_filled[:, own]).any():
                raise Fault(Cause.UNUSABLE, f"{start}, but column {own + 1} of curves is blank")
            curve = self.table.curve(axis, (across, own), kind, self.headings, filled)
            self._read[key, id(kind)] = curve
        curve = self._read[key, id(kind)]
        return self.retimed(curve) if self.retimed and axis == "time" else curve, axis

    def has(self, name: str) -> bool:
        return name.casefold() in self.columns

    def is_fire(self, setting: Setting | None) -> bool:
        name = setting.name if isinstance(setting, Named) else ""
        return bool(fire_named(name)) and not self.has(name)

    def names_unit(self, name: str, *, of_axis: bool = False) -> bool:
        """Say whether the heading of a curve, or of what it follows, gives a unit."""
        _, across, own = self.columns[name.casefold()]
        return bool(units.split_heading(self.headings[across if of_axis else own])[1])

    def _refuse_name(self, setting: Named, fire: str | None) -> NoReturn:
        known = [self.headings[own] for _, _, own in self.columns.values()]
        hint = did_you_mean(setting.name, [*known, *FIRES] if not fire else known, quote='"')
        start = f"{setting.where} is {quoted(setting.name)}"
        raise Fault(Cause.UNUSABLE, f"{start}, which is neither a number nor one of curves{hint}")


def read_curves(argument: Argument, given: object) -> Curves:
    if isinstance(given, Curves):
        return given
    whole = Table.read(argument.name, given)
    if not whole.rows.size or (whole.cells.size == 1 and is_zero(whole.cells[0, 0])):
        return Curves()
    for column, cell in enumerate(whole.cells[0]):
        if error := as_error(cell):
            reason = f"the heading {whole.place(0, column)} is {error}"
            raise Fault(Cause.INHERITED, reason, error.code)
        if not isinstance(cell, str) and not is_blank(cell):
            reason = (
                f"curves needs headings, but the cell {whole.place(0, column)} is {quoted(cell)}"
            )
            raise Fault(Cause.UNUSABLE, reason)
    headings = [" ".join(str(cell or "").split()) for cell in whole.cells[0]]
    rows = Table(whole.name, whole.cells[1:], whole.is_filled[1:], whole.rows[1:])
    curves, block = Curves(rows, headings), None
    for column, heading in enumerate(headings):
        name, where = units.split_heading(heading)[0].casefold(), whole.place(0, column)
        if name in _AXES:
            block = name, column
        elif not heading:
            if rows.is_filled[:, column].any():
                raise Fault(Cause.UNUSABLE, f"the heading {where} is blank, but its column is not")
        elif not block:
            reason = f'the heading {where} must be "time" or "temperature", got {quoted(heading)}'
            raise Fault(Cause.UNUSABLE, reason)
        elif name in curves.columns:
            raise Fault(Cause.UNUSABLE, f"the heading {quoted(heading)} {where} is there twice")
        else:
            curves.columns |= dict.fromkeys((name, heading.casefold()), (*block, column))
    return curves


def is_zero(cell: object) -> bool:
    """Say whether a cell is 0, which some hosts pass for an argument that was left out."""
    return isinstance(cell, float | int | np.integer) and not isinstance(cell, bool) and cell == 0
