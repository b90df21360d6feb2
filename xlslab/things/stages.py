"""The `surroundings` argument: h, words or a table of stages, each with its temperature."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

from xlslab.calling import kinds
from xlslab.calling.errors import Cause, Fault, show
from xlslab.calling.numerals import AmbiguousNumeral
from xlslab.calling.quantities import split_quantity
from xlslab.calling.reading import Kind, Range, as_cells, as_error, is_blank, is_range, quoted
from xlslab.calling.spelling import did_you_mean
from xlslab.calling.tables import Packed, Table, converted, has_headings
from xlslab.describing.curves import read_number
from xlslab.describing.surroundings import Description
from xlslab.describing.surroundings_words import describe
from xlslab.describing.targets import split_direction
from xlslab.properties import units

MOST_STAGES = 100

_TEMPERATURE = Kind("", kinds.CELSIUS, dimension="temperature")
STAGE_CELLS = {
    "Tinf": _TEMPERATURE,
    "for": Kind("", Range("0 or more", 0, 1e12), dimension="time"),
    "until": _TEMPERATURE,
    "power": Kind("", Range("between -1e12 and 1e12", -1e12, 1e12), dimension="power"),
}
_HEADINGS = {key.casefold(): key for key in ("surroundings", *STAGE_CELLS, "name")}
_FORM = '"oven at 180 °C", "still air" or a number for h'
_TABLE = "the headings surroundings and Tinf, and any of for, until and power"


@dataclass(frozen=True)
class StageRow:
    around: float | Description
    """h in W/m²K, or the words."""
    cells: dict[str, float]
    """The other cells that are not blank, in SI."""
    direction: int = 0
    suffix: str = ""
    """What names the stage in a message, if there are several."""

    @property
    def words(self) -> Description | None:
        return self.around if isinstance(self.around, Description) else None


@dataclass(frozen=True)
class Stages:
    rows: tuple[StageRow, ...]
    repeats: bool = False

    def with_cell(self, index: int, key: str, value: float) -> "Stages":
        """Give the stages with another value for one's cell, its "h", or a number in its words."""
        rows = list(self.rows)
        rows[index] = _changed(rows[index], key, float(value))
        return replace(self, rows=tuple(rows))


def is_stage_table(given: object) -> bool:
    """Tell a table of stages, even one that lacks its headings, from a range of surroundings."""
    if has_headings(given, _HEADINGS):
        return True
    cells = as_cells("surroundings", given) if is_range(given) else None
    if cells is None or not cells.size or not 1 < cells.shape[-1] < len(_HEADINGS):
        return False
    first = cells.reshape(-1, cells.shape[-1])[0].tolist()
    return len({_is_number(cell) for cell in first if not is_blank(cell)}) > 1


def read_stages(cell: object) -> Stages:
    if isinstance(cell, Stages):
        return cell
    if not isinstance(cell, Packed):
        return Stages((_read_around(cell, "", None),))
    headings, table = Table.read("surroundings", cell.table).split_headings()
    columns = _columns(headings, table)
    texts = table.cells[:, columns["surroundings"]].tolist()
    repeats = [str(text).strip().casefold() == "repeat" for text in texts]
    if any(repeats[:-1]) or (any(repeats) and table.is_filled[-1].sum() > 1):
        raise Fault(Cause.UNUSABLE, '"repeat" must stand alone in the last row of surroundings')
    if not 0 < (count := len(texts) - any(repeats)) <= MOST_STAGES:
        reason = f"surroundings must have from 1 to {MOST_STAGES} stages, got {count}"
        raise Fault(Cause.OUT_OF_RANGE, reason)
    rows = tuple(_row(table, index, columns, headings, count) for index in range(count))
    for number, row in enumerate(rows[: len(texts) - 1], 1):
        if not row.cells.keys() & {"for", "until"}:
            reason = (
                f"stage {number} never ends, so nothing can follow it; give it a for or an until"
            )
            raise Fault(Cause.UNUSABLE, reason)
    return Stages(rows, any(repeats))


