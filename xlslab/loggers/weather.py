"""A weather file as the air, the sun, the sky and the wind at each of its times."""

import datetime
import re
from dataclasses import dataclass

import numpy as np

from xlslab.conduction import Array
from xlslab.conduction.exchange import STEFAN_BOLTZMANN, ZERO_CELSIUS
from xlslab.loggers import choice, clocks, headings, stamps
from xlslab.loggers.channels import live
from xlslab.loggers.columns import Column
from xlslab.loggers.rows import Rows
from xlslab.loggers.table import read_table
from xlslab.problems import Problem
from xlslab.properties import sky, units
from xlslab.properties.tables import table

_QUANTITIES = {row["quantity"]: row for row in table("weather")}
_HEADINGS = {key: re.compile(row["headings"]) for key, row in _QUANTITIES.items()}
_NEEDED = {"air", "GHI", "DNI", "DHI"}
_HEADER_ROWS = 60
_LONGEST_GAP = 1  # days, that are bridged by a straight line
_USUAL_WIND = 4.0  # ISO 6946's
_SKY_BELOW_AIR = 11  # K, as in ISO 13790 for temperate places; from memory


@dataclass(frozen=True)
class Weather:
    start: datetime.datetime
    """The first row's time, on the file's clock."""
    times: Array
    """Seconds from then."""
    air: Array
    sky: Array
    wind: Array
    sun_delay: float
    """How many seconds after each row's time its sunshine applies."""
    beam: Array
    """DNI, as three columns: its parts towards the east, the north and the zenith."""
    diffuse: Array
    horizontal: Array
    remarks: list[str]


def read_weather(rows: Rows) -> Weather | None:
    """Nothing, unless the file gives its place, the air's temperature and the sun's three parts."""
    found = (n for n, row in enumerate(rows.cells[:_HEADER_ROWS]) if {*map(_key, row)} >= _NEEDED)
    if (top := next(found, None)) is None or not (place := _place(rows.cells[:top])):
        return None
    tests = _key, headings.is_time, headings.part
    wanted = [n for n, name in enumerate(rows.cells[top]) if any(test(name) for test in tests)]
    narrow = [[row[n] for n in wanted if n < len(row)] for row in rows.cells[top:]]
    return _weather(stamps.assembled(read_table(Rows(narrow, rows.delimiter))).columns, *place)


def _series(columns: list[Column]) -> tuple[Array, dict[str, Array], list[str]]:
    """The times, each quantity at those times in °C or SI, and remarks."""
    clock = choice.time(columns)
    times = clocks.seconds(clock.cells, f"{clock.heading} m/d/y")
    datetimes = _without_a_missing_leap_day(times[np.isfinite(times)])
    steps = np.diff(datetimes)
    if not (steps.size and 0 < steps.min() <= steps.max() <= 2 * clocks.DAY):
        raise Problem("its times do not run on evenly; keep one unbroken period, in order")
    remarks: list[str] = []
    values: dict[str, Array] = {}
    for column in columns:
        if (key := _key(column.heading)) and key not in values and not column.is_clock:
            unit = units.find(column.unit or "", _QUANTITIES[key]["dimension"]) or units.Unit("", 1)
            numbers = unit.to_si(live(column).values[np.isfinite(times)])
            if (mended := _mended(key, datetimes, numbers, remarks)) is not None:
                values[key] = mended
    if missing := sorted(_NEEDED - values.keys()):
        cure = "use another file, or choose its columns with --columns"
        raise Problem(f"its {missing[0]} is missing for over {_LONGEST_GAP} day; {cure}")
    return datetimes, values, remarks


