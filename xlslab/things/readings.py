"""The `readings` argument: words such as "32 °C after 78 min", or two columns of a log."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

import numpy as np

from xlslab.calling import kinds
from xlslab.calling.errors import Cause, Fault
from xlslab.calling.reading import Argument, Kind, Range, as_error, is_range, quoted
from xlslab.calling.scanner import NUMBER, Scan, Vocabulary
from xlslab.calling.tables import Table, is_table, looks_like_curve
from xlslab.conduction import Array
from xlslab.conduction.solids.solid import Place
from xlslab.properties import units

_EXAMPLE = '"32 °C after 78 min", with semicolons between several'
_TIME = Kind("", Range("0 or more", 0, 1e12), dimension="time")
_TEMPERATURE = Kind("", kinds.CELSIUS, dimension="temperature")


@dataclass(frozen=True)
class Readings:
    t: Array
    """Seconds since the start, in order."""
    T: Array
    """In °C."""
    place: Place | None = None
    """Where they were taken, if they say."""
    bare: frozenset[str] = frozenset()
    """Which of "time" and "temperature" came with no unit."""


def read_readings(argument: Argument, given: object) -> Readings | None:
    """Read text, cells of text or two columns. A blank gives None, and so does Calc's 0."""
    if given is None or isinstance(given, Readings):
        return given
    table = Table.read(argument.name, given)
    cells = table.cells[table.is_filled].tolist()
    for error in filter(None, map(as_error, cells if table.cells.dtype.kind == "O" else ())):
        raise Fault(Cause.INHERITED, f"readings has {error}", error.code)
    if not cells or (table.cells.size == 1 and cells == [0]):
        return None
    are_texts = all(isinstance(cell, str) for cell in cells)
    is_prose = are_texts and (table.cells.shape[1] == 1 or any(map(_is_reading, cells)))
    found = _from_texts(cells) if is_prose else _from_table(table)
    order = found.t.argsort(kind="stable")
    return replace(found, t=found.t[order], T=found.T[order]) if order.size else None


def looks_like_readings(given: object) -> bool:
    """Say whether what was given for another argument seems meant as readings."""
    if not is_table(given):
        return isinstance(given, str) and _is_reading(given)
    is_flat = is_range(given) and np.ndim(np.array(given, object)) == 1
    headings, table = Table.read("a range", given).split_headings()
    if not table.rows.size:
        return False
    if isinstance(first := table.cells[0, 0], str) and _is_reading(first):
        return True
    if table.cells.shape[1] != 2 or is_flat:
        return False
    if headings:
        return any(map(_is_of_time, headings))
    return (isinstance(first, str) and _has_time(first)) or looks_like_curve(table.cells)


@cache
def _vocabulary() -> Vocabulary:
    return Vocabulary("readings", ("temperature", "time"), _EXAMPLE)


def _has_time(text: str) -> bool:
    return bool(Scan(text, "", _vocabulary()).find("time"))


@lru_cache(maxsize=1000)
def _is_reading(text: str) -> bool:
    scan = Scan(text, "", _vocabulary())
    return bool(scan.find("time") and scan.find("temperature", NUMBER))


def _from_texts(texts: list[str]) -> Readings:
    pairs, places, bare = [], set(), set()
    for clause in filter(str.strip, re.split(r"[;\n]", ";".join(texts))):
        scan = Scan(clause.strip(), "readings", _vocabulary())
        times, temperatures = scan.take("time"), scan.take("temperature", NUMBER)
        if not times:
            scan.refuse("it has no time with a unit")
        scan.check_words()
        if len(temperatures) != len(times):
            scan.refuse("each time needs one temperature")
        for time, temperature in zip(times, temperatures, strict=True):
            for token, kind in ((time, _TIME), (temperature, _TEMPERATURE)):
                if not kind.range.allows(token.meaning):
                    problem = f"but its {kind.dimension} must be {kind.range.wording}"
                    raise scan.fault(problem, Cause.OUT_OF_RANGE)
            pairs.append((time.meaning, temperature.meaning))
            bare |= set() if temperature.unit else {"temperature"}
        places |= {token.meaning for token in scan.take("place")}
        scan.finish()
    if len(places) > 1:
        raise Fault(Cause.UNUSABLE, "readings names two places; give those of one place alone")
    t, T = np.reshape(pairs, (-1, 2)).T
    return Readings(t, T, Place[places.pop().upper()] if places else None, frozenset(bare))


def _from_table(whole: Table) -> Readings:
    headings, table = whole.split_headings()
    if (count := table.cells.shape[1]) != 2:
        got = quoted(whole.cells[0, 0]) if whole.cells.size == 1 else f"{count} in a row"
        reason = f"readings must be text like {_EXAMPLE}, or two columns (time, temperature)"
        raise Fault(Cause.UNUSABLE, f"{reason}; got {got}")
    titles = headings or ["", ""]
    is_swapped = _is_of_time(titles[1]) and not _is_of_time(titles[0])
    columns = (1, 0) if is_swapped else (0, 1)
    # A row with no temperature is a gap in the log.
    measured: Any = table.cells[:, columns[1]]
    chosen = table.is_filled[:, columns[1]] & (measured == measured).astype(bool)
    found, bare = [], set()
    for column, kind in zip(columns, (_TIME, _TEMPERATURE), strict=True):
        symbol = _unit_in(titles[column], kind.dimension)
        heading = f"{units.split_heading(titles[column])[0]} ({symbol})" if symbol else ""
        found.append(table.numbers(f"the {kind.dimension}", column, kind, heading, chosen))
        if not (symbol or any(isinstance(cell, str) for cell in table.cells[chosen, column][:1])):
            bare.add(kind.dimension)
    places = Scan(titles[columns[1]].replace("_", " "), "", _vocabulary()).find("place")
    place = Place[places[0].meaning.upper()] if places else None
    return Readings(found[0], found[1], place, frozenset(bare))


def _is_of_time(heading: str) -> bool:
    name, symbol = units.split_heading(heading)[0], _unit_in(heading, "time")
    return name == "t" or name.casefold() == "time" or bool(symbol and units.find(symbol, "time"))


def _unit_in(heading: str, dimension: str) -> str:
    """Find the unit of a heading such as "time (min)", "minutes" or "temp_F", or else give ""."""
    name, symbol = units.split_heading(heading)
    *others, last = re.findall(r"°?[^\W\d_]+", name) or [""]
    # A single letter after another word may name a sensor, as in "probe F".
    may_be_unit = len(last) > 1 or all(word[0] in "tT" for word in others)
    return symbol or (last if may_be_unit and last and units.find(last, dimension) else "")