def with_temperatures(stages: Stages, Tinf: float) -> Stages:
    """Give each stage its Tinf: from its cell or its words, the argument, or the usual one.

    Among several stages the argument serves those that have no other, or else the first.
    """
    own = [_own_temperature(row) for row in stages.rows]
    usual = [row.words.usual_Tinf if row.words else None for row in stages.rows]
    takers = [n for n in range(len(own)) if own[n] is None and usual[n] is None] or [0]
    rows = []
    for number, row in enumerate(stages.rows):
        T, is_taker = own[number], number in takers and not math.isnan(Tinf)
        rounding = row.words.rounding if row.words and "Tinf" not in row.cells else 1e-6
        if is_taker and T is not None and abs(T - Tinf) > rounding:
            reason = f"Tinf is {show(Tinf)} °C, but surroundings{row.suffix} has {show(T)} °C"
            raise Fault(Cause.UNUSABLE, f"{reason}; leave one of them out")
        T = Tinf if is_taker else T
        if (found := usual[number] if T is None else T) is None:
            what = quoted(row.words.text) if row.words else "a number for h"
            reason = f"Tinf{row.suffix} is blank, and {what} has no usual temperature"
            raise Fault(Cause.UNUSABLE, reason)
        rows.append(replace(row, cells=row.cells | {"Tinf": found}))
    return replace(stages, rows=tuple(rows))


def _changed(row: StageRow, key: str, value: float) -> StageRow:
    if key == "h":
        return replace(row, around=value)
    if row.words and key not in STAGE_CELLS:
        return replace(row, around=row.words.with_number(key, value))
    if row.words and key == "Tinf":  # it takes the place of any in the words too
        row = replace(row, around=row.words.with_number("temperature", None))
    return replace(row, cells=row.cells | {key: value})


def _own_temperature(row: StageRow) -> float | None:
    given = row.cells.get("Tinf")
    return row.words.agreed_Tinf(given, f"Tinf{row.suffix}") if row.words else given


def _columns(headings: list[str], table: Table) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, heading in enumerate(headings):
        name = units.split_heading(heading)[0].casefold()
        if not heading and not table.is_filled[:, column].any():
            continue
        if (key := _HEADINGS.get("surroundings" if name == "h" else name)) in (None, *columns):
            problem = "is there twice" if key else "is not known"
            hint = did_you_mean(name, _HEADINGS.values(), quote='"') if not key else ""
            reason = f"the heading {quoted(heading)} of surroundings {problem}"
            raise Fault(Cause.UNUSABLE, reason + (hint or f"; stages have {_TABLE}"))
        columns[str(key)] = column
    if "surroundings" not in columns:
        raise Fault(Cause.UNUSABLE, f"surroundings is a table, which needs {_TABLE}")
    return columns


def _row(
    table: Table, index: int, columns: dict[str, int], headings: list[str], count: int
) -> StageRow:
    suffix, cells, direction = f" of stage {index + 1}" if count > 1 else "", {}, 0
    for key, kind in STAGE_CELLS.items():
        if key in columns and table.is_filled[index, column := columns[key]]:
            cell = table.cells[index, column]
            if key == "until":
                direction, cell = split_direction(cell)
            unit = table.unit(headings[column], column, kind)
            cells[key] = read_number(key + suffix, kind, cell, unit)
    column = columns["surroundings"]
    unit = table.unit(headings[column], column, kinds.CONVECTION)
    row = _read_around(table.cells[index, column], suffix, unit)
    return replace(row, cells=cells, direction=direction)


def _read_around(cell: object, suffix: str, unit: units.Unit | None) -> StageRow:
    where = f"surroundings{suffix}"
    if is_blank(cell):
        raise Fault(Cause.UNUSABLE, f"{where} is blank; write it like {_FORM}")
    if as_error(cell) or _is_number(cell):
        h = read_number(where, replace(kinds.CONVECTION, words_hint=""), cell, unit)
        return StageRow(h, {}, suffix=suffix)
    words = describe(str(cell), where)
    if "h" in words.numbers:
        return StageRow(converted(words.numbers["h"], unit) * words.scale, {}, suffix=suffix)
    return StageRow(words, {}, suffix=suffix)


def _is_number(cell: object) -> bool:
    if not isinstance(cell, str):
        return True
    with suppress(AmbiguousNumeral):
        quantity = split_quantity(cell)
        return bool(quantity and (not quantity[1] or units.find(quantity[1], "convection")))
    return True
