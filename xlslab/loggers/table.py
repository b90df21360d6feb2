"""Finding the readings among a file's rows, and each column's heading and unit."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from xlslab.conduction import Indices
from xlslab.loggers import clocks, headings
from xlslab.loggers.columns import Column, is_number, is_value, read_values, share_units
from xlslab.loggers.formats import Cells
from xlslab.loggers.rows import Rows, check_length
from xlslab.problems import Problem

_LABELLED = re.compile(r"([^\d:=]+)[:=] *(-?[\d.,]+)")
_MOST_HEADING_ROWS, _MOST_FOOTER_ROWS = 4, 20
_LEAST_FILLED = 0.05  # of a column's rows, for it to help in finding the readings


@dataclass(frozen=True)
class LogTable:
    columns: list[Column]
    """Those that hold numbers or clocks."""
    texts: list[Column]
    lines: Indices
    """Each row's number in the file."""
    misshapen: int
    """How many other lines look like readings, or lie among them."""
    other_text: str
    """The lines above the headings, and the last of those that hold no number."""


def read_table(rows: Rows) -> LogTable:
    lines = {n: row for n, row in enumerate(_with_plain_clocks(rows.cells), 1) if row}
    cells = list(lines.values())
    valued = _valued_columns(cells[len(cells) // 2 :])
    first, width = _first_reading(cells, valued), valued[-1] + 1
    titled, above = _titled(cells[:first], width, cells[first], rows.delimiter)
    kept = _well_formed(dict([*lines.items()][first:]), max(len(titled), width))
    check_length(len(kept), spare=0)
    columns, texts = _as_columns(titled, list(kept.values()), rows.delimiter)
    notes = [row for row in cells[first:] if not any(map(is_number, row))]
    cut = [] if max(lines) in kept else cells[-1:]
    other_text = "\n".join(map(" ".join, [*above, *notes[-_MOST_FOOTER_ROWS:], *cut]))
    garbled = sum(len(_values(row, valued)) == len(valued) for row in cells[:first])
    misshapen = garbled + len(cells) - first - len(kept)
    if 0 < len(titled) < width:
        _doubt_headings(columns, f"{len(titled)} headings for {width} cells a row", rows.delimiter)
    return LogTable(columns, texts, np.array(list(kept)), misshapen, other_text)


def _with_plain_clocks(rows: Cells) -> Cells:
    if all(_respelt(cell) == cell for row in rows[:: 1 + len(rows) // 50] for cell in row):
        return rows
    return [list(map(_respelt, row)) for row in rows]


def _respelt(cell: str) -> str:
    """A moment gets its plain form, and "Fahrenheit: 70.5" becomes "70.5 °F"."""
    match = _LABELLED.fullmatch(cell)
    scale = match and headings.unit_in(match[1].strip())
    return f"{match[2]} {scale}" if match and scale else clocks.respelt(cell)


def _valued_columns(rows: Cells) -> list[int]:
    """Sample in runs of rows, as a sensor may be read on every other one."""
    runs = range(0, len(rows), max(len(rows) // 20, 25))
    sample = [row for start in runs for row in rows[start : start + 25]]
    counts = Counter(n for row in sample for n, cell in enumerate(row) if is_value(cell))
    return sorted(n for n, count in counts.items() if count > _LEAST_FILLED * len(sample))


def _values(row: list[str], places: list[int]) -> dict[int, bool]:
    """The places that hold a value, and whether each is a number or a clock."""
    return {n: is_number(row[n]) for n in places if n < len(row) and is_value(row[n])}


def _first_reading(rows: Cells, valued: list[int]) -> int:
    first = _first_run(rows, valued)
    leading = next(n for n in valued if any(_values(row, [n]) for row in rows[first + 1 :]))
    first += not _values(rows[first], [leading])  # headings can be numbers, but not the first one
    for n in reversed(range(first)):
        is_next = n + 1 == first and _is_dropout(rows[n], leading, valued[-1])
        if is_next or _is_parted_by_notes(rows, n, first, valued):
            first = n
    return first


def _first_run(rows: Cells, valued: list[int]) -> int:
    """The first of three rows running with values under most columns."""
    counts, least = [len(_values(row, valued)) for row in rows[:2000]], min(len(valued), 2)
    # Where columns are read at different rates, few rows are full.
    for enough in (max(len(valued) / 2, least), least):
        for n in range(len(counts) - 1):
            if min(counts[n : n + 3]) >= enough > 0:
                return n
    raise Problem("it holds no columns of readings; save them as a table, one row for each time")


def _is_dropout(row: list[str], leading: int, last: int) -> bool:
    is_word = leading < len(row) and re.fullmatch(r"(?i)nan|open|#?n/?a|-*", row[leading])
    return bool(_values(row, [leading]) or (is_word and _values(row, [last])))


def _is_parted_by_notes(rows: Cells, n: int, first: int, valued: list[int]) -> bool:
    """Whether row `n` is a reading too, with only a logger's messages between it and `first`."""
    if _values(rows[n], valued) != _values(rows[first], valued):
        return False
    above, width = rows[max(n - _MOST_HEADING_ROWS, 0) : n], valued[-1] + 1
    between = [row for row in rows[n + 1 : first] if row not in above]
    return _as_headings(between, width) < max(_as_headings(above, width), 1)


def _as_headings(rows: Cells, width: int) -> int:
    """Score the likeliest row: a point each for a time, a temperature and a cell a column."""
    signs = headings.is_time, lambda cell: headings.is_temperature(cell) or headings.scales_in(cell)
    wide = [row for row in rows if len(row) >= width]
    return max([0, *(sum(any(map(s, row)) for s in signs) + (len(row) == width) for row in wide)])


def _titled(above: Cells, width: int, row: list[str], delimiter: str) -> tuple[list[Column], Cells]:
    """An empty column for each heading, and the lines before those. `row` is the first reading."""
    if not above:
        return [], above
    names, *below = above[(place := _heading_row(above, width)) :]
    # pandas and R give their index no heading. A clock shows whether the others have moved along.
    is_timed = headings.is_time(names[0]) or headings.part(names[0]) == "date"
    if len(names) == width - 1 and any(map(clocks.is_moment, row[is_timed : is_timed + 1])):
        names = ["", *names]
    are_headings = any(headings.is_time(name) or headings.is_temperature(name) for name in names)
    if len(names) < width and not (are_headings and (len(names) > 1 or delimiter == ",")):
        names, place = [""] * width, place + 1
    stacks = list(zip_longest(names, *below, fillvalue=""))[: len(names)]
    return [_title(n, *stack) for n, stack in enumerate(stacks, 1)], above[:place]


def _heading_row(above: Cells, width: int) -> int:
    near = range(len(above))[: -_MOST_HEADING_ROWS - 1 : -1]
    worded = [n for n in near if not all(map(_qualifies, above[n]))]
    wide = [n for n in worded if len(above[n]) >= width]
    wide = [n for n in wide if not (n - 1 in wide and _is_row_of_units(above[n]))]
    timed = [n for n in wide if any(map(headings.is_time, above[n])) and not is_value(above[n][-1])]
    return [*timed, *wide, *worded, *near][0]


def _qualifies(cell: str) -> bool:
    """Whether it belongs under a heading."""
    return not cell.strip("-=*()[] ") or headings.is_statistic(cell) or bool(headings.symbol(cell))


def _is_row_of_units(row: list[str]) -> bool:
    """Some of them may be unknown."""
    return sum(bool(headings.symbol(cell)) for cell in row) >= max(len(row) / 3, 2)


def _title(number: int, name: str, *under: str) -> Column:
    name = " ".join(name.removeprefix("#").split())
    cells = [cell for cell in under if headings.is_time(name) or not headings.is_statistic(cell)]
    found = [headings.unit_in(name), *(headings.symbol(c) or headings.unit_in(c) for c in cells)]
    return Column(number, name, [], " or ".join(dict.fromkeys(filter(None, found))) or None)


def _well_formed(lines: dict[int, list[str]], width: int) -> dict[int, list[str]]:
    """A row that is too wide has split a cell, and a short last one was cut off."""
    width = max(width, Counter(map(len, lines.values())).most_common(1)[0][0])
    kept = {n: row[:width] for n, row in lines.items() if not row[width:] or not is_value(row[-1])}
    *others, last = [*kept.values()][-_MOST_FOOTER_ROWS:]
    if len(last) < min((len(row) for row in others if sum(map(is_value, row)) > 1), default=0):
        kept.popitem()
    return kept


def _as_columns(titled: list[Column], rows: Cells, delimiter: str) -> tuple[list[Column], ...]:
    """The columns that hold values, and those that hold only text."""
    every = titled + [Column(n + 1, "", []) for n in range(len(titled), max(map(len, rows)))]
    for n, column in enumerate(every):
        column.cells = [row[n] if n < len(row) else "" for row in rows]
    columns = [column for column in every if any(map(is_value, set(column.cells)))]
    texts = [column for column in every if column not in columns]
    read_values(columns, delimiter)
    share_units(columns, texts)
    return columns, texts


def _doubt_headings(columns: list[Column], counts: str, delimiter: str) -> None:
    if delimiter == "," and not any((column.known % 1).any() for column in columns):
        cure = "decimal commas need semicolons between the cells; or give each column a heading"
        raise Problem(f"it has {counts}; {cure}")
    for column in columns:
        column.caution = f"The file has {counts}, so a heading may be over the wrong column."
