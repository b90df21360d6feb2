"""Particular programs' layouts, rewritten as plain tables."""

import json
import re

from xlslab.loggers import clocks
from xlslab.loggers.columns import is_value
from xlslab.problems import Problem
from xlslab.properties.tables import table

Cells = list[list[str]]

_EPW = {int(row["epw_field"]): row for row in table("weather")}
_EPW_HEADER, _EPW_CLOCK = 8, ("Year", "Month", "Day", "Hour", "Minute")
_LABVIEW_END = "***End_of_Header***"
_STAMPED = re.compile(
    r"\[?(.*?\d:\d\d(?:[:.]\d+)*(?: [AP]M)?|\d+\.?\d*)\]?:?(?: +->)? +(?![AP]M$)(\S.*)"
)
_READING = re.compile(r"[-+]?\d+(?:[.,]\d+)? ?\D*")


def has_stamps(cells: Cells, delimiter: str) -> bool:
    """A serial monitor, such as Arduino's, puts a time and a space before each line."""
    sample = [_STAMPED.fullmatch(row[0]) for row in cells[:: 1 + len(cells) // 50] if row]
    found = [m for m in sample if m and is_value(m[1]) and _READING.fullmatch(m[2])]
    is_zone = len({m[2] for m in found}) <= 2 and all(clocks.is_moment(m[0]) for m in found)
    is_grouped = delimiter != "," and all(re.match(r"\d{1,3} \d{3}\b", m[0]) for m in found)
    return 2 * len(found) > len(sample) and not (is_zone or is_grouped)


def with_stamp_apart(row: list[str]) -> list[str]:
    """A line with no reading loses its stamp, so that it can be the headings."""
    if not (match := row and _STAMPED.fullmatch(row[0])):
        return row
    return [match[1] * any(map(_READING.fullmatch, (match[2], *row[1:]))), match[2], *row[1:]]


def from_labview(cells: Cells) -> tuple[Cells, list[str]]:
    """Make each line of a header one text, and fill an empty X column; and remark on that."""
    if not any(row[:1] == [_LABVIEW_END] for row in cells[:100]):
        return cells, []
    header: dict[str, set[str]] = {}
    rows, count, remarks = [], 0, []
    for row, after in zip(cells, [*cells[1:], []], strict=True):  # readings follow the headings
        if all(line and re.match("[A-Za-z*]", line[0]) for line in (row, after)):
            header[row[0]], count, row = {*row[1:]} - {""}, 0, [" ".join(row)]
        elif row[1:] and not row[0] and (time := _labview_time(header, count)):
            count, row = count + 1, [time, *row[1:]]
            remarks = ["Its times follow from Delta_X. LabVIEW writes 1 there if it has no step."]
        rows.append(row)
    return rows, remarks


def _labview_time(header: dict[str, set[str]], count: int) -> str:
    """Blank unless the header gives one step in time for every channel."""
    try:
        (step,), (start,) = header["Delta_X"], header.get("X0", {"0"})
        time = f"{float(start.replace(',', '.')) + count * float(step.replace(',', '.')):.14g}"
    except (KeyError, ValueError):
        return ""
    is_time = header.get("X_Dimension", set()) <= {"Time"}
    return time.replace(".", "," if "," in step else ".") if is_time else ""


def with_headings(cells: Cells) -> Cells:
    """Give a weather file a row of headings, with its place in the lines above."""
    first, second = (*cells[:2], [], [])[:2]
    if first[:1] == ["LOCATION"] and len(first) >= 9:
        return [*_place(*first[6:9]), *_from_epw(cells[_EPW_HEADER:])]
    if len(first) >= 7 and second[:1] == ["Date (MM/DD/YYYY)"]:  # TMY3
        return [*_place(first[4], first[5], first[3]), *cells[1:]]
    told = dict(zip(first, second, strict=False))
    if {"Latitude", "Longitude", "Time Zone"} <= told.keys():  # NSRDB
        return [*_place(told["Latitude"], told["Longitude"], told["Time Zone"]), *cells[2:]]
    return cells


def from_json(text: str) -> Cells:
    """As PVGIS writes it."""
    try:
        document = json.loads(text)
        place, outputs = document["inputs"]["location"], document["outputs"]
        hours = outputs.get("tmy_hourly") or outputs["hourly"]
        rows = [[str(hour[key]) for key in hours[0]] for hour in hours]
        return [*_place(place["latitude"], place["longitude"], 0), list(hours[0]), *rows]
    except (ValueError, LookupError, TypeError, AttributeError):
        raise Problem("it is JSON, but not hourly data from PVGIS; save it as CSV") from None


def _place(latitude: object, longitude: object, zone: object) -> Cells:
    return [[f"Latitude: {latitude}"], [f"Longitude: {longitude}"], [f"Time zone: {zone}"]]


def _from_epw(records: Cells) -> Cells:
    """Hour 1 ends at 01:00. Where there are several rows an hour, the minutes end within it."""
    records = [record for record in records if len(record) > max(_EPW)]
    has_minutes = len({record[4] for record in records}) > 1
    each_hour = sum(record[:4] == records[0][:4] for record in records[:60])
    rows = [[*_EPW_CLOCK, *(field["epw_heading"] for field in _EPW.values())]]
    for n, record in enumerate(records):
        spread = str(60 * (n % each_hour + 1) // each_hour)
        hour, minute = record[3], record[4] if has_minutes else spread
        if hour.isdecimal() and minute not in ("0", "60"):
            hour = str(int(hour) - 1)
        values = (re.sub(f"^{row['epw_missing']}.*", "NaN", record[n]) for n, row in _EPW.items())
        rows.append([*record[:3], hour, "0" if minute == "60" else minute, *values])
    return rows
