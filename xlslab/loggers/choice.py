"""Which columns to take: those that were named, or the only ones that make sense."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlslab.calling.reading import quoted
from xlslab.loggers import NeedsUnit, Unsettled, headings, timeline
from xlslab.loggers.channels import could_be_temperature, is_temperature
from xlslab.loggers.columns import BY_ROWS, ROW, Column
from xlslab.problems import Problem

_WITH_UNIT = re.compile(r"(.*?)\s*[(\[]((?:\d*\.?\d+ )?)([^()\[\]]+)[)\]]")
_NO_AIR = "not air", "difference"
_NO_BODY = "set point", "open air", "outdoors"


def named(columns: list[Column], wanted: Sequence[str]) -> list[Column]:
    """Each by heading or number. A unit in brackets after it overrides the file's."""
    chosen, pieces = [], list(wanted)
    while pieces:
        for count in range(len(pieces), 0, -1):  # a heading may hold commas
            text = " ".join(",".join(pieces[:count]).split())
            if found := _called(columns, text) or _with_told_unit(columns, text):
                break
        if len(found) != 1:
            how_many = "more than one column" if found else "no column of readings"
            raise Unsettled(f"it has {how_many} called {quoted(text)}")
        chosen.append(found[0])
        del pieces[:count]
    if chosen[0].is_clock:  # its date and its time may both be named
        chosen[1:] = [column for column in chosen[1:] if column.number != chosen[0].number]
    if len({n for c in chosen for n in c.numbers}) < sum(len(c.numbers) for c in chosen):
        raise Unsettled("--columns names one column twice, by itself or as part of a clock")
    return chosen


def _called(columns: list[Column], text: str) -> list[Column]:
    for is_meant in (
        lambda column: column.heading == text,
        lambda column: str(column.number) == text,
        lambda column: column.heading.casefold() == text.casefold(),
        lambda column: headings.bare(column.heading).casefold() == text.casefold(),
    ):
        if text and (found := [c for c in columns if any(map(is_meant, (c, *c.parts)))]):
            return found
    return []


def _with_told_unit(columns: list[Column], text: str) -> list[Column]:
    if not (match := _WITH_UNIT.fullmatch(text)) or not (symbol := headings.symbol(match[3])):
        return []
    unit, found = re.sub(r"^\.", "0.", match[2]) + symbol, _called(columns, match[1])
    if not found and match[1].casefold() == ROW:
        count = len(columns[0].cells)
        found = [Column(0, ROW, [""] * count, values=np.arange(float(count)))]
    if headings.dimension(unit):  # so it is no part of a clock after all
        found = [[*_called(list(c.parts), match[1]), c][0] for c in found]
    return [replace(c, unit=unit, row_units=None, is_told=True) for c in found]


def time(columns: list[Column]) -> Column:
    has_clock = any(column.is_clock and not column.is_date for column in columns)
    ranks = {column: _rank_as_time(column, has_clock) for column in columns}
    if not ((first := columns[0]).heading or ranks[first] or first.is_index):
        ranks[first] = int((np.diff(first.known) > 0).all())
    if not (best := max(ranks.values())):
        raise Unsettled(f"nothing says which column is the time; {BY_ROWS}")
    first, *others = found = [column for column in columns if ranks[column] == best]
    if not all(timeline.keep_pace(first, other) for other in others):
        raise Unsettled("it has several columns of times")
    return max(found, key=lambda column: len(set(column.cells)))


def _rank_as_time(column: Column, has_clock: bool) -> int:
    """A number of unknown unit is no match for a clock, which is coarser than one of known unit."""
    if column.is_clock:
        return 2 if column.is_date else 4 + column.shows("date")
    if not column.is_time:
        return 0
    steps = np.diff(column.known)
    return 6 if column.unit and (not has_clock or (steps.any() and steps.min() >= 0)) else 3


def curves(columns: list[Column], clock: Column) -> list[Column]:
    """Every column of live readings."""
    found = [c for c in columns if c.is_reading and c.known.size and not c.numbers & clock.numbers]
    found = [c for c in found if not (c.caution or headings.part(c.heading))]
    if not (found := [c for c in found if not headings.says(c.heading, "uncertainty")]):
        raise Unsettled("it has no column of readings that is safe to take")
    return found


