"""Columns of readings, in °C or SI and without their dropouts."""

import re
from dataclasses import dataclass, replace

import numpy as np

from xlslab.calling.prose import joined
from xlslab.conduction import Array
from xlslab.loggers import NeedsUnit, Unsettled, headings
from xlslab.loggers.columns import Column
from xlslab.loggers.table import LogTable
from xlslab.problems import Problem
from xlslab.properties import units

BODY, AMBIENT, OUTSIDE, CURVE = "Temperature", "Ambient", "Outside air", "Curve"
"""A channel's roles. A curve may be of any quantity, and the others are temperatures."""

_COLDEST, _HOTTEST = -273.15, 5000
_FAULT_CODES = (-127, -99, -99.9, -99.99, 888.8, 999, 999.9, 999.99, 9999, 9999.9)
_FULL_SCALES = (327.67, 1023.75, 1372, 2047.75, 3276.7, 3276.8, 6553.5)
_OPEN_BELOW = -200  # an open thermocouple reads the end of its table
_EVERYDAY_KELVIN = 230, 375  # from a hard winter to boiling water
_HOTTEST_AIR, _HOTTEST_MEAN_AIR = 50, 40  # °C: beyond these, air is more likely in another scale
_MOST_CODES = 3
_FAR = 50  # from every other reading, for such a value to be a fault
_NAMED_UNIT = re.compile(r"(?i)(?:(?:units?|scale)(?:[ _]\w+)?[\s:=,;]+|temp\w* ?\((?=F))(\w+)\b")


@dataclass(frozen=True)
class Channel:
    heading: str
    values: Array
    """NaN at a dropout."""
    unit: str
    """Of the values; blank if the file gave none."""
    remark: str = ""


def live(column: Column) -> Column:
    """Blank the codes that loggers write for a fault. A time can be any number."""
    values = column.values
    if column.is_clock or column.is_time or (column.number == 1 and (np.diff(values) > 0).all()):
        return column
    is_fault = (abs(values) > 1e30) | np.isin(values, (-999, -9999, -999.9, -9900))
    is_suspect = np.isin(values, _FAULT_CODES)
    if could_be_temperature(column):
        degrees = values * headings.split_step(column.unit or "")[0]
        is_fault |= degrees < -460  # below absolute zero on any scale
        is_low = (degrees < _OPEN_BELOW) & (degrees >= -460)
        is_open = 2 * is_low.sum() < values.size or np.ptp(values) == 0
        is_suspect |= np.isin(values, _FULL_SCALES) | (is_low & is_open)
    sound = values[~is_suspect & ~is_fault]
    for value in np.unique(values[is_suspect]):
        is_fault |= (values == value) & ~(abs(sound - value) < _FAR).any()
    return replace(column, values=np.where(is_fault, np.nan, values))


def is_temperature(column: Column) -> bool:
    """On the evidence of its unit, or else of its heading."""
    is_said = column.first_unit or headings.is_temperature(column.heading)
    return bool(is_said) and could_be_temperature(column)


def could_be_temperature(column: Column) -> bool:
    if column.first_unit:
        return headings.dimension(column.first_unit) == "temperature"
    return not headings.is_another_quantity(column.heading)


def read_channels(table: LogTable, roles: dict[Column, str]) -> list[Channel]:
    for column in roles:
        if not column.known.size:
            raise Unsettled(f"column {column} holds no readings: it is a clock, or a dead channel")
    found = {column: _unit(table, column, role) for column, role in roles.items()}
    _ask_for_scale({column: role for column, role in roles.items() if not found[column]}, roles)
    return [_channel(table, column, role, found[column]) for column, role in roles.items()]


def _unit(table: LogTable, column: Column, role: str) -> str:
    """Its own, or a scale that the file names elsewhere; else blank."""
    if column.unit and {*(column.row_units or ())} - {None, column.unit}:
        reason = f"the heading of column {column} says {column.unit}, but its rows do not"
        raise NeedsUnit(reason, "°C", "°F", of=[column.number])
    if unit := column.first_unit:
        if role == CURVE or is_temperature(column):
            return unit
        reason = f"column {column} is in {unit}, which is not a temperature"
        raise NeedsUnit(reason, "°C", "°F", of=[column.number])
    if role == CURVE and not could_be_temperature(column):
        return ""
    may_hide = headings.may_hide_a_unit(column.heading)
    scale = _scale_elsewhere(table, column, is_known=_is_known(column, role) or may_hide)
    if may_hide and not scale:
        reason = f"the last letter of column {column} may be a unit"
        raise NeedsUnit(reason, "°C", "°F", "K", of=[column.number])
    return scale


def _is_known(column: Column, role: str) -> bool:
    """Whether it is surely a temperature."""
    return role != CURVE or is_temperature(column)


def _scale_elsewhere(table: LogTable, column: Column, *, is_known: bool) -> str:
    """In any text, as in "Units: F"; or, for a known temperature, in another column."""
    words = (cell for other in table.texts for cell in set(other.cells[:200]))
    named = {*map(headings.symbol, _NAMED_UNIT.findall(table.other_text))}
    named |= {*headings.scales_in("\n".join([table.other_text, *words]))}
    beside = {other.first_unit for other in table.columns if is_known}
    for symbols in (named, beside):
        scales = sorted(s for s in symbols if s and headings.dimension(s) == "temperature")
        if len(scales) > 1:
            reason = f"column {column} has no unit, and the file names {joined(scales)}"
            raise NeedsUnit(reason, *scales, of=[column.number])
        if scales:
            return scales[0]
    return ""


