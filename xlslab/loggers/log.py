"""A logger's file as times in seconds, and channels in °C or SI."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from xlslab.conduction import Array, Indices
from xlslab.loggers import NeedsUnit, Unsettled, choice, sensors, stamps, timeline
from xlslab.loggers.channels import AMBIENT, BODY, CURVE, OUTSIDE, Channel, live, read_channels
from xlslab.loggers.columns import Column
from xlslab.loggers.rows import read_rows
from xlslab.loggers.table import LogTable, read_table
from xlslab.loggers.weather import Weather, read_weather
from xlslab.problems import Problem

_MOST_LISTED = 8
_ORDERS = {BODY: "TIME,TEMPERATURE[,AMBIENT]", OUTSIDE: "TIME,AIR[,OTHERS]", CURVE: "TIME,CURVES"}


@dataclass
class Log:
    name: str
    times: Array = field(default_factory=lambda: np.zeros(0))
    channels: list[Channel] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """What was taken and what was left, in sentences."""
    outside: int | None = None
    """Of a wall's log, the channel that is the air's temperature."""
    weather: Weather | None = None
    """In place of all else, for a weather file."""


def read_log(
    path: Path, wanted: Sequence[str], *, temperatures: bool, needs_outside: bool = True
) -> Log:
    """`wanted` are headings or numbers, the time's first. Any that it lacks are chosen.

    With `temperatures`, the channels are a body's temperature and perhaps the ambient.
    """
    lead = BODY if temperatures else OUTSIDE if needs_outside else CURVE
    try:
        rows = read_rows(path)
        if not temperatures and not wanted and (weather := read_weather(rows)):
            return Log(path.name, remarks=weather.remarks, weather=weather)
        table = sensors.parted(stamps.assembled(read_table(rows)))
        try:
            log = _read(table, *_chosen(table, wanted, lead))
        except Unsettled as doubt:
            raise Problem(f"{doubt}. {choice.listing(table.columns, _ORDERS[lead])}") from None
    except Problem as problem:
        raise Problem(f"cannot load {path}: {problem}") from None
    return replace(log, name=path.name, remarks=[*rows.remarks, *log.remarks])


def _chosen(table: LogTable, wanted: Sequence[str], lead: str) -> tuple[Column, dict[Column, str]]:
    """The time's column, and each other one's role. `lead` is the role that comes first."""
    named = [*map(live, choice.named(table.columns, wanted))] if wanted else []
    columns = named if len(named) > 1 else list(map(live, table.columns))
    clock, *others = named or [choice.time(columns)]
    if faults := [column.fault for column in columns if column.fault]:
        raise Problem(faults[0])
    if lead == BODY:
        if len(others) > 2:
            raise Problem(f"--columns takes {_ORDERS[BODY]}")
        others = others or choice.temperatures(columns, table.texts, clock)
        return clock, dict(zip(others, (BODY, AMBIENT), strict=False))
    curves = others or choice.curves(columns, clock)
    outside = lead == OUTSIDE and choice.outside(clock, curves, is_named=bool(others))
    return clock, {curve: OUTSIDE if curve is outside else CURVE for curve in curves}


def _read(table: LogTable, clock: Column, roles: dict[Column, str]) -> Log:
    stamps.refuse_unread_parts(table.texts, clock)
    try:
        times, how = timeline.seconds(clock)
        channels = read_channels(table, roles)
    except NeedsUnit as need:
        raise _with_cures(need, clock, roles) from None
    order = list(roles.values())
    is_read = np.isfinite([channel.values for channel in channels[: 1 if BODY in order else None]])
    kept, on_rows = timeline.rows_in_order(table, clock, times, is_read)
    remarks = [f"Time: column {clock}, {how}.", *(channel.remark for channel in channels)]
    remarks += [*_on_columns(table.columns, [clock, *roles]), *on_rows]
    if AMBIENT in order:
        channels[1] = _on_every_row(channels[1], times, kept)
    origin = times[kept[0]] if clock.is_clock or times[kept[0]] > 1e9 else 0
    times = (times[kept] - float(origin)).round(4 if clock.is_clock else 6 if origin else 12)
    read = f"Read {kept.size:,} rows, from {times[0]:,.10g} to {times[-1]:,.10g} s"
    skipped = table.misshapen + table.lines.size - kept.size
    remarks.append(f"{read}; skipped {skipped:,} with no time or no reading.")
    channels = [replace(channel, values=channel.values[kept]) for channel in channels]
    return Log("", times, channels, remarks, order.index(OUTSIDE) if OUTSIDE in order else None)


def _with_cures(need: NeedsUnit, clock: Column, roles: dict[Column, str]) -> Problem:
    """Each cure is the whole option, so that it works as it stands."""
    chosen = [clock, *sorted(roles, key=lambda column: roles[column] != OUTSIDE)]
    asked = need.numbers or [clock.number]
    cures = (",".join(c.option(u * (c.number in asked)) for c in chosen) for u in need.choices)
    options = " or ".join(f'--columns "{cure}"' for cure in cures)
    return Problem(f"{need}; say what it is in with {options}")


def _on_columns(columns: list[Column], taken: list[Column]) -> list[str]:
    numbers = {number for column in taken for number in column.numbers}
    remarks = [*dict.fromkeys(column.caution for column in taken if column.caution)]
    if left := [str(c) for c in columns if c.number not in numbers and not c.is_clock]:
        more = " and more" if len(left) > _MOST_LISTED else ""
        remarks.append(f"Not taken: column {', '.join(left[:_MOST_LISTED])}{more}.")
    return remarks


def _on_every_row(ambient: Channel, times: Array, kept: Indices) -> Channel:
    """Interpolate an ambient that is read on other rows than the body, or it would be lost."""
    (own,) = np.isfinite(times + ambient.values).nonzero()
    if not own.size or (2 * np.isin(own, kept).sum() >= own.size and 2 * own.size > kept.size):
        return ambient
    own = own[np.argsort(times[own], kind="stable")]
    values = np.interp(times, times[own], ambient.values[own], np.nan, np.nan)
    return replace(ambient, values=values)