def _weather(columns: list[Column], latitude: float, longitude: float, zone: float) -> Weather:
    datetimes, values, remarks = _series(columns)
    GHI, DNI, DHI = (np.maximum(values[key], 0) for key in ("GHI", "DNI", "DHI"))
    path = sky.SunsPath(latitude, longitude, datetimes - zone * clocks.HOUR)
    closing = path.delay_that_closes(GHI, DNI, DHI)
    delay = sky.USUAL_DELAY if closing is None else closing
    if abs(delay) > sky.LONGEST_DELAY:
        raise Problem("its sunshine is hours away from the sun; check its longitude and time zone")
    if "wind" not in values:
        remarks.append(f"The file has no wind, so it is taken as {_USUAL_WIND:g} m/s.")
    start = datetime.datetime.min + datetime.timedelta(-1, round(datetimes[0]))
    when = f"{abs(delay) / 60:.0f} min {'after' if delay > 0 else 'before'}" if delay else "at"
    fits = "could not be checked, and is taken at" if closing is None else "fits"
    summary = (
        f"Read {datetimes.size:,} rows of weather at {latitude:g}° N, {longitude:g}° E, from "
        f"{start.day} {start:%b %H:%M}. Its sunshine {fits} the sun's place {when} each row's time."
    )
    air, wind = values["air"], values.get("wind", np.full_like(GHI, _USUAL_WIND))
    times, beam = datetimes - datetimes[0], DNI[:, None] * path.directions(delay)
    remarks.insert(0, summary)
    return Weather(start, times, air, _sky(values, remarks), wind, delay, beam, DHI, GHI, remarks)


def _without_a_missing_leap_day(datetimes: Array) -> Array:
    """A leap year whose file leaves out 29 February is read as the common year before it."""
    for n in (np.diff(datetimes) > clocks.DAY).nonzero()[0].tolist():
        day = datetime.date.fromordinal(int(datetimes[n + 1] // clocks.DAY) - 1)
        if (day.month, day.day) == (2, 29):
            return datetimes - clocks.DAY * (365 + (datetimes > datetimes[n]))
    return datetimes


def _sky(values: dict[str, Array], remarks: list[str]) -> Array:
    if "infrared" in values:
        return (values["infrared"] / STEFAN_BOLTZMANN) ** 0.25 - ZERO_CELSIUS
    if "dew" not in values:
        remarks.append(f"The file has no sky, so that is {_SKY_BELOW_AIR} K below the air.")
        return values["air"] - _SKY_BELOW_AIR
    cloud = "and the cloud" if "cloud" in values else "as if it were clear"
    remarks.append(f"The sky's temperature is worked out from the dew point, {cloud}.")
    return sky.temperature(values["air"], values["dew"], values.get("cloud", np.zeros(1)))


def _mended(key: str, datetimes: Array, values: Array, remarks: list[str]) -> Array | None:
    low, high = float(_QUANTITIES[key]["least"]), float(_QUANTITIES[key]["most"])
    is_known = (values >= low) & (values <= high)
    gaps = np.diff([datetimes[0], *datetimes[is_known], datetimes[-1]])
    if not is_known.any() or gaps.max() > max(_LONGEST_GAP * clocks.DAY, np.diff(datetimes).max()):
        return None
    if count := int((~is_known).sum()):
        remarks.append(f"{count:,} missing values of {key} were filled in.")
    return np.interp(datetimes, datetimes[is_known], values[is_known])


def _key(heading: str) -> str:
    names = heading.casefold(), headings.bare(heading).casefold().strip(" )")
    return next((key for key, form in _HEADINGS.items() if any(map(form.fullmatch, names))), "")


def _place(header: list[list[str]]) -> tuple[float, ...] | None:
    """Latitude, longitude and the clock's hours from UTC, which are 0 unless stated."""
    text = "\n".join(" ".join(row) for row in header)
    found = [
        re.search(rf"(?im)^{name}[^:\n]*: *(?:UTC|GMT)?([-+]?\d*\.?\d+)", text)
        for name in ("latitude", "longitude", "time zone")
    ]
    if not (found[0] and found[1]):
        return None
    if not found[2] and (zone := re.search(r"(?im)^time zone[^:\n]*: *(?!UTC|GMT)(\S+)", text)):
        raise Problem(f"its time zone, {zone[1]}, is not known; write it as hours from UTC")
    return tuple(float(match[1]) if match else 0.0 for match in found)
