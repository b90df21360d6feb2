"""A file whose sensors each have their own rows, given a column for each sensor."""

from dataclasses import replace
from itertools import product

import numpy as np
from numpy.typing import NDArray

from xlslab.loggers import headings
from xlslab.loggers.channels import could_be_temperature, is_temperature, live
from xlslab.loggers.columns import Column
from xlslab.loggers.table import LogTable

_MOST_SENSORS = 32
_ZIGZAG = 2  # times the bends of each label's own readings; noise alone gives about 1
_IN_TURN = 0.9  # of the rows, as a sensor may miss its turn


def parted(table: LogTable) -> LogTable:
    """Number the new columns on from the file's last. The old ones can still be named."""
    is_time = not table.columns[0].heading and bool((np.diff(table.columns[0].known) >= 0).all())
    readings = [column for column in table.columns[is_time:] if column.is_reading]
    key = next((c for c in [*table.texts, *readings] if _names_sensors(c, readings)), None)
    if key is None:
        return table
    last = max(max(column.numbers) for column in [*table.texts, *table.columns])
    pairs = product((c for c in readings if c is not key), dict.fromkeys(filter(None, key.cells)))
    own = [_of_one(column, key, label, n) for n, (column, label) in enumerate(pairs, last + 1)]
    caution = f"By column {key}, the file mixes several sensors; each is apart, from {last + 1} on."
    return replace(table, columns=[replace(c, caution=caution) for c in table.columns] + own)


def _names_sensors(key: Column, readings: list[Column]) -> bool:
    """By its heading, its turns or a zigzag. Numbers need two of these, as they may be readings."""
    is_measured = key.first_unit or is_temperature(key) or (key.known % 1).any()
    most = 0 if key.values.size and is_measured else min(_MOST_SENSORS, len(key.cells) / 3)
    if not 1 < len({*key.cells} - {"", key.heading}) <= most:
        return False
    labels, others = np.array(key.cells), [column for column in readings if column is not key]
    signs = headings.says(key.heading, "sensor") + _take_turns(labels)
    lacking = 1 + bool(key.values.size) - (0 if headings.says(key.heading, "flag") else signs)
    return lacking <= 0 or (lacking == 1 and _zigzag(labels, others))


def _take_turns(labels: NDArray[np.str_]) -> bool:
    """Whether each label is nearly always followed by the same other one."""
    _, counts = np.unique(np.char.add(labels[:-1], labels[1:]), return_counts=True)
    regular = np.sort(counts)[-len(set(labels)) :].sum() >= _IN_TURN * counts.sum()
    return bool(regular and (labels[:-1] != labels[1:]).mean() >= _IN_TURN)


def _zigzag(labels: NDArray[np.str_], readings: list[Column]) -> bool:
    """Whether any temperature is far smoother label by label than as one series."""
    said = list(filter(is_temperature, readings))
    for column in map(live, said or filter(could_be_temperature, readings)):
        own, values = labels[np.isfinite(column.values)], column.known
        bends = np.concatenate([[], *(np.diff(values[own == label], 2) for label in set(own))])
        varies = len({*values}) > 2 * len({*own})  # unlike a code that goes with its label
        if varies and abs(np.diff(values, 2)).mean() > _ZIGZAG * abs(bends).mean():
            return True
    return False


def _of_one(column: Column, key: Column, label: str, number: int) -> Column:
    is_its = [own == label for own in key.cells]
    units = [u if its else None for u, its in zip(column.row_units or (), is_its, strict=False)]
    name = f"sensor {label}" if label.isdecimal() and not column.heading else label
    return replace(
        column,
        number=number,
        heading=f"{name} {column.heading}".strip(),
        cells=[cell * its for cell, its in zip(column.cells, is_its, strict=True)],
        unit=column.unit or (None if units else headings.unit_in(label)),
        values=np.where(is_its, column.values, np.nan),
        row_units=units or None,
    )