def temperatures(columns: list[Column], texts: list[Column], clock: Column) -> list[Column]:
    """A body's, and the ambient if one is so headed."""
    found = [c for c in curves(columns, clock) if could_be_temperature(c)]
    found = [c for c in found if not headings.says(c.heading, "difference")] or found
    if not any(map(is_temperature, found)):
        _refuse_empty([*texts, *columns])
    ambient = [c for c in found if len(found) > 1 and headings.says(c.heading, "ambient")]
    bodies = _likeliest([column for column in found if column not in ambient])
    if len(bodies) != 1 or len(ambient) > 1:
        count = "more than one column" if found else "no column"
        raise Unsettled(f"it has {count} that could be the temperature")
    _ask_unless_likely(clock, bodies + ambient)
    return bodies + ambient


def _refuse_empty(columns: list[Column]) -> None:
    """Nothing may stand in for a temperature that is empty."""
    for column in filter(is_temperature, columns):
        if not (column.known.size or headings.says(column.heading, "ambient")):
            raise Unsettled(f"its temperatures, in column {column}, are empty")


def _likeliest(bodies: list[Column]) -> list[Column]:
    """A column in degrees outranks those that say nothing, unless it is a room's or a set point."""
    likely = list(filter(_is_likely, bodies))
    is_clear = len(likely) == 1 and likely[0].unit
    return likely if is_clear and not headings.says(likely[0].heading, *_NO_BODY) else bodies


def _is_likely(column: Column) -> bool:
    """Whether it is headed as temperatures are, with or without the word."""
    meanings = "thermometer", "ambient", "open air", "outdoors"
    return is_temperature(column) or headings.says(column.heading, *meanings)


def _ask_unless_likely(clock: Column, chosen: list[Column]) -> None:
    """The one cure that names columns: there is no other candidate."""
    if headings.words(chosen[0].heading) and not _is_likely(chosen[0]):
        option = ",".join(column.option() for column in (clock, *chosen))
        doubt = f"nothing says that column {chosen[0]} is a temperature"
        raise Problem(f'{doubt}; if it is one, give --columns "{option}"')


def outside(clock: Column, curves: list[Column], *, is_named: bool) -> Column | None:
    """The curve that is the air at a wall's front: the first that is named, if it can be."""
    if not (every := list(filter(could_be_temperature, curves))):
        return None
    airs = [c for c in every if not headings.says(headings.bare(c.heading), *_NO_AIR)]
    ranks = {air: headings.outdoor_rank(air.heading) for air in airs}
    if is_named:
        preferred = [air for air in airs if air is every[0] or ranks[air] >= 0]
        return next(filter(_is_likely, [*preferred, every[0], *airs]), every[0])
    if len(every) == len(airs) == 1:
        _ask_unless_likely(clock, sorted(curves, key=lambda curve: curve is not every[0]))
        return every[0]
    best = max([0, *ranks.values()])
    found = [air for air in airs if ranks[air] == best and (best or is_temperature(air))]
    if len({headings.bare(column.heading) for column in found}) != 1:
        raise Unsettled("nothing says which of its columns is the outside air")
    return found[0]


def listing(columns: list[Column], order: str) -> str:
    """The columns with their first values, and all that it takes to choose among them."""
    sentences = [*dict.fromkeys(column.caution for column in columns if column.caution)]
    sentences.append(f"Its columns are {', '.join(map(_with_first_values, columns))}.")
    sentences.append(f"Choose by number or heading, with --columns {order}.")
    for clock in (column for column in columns if column.is_clock):
        try:
            timeline.seconds(clock)
        except NeedsUnit as need:
            options = " or ".join(f'"{clock.option(notation)}"' for notation in need.choices)
            sentences.append(f"In column {clock.number}, {need}, so write {options}.")
    return " ".join(sentences)


def _with_first_values(column: Column) -> str:
    firsts = [f"{value:.12g}" for value in column.known[:2]] or [*filter(None, column.cells)][:2]
    unit = f" in {column.first_unit}" if column.first_unit else ""
    return f"{column}{unit} ({' '.join([*firsts, '…'])})"