def _ask_for_scale(unitless: dict[Column, str], roles: dict[Column, str]) -> None:
    """A temperature with no unit is in °C, unless something speaks against that."""
    airs = [c for c, role in unitless.items() if _may_be_air(c, role, {*roles.values()})]
    asked = [c.number for c, role in unitless.items() if c in airs or _is_known(c, role)]
    for air in airs:
        if air.known.max() > _HOTTEST_AIR or air.known.mean() > _HOTTEST_MEAN_AIR:
            span = f"{air.known.min():g} to {air.known.max():g}"
            reason = f"column {air} has no unit, and {span} is too hot for ordinary air in °C"
            raise NeedsUnit(reason, "°F", "°C", *["K"] * _looks_like_kelvin(air.known), of=asked)
    for told in roles:
        if asked and told.is_told and told.unit in ("°F", "K"):
            reason = f"column {asked[0]} has no unit, and column {told} is in {told.unit}"
            raise NeedsUnit(reason, told.unit, "°C", of=asked)


def _may_be_air(column: Column, role: str, every_role: set[str]) -> bool:
    """Where the user drives a wall by a curve's name, that may be any temperature."""
    is_headed = headings.says(column.heading, "open air") and could_be_temperature(column)
    return role == OUTSIDE or is_headed or (every_role == {CURVE} and is_temperature(column))


def _channel(table: LogTable, column: Column, role: str, unit: str) -> Channel:
    if is_known := _is_known(column, role):
        _ask_if_scaled(table, column, unit or "°C")
    symbols = [own or unit for own in column.row_units or [None] * column.values.size]
    values, si = _in_si(column, symbols, unit or "°C" * (role != CURVE))
    if is_known:
        values[(values < _COLDEST) | (values > _HOTTEST)] = np.nan
        _refuse_losses(column, values)
    how = _how_read(column, " and ".join(dict.fromkeys(symbols)), si)
    span, lost = f"{np.nanmin(values):.5g} to {np.nanmax(values):.5g}", np.isnan(values).sum()
    remark = f"{role}: column {column}, {how}, from {span}" + f"; dropouts: {lost:,}" * bool(lost)
    return Channel(column.heading, values, si, f"{remark}.")


def _in_si(column: Column, symbols: list[str], unit: str) -> tuple[Array, str]:
    """The values and their unit. Those of an unknown unit stay as they are."""
    values, own = column.values.copy(), np.array(symbols)
    if not (dimension := headings.dimension(unit)):
        return values, unit
    si = units.UNITS[dimension][0].symbol
    for symbol in set(symbols):
        step, plain = headings.split_step(symbol or si)
        if not (found := units.find(plain, dimension)):
            raise NeedsUnit(f"column {column} mixes {unit} and {symbol}", si, of=[column.number])
        values[own == symbol] = np.round(found.to_si(step * values[own == symbol]), 10)
    return values, si


def _how_read(column: Column, said: str, si: str) -> str:
    if not said:
        hint = " (if it is in kelvin, give (K) after it in --columns)"
        taken = si + hint * _looks_like_kelvin(column.known) if si else "°C or SI"
        return f"which gives no unit, so taken as {taken}"
    how = f"in {said}" if column.first_unit else f"in {said} as the file says elsewhere"
    return how if said == si else f"{how}, converted to {si}"


def _refuse_losses(column: Column, values: Array) -> None:
    """A fault's code is always the same, so many different dropped numbers are readings."""
    dropped = (column.cells[row] for row in np.isnan(values).nonzero()[0].tolist())
    lost = [cell for cell in dict.fromkeys(dropped) if re.fullmatch(r"\W*\d[\d.,]*\W*", cell)]
    is_signed_oddly = any(re.fullmatch(r"\(.*\)|.*\d-", cell) for cell in lost)
    if len(lost) > _MOST_CODES or is_signed_oddly or np.isnan(values).all():
        what = f"readings in column {column} would be dropped, such as {', '.join(lost[:3])}"
        raise Problem(f"{what}; check their form and their unit")


def _ask_if_scaled(table: LogTable, column: Column, scale: str) -> None:
    """0.1 °C may be only the sensor's resolution, but then the readings have decimals."""
    if column.is_told or (column.known % 1).any():
        return
    is_too_hot = bool(np.median(column.known) > _HOTTEST)
    step = headings.part_of_a_degree(f"{column.heading}\n{table.other_text}")
    if steps := [step] if step else [0.001, 0.01] * is_too_hot:
        choices = [f"{step:g} {scale}" for step in steps] + [scale] * (not is_too_hot)
        reason = f"column {column} may count in parts of a degree"
        raise NeedsUnit(reason, *choices, of=[column.number])


def _looks_like_kelvin(values: Array) -> bool:
    return bool(_EVERYDAY_KELVIN[0] <= values.min() and values.max() <= _EVERYDAY_KELVIN[1])
