"""One set of readings, saved in the ways that loggers and spreadsheets save them."""

import datetime
import re

import numpy as np
import openpyxl
import pytest

from xlslab.loggers.log import read_log
from xlslab.problems import Problem

TIMES = [0, 10, 20, 35, 40, 50, 60, 70]
CELSIUS = [80.125, 60.5, 45.25, 30.75, 28.5, 24.125, 22.5, 21.25]
NEAR_MIDNIGHT = datetime.datetime(2021, 11, 25, 23, 59, 26)
LABVIEW = (
    "LabVIEW Measurement\t\nWriter_Version\t2\nDate\t2019/02/12\nTime\t10:11:12.5\n"
    "***End_of_Header***\t\n\t\nChannels\t1\t\nSamples\t8\t\nY_Unit_Label\tDeg F\t\nX0\t0.0\t\n"
    "Delta_X\t0.02\t\n***End_of_Header***\t\t\nX_Value\tTemperature\tComment\n"
)


def rows(pattern, start=NEAR_MIDNIGHT):
    return "".join(
        pattern.format(
            n=n, t=t, C=C, F=C * 1.8 + 32, K=C + 273.15, ms=1000 * t, epoch=1.6e9 + t,
            at=start + datetime.timedelta(seconds=t),
        ) + "\n"
        for n, (t, C) in enumerate(zip(TIMES, CELSIUS, strict=True))
    )  # fmt: skip


def load(tmp_path, content, columns="", **options):
    path = tmp_path / "log.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_log(path, columns.split(",") if columns else [], **{"temperatures": True} | options)


CLEAN = "time (s),T (°C)\n" + rows("{t},{C}")
SAME = {
    "clean": CLEAN,
    "no headings": rows("{t},{C}"),
    "tabs, CRLF, blank last line": (CLEAN.replace(",", "\t") + "\n").replace("\n", "\r\n"),
    "space-tab-space": CLEAN.replace(",", " \t "),
    "spaces": "Time (s) Temp (F)\n" + rows("{t} {F}"),
    "aligned": "# Elapsed time   Probe temp\n" + rows("{t:9}  {C:9}"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-le"),
    "Windows-1252": ("Zeit [s];Temp [°F]\n" + rows("{t};{F:.3f}").replace(".", ",")).encode(
        "cp1252"
    ),
    "Mac Roman": ("time,Temp (°F)\r" + rows("{t},{F}").replace("\n", "\r")).encode("mac_roman"),
    "Shift JIS": ("time,測定した温度 (°F)\n" + rows("{t},{F}")).encode("cp932"),
    "quoted decimal commas": "time,T\n" + rows('{t},"{C}"').replace(".", ","),
    "LabVIEW": LABVIEW + rows("{t:.6f}\t{F:.6f}"),
    "a row of units": "Time,Temperature,Uc_Temp\n[s],[K],[K]\n" + rows("{t},{K},0.3"),
    "two rows under the headings": "Time,Probe\nms,degF\n,Smp\n" + rows("{ms},{F}"),
    "a column of units": "Time\tTemperature\tUnit\n" + rows("{at:%Y-%m-%d %I:%M:%S %p}\t{F}\tF"),
    "units in the cells": "time,T\n" + rows("{t} s,{F} °F"),
    "units in the names": "time_ms,TempF\n" + rows("{ms},{F}"),
    "wide digits, hard spaces": "time,T\n" + rows("{at:%x\u00a0%X},{C}").replace("2", "２"),
    "time last": "T,time\n" + rows("{C},{t}"),
    "an unnamed clock past midnight": ",T\n" + rows("{at:%H:%M:%S},{C}"),
    "month first": "when,T\n" + rows("{at:%m/%d/%y %H:%M:%S},{C}", NEAR_MIDNIGHT.replace(day=1)),
    "day first": "when,T\n" + rows("{at:%d.%m.%Y %H:%M:%S},{C}", NEAR_MIDNIGHT.replace(day=1)),
    "date and time apart": "No,Date,Time,T\n" + rows("{n},{at:%d-%b-%Y},{at:%H:%M:%S},{C}"),
    "ISO with a zone": "t,T\n" + rows("{at:%Y-%m-%dT%H:%M:%S.000}+01:00,{C}"),
    "minutes past the hour": "Time,T\n" + rows("{at:%M:%S}.0,{C}"),
    "Unix time": "timestamp,T\n" + rows("{epoch},{C}"),
    "an index and a dead channel": ",time,T1,T2\n" + rows("{n},{t},-66055,{C}"),
    "another quantity": "time,RH (%),T\n" + rows("{t},5{n},{C}"),
    "newest first": "time,T\n" + "".join(rows("{t},{C}").splitlines(True)[::-1]),
    "dotted dates apart": "Datum;Uhrzeit;T\n" + rows("{at:%d.%m.%Y};{at:%H:%M:%S};{C:.4f}"),
    "a column for each part": "Year,Mon,Day,Hr,Min,Sec,T\n" + rows("{at:%Y,%m,%d,%H,%M,%S},{C}"),
    "the day of the year": "year,doy,time,T\n" + rows("{at:%Y,%j,%H%M%S},{C}"),
    "a compact stamp": "station,stamp,T\n" + rows("7,{at:%Y%m%d%H%M%S},{C}"),
    "a compact stamp with a T": "when,T\n" + rows("{at:%Y%m%dT%H%M%S}Z,{C}"),
    "compact, apart and unheaded": rows("{at:%Y%m%d %H%M%S} {C}"),
    "milliseconds after a colon": "Time,T\n" + rows("{at:%m/%d/%Y %H:%M:%S}:250,{C}"),
    "as C prints it": "Time,T\n" + rows("{at:%a %b %d %H:%M:%S %Y},{C}"),
    "a named zone": "Time,T\n" + rows("{at:%d %B %Y %H:%M:%S} CET,{C}"),
    "two clocks": "UTC time,local time,T\n" + rows("{at:%Y-%m-%d %H:%M:%S}Z,{at},{C}"),
    "R's row names": '"date","T"\n' + rows('"1{n}","{at}",{C}'),
    "a flag": "time,T,quality\n" + rows("{t},{C},R"),
    "a statistic": "TIMESTAMP,AirT_Min\nTS,Deg C\n,Min\n" + rows("{at},{C}"),
    "a scale in mid-line": "Day:1,Unit:F,Time:09:00\ntime,BT\n" + rows("{t},{F}"),
    "a scale in a footer": "time,probe\n" + rows("{t},{F}") + "All in degrees Fahrenheit\n",
    "the word of": "Log of run 4\ntime,probe\n" + rows("{t},{C}"),
    "a note and no headings": "run 4,probe 2\n" + rows("{at},{C},OK"),
    "quantities with no unit": "time,pressure,probe,battery\n" + rows("{t},97.{n},{C},3.{n}"),
    "units after commas": '"Date Time","Temp, °F (S/N: 1)","RH, % (S/N: 1)"\n'
    + rows("{at},{F},4{n}"),
    "the time before the date": "when,T\n" + rows("{at:%H:%M:%S %d/%m/%Y},{C}"),
    "as in a file's name": "when,T\n" + rows("{at:%Y-%m-%d_%H-%M-%S},{C}"),
    "as a camera writes it": "when,T\n" + rows("{at:%Y:%m:%d %H:%M:%S},{C}"),
    "dots in the time": "Date;Time;T\n" + rows("{at:%d.%m.%Y;%H.%M.%S};{C:.4f}"),
    "dots in one cell": "when;T\n" + rows("{at:%d.%m.%Y %H.%M.%S};{C:.4f}"),
    "six digits each": "date,time,T\n" + rows("{at:%y%m%d,%H%M%S},{C}"),
    "eight digits, day first": "date,time,T\n" + rows("{at:%d%m%Y,%H%M%S},{C}"),
    "pandas' timedelta": "elapsed,T\n"
    + rows("{at:%d days %H:%M:%S},{C}", NEAR_MIDNIGHT.replace(day=1)),
    "a sheet's days": "Date,T\n"
    + "".join(f"{44525.9995 + t / 86400:.9f},{C}\n" for t, C in zip(TIMES, CELSIUS, strict=True)),
    "minutes beside seconds": "min,sec,T\n"
    + "".join(f"{t // 60},{t % 60},{C}\n" for t, C in zip(TIMES, CELSIUS, strict=True)),
    "MM and mm, over units": "#YY  MM DD hh mm ss WDIR  ATMP\n#yr  mo dy hr min s degT  degF\n"
    + rows("{at:%Y %m %d %H %M %S} MM {F}"),
    "signs in line": "time,T\n" + rows("{t},+  {C}"),
    "a scale joined to the name": "time,tmpf\n" + rows("{t},{F}"),
    "a resolution": "Resolution 0.1 °C\ntime,T\n" + rows("{t},{C}"),
    "a flag that flickers": "time,T,heater\n"
    + "".join(
        f"{t},{C},{'AB'[n % 2]}\n" for n, (t, C) in enumerate(zip(TIMES, CELSIUS, strict=True))
    ),
    "a title and a footer": f"Run 7\n2021-11-25\n\n{CLEAN}End of log\n",
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_each_form_gives_the_same_readings(tmp_path, content):
    log = load(tmp_path, content)
    assert log.times.tolist() == TIMES
    assert [channel.values.tolist() for channel in log.channels] == [pytest.approx(CELSIUS)]


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Notes"
    sheet = book.create_sheet("Data")
    sheet.append(["Time", "T (K)"])
    for t, C in zip(TIMES, CELSIUS, strict=True):
        sheet.append([NEAR_MIDNIGHT + datetime.timedelta(seconds=t), C + 273.15])
    book.save(tmp_path / "log.xlsx")
    log = read_log(tmp_path / "log.xlsx", [], temperatures=True)
    assert (log.times.tolist(), log.channels[0].values.tolist()) == (TIMES, pytest.approx(CELSIUS))
    assert log.remarks[0] == 'Took the longest sheet, "Data".'


@pytest.mark.parametrize(
    "dropout", ["NaN", "OPEN", "#N/A", "", "-9999", "-127.00", "-270.0", "1372", "9.9E+37"]
)
@pytest.mark.parametrize("row", [0, 3, 7])
def test_dropouts_are_skipped_and_counted(tmp_path, dropout, row):
    log = load(tmp_path, CLEAN.replace(str(CELSIUS[row]), dropout))
    assert log.times.tolist() == np.delete(TIMES, row).tolist()
    assert log.remarks[0] == 'Time: column 1 "time (s)", in s.'
    assert "Read 7 rows" in log.remarks[-1]
    assert "skipped 1 " in log.remarks[-1]


def test_a_fault_code_before_rising_readings(tmp_path):
    log = load(tmp_path, "time,T\n0,-127\n1,20\n2,21\n3,22\n")
    assert log.channels[0].values.tolist() == [20, 21, 22]


def test_columns_by_heading_or_number_with_a_unit(tmp_path):
    content = 'Index,"Core, upper",Skin,Bath (K)\n' + rows("{n},{F},1,{K}")
    log = load(tmp_path, content, "1 (0.5 min),core, upper (°F),Bath")
    assert log.times.tolist() == list(range(0, 240, 30))
    assert [channel.values.tolist() for channel in log.channels] == [pytest.approx(CELSIUS)] * 2
    assert 'Not taken: column 3 "Skin".' in log.remarks


def test_a_clock_of_numbers_keeps_its_origin_and_an_ambient_is_recognised(tmp_path):
    log = load(tmp_path, "time,ambient,probe\n" + rows("1{t:02},20.{n},{C}"))
    assert (log.times[0], [c.heading for c in log.channels]) == (100, ["probe", "ambient"])
    assert "which gives no unit, so taken as °C" in log.remarks[1]


@pytest.mark.parametrize(
    ("content", "columns", "cause"),
    [
        ("time,T1,T2\n" + rows("{t},{C},{F}"), "", 'columns are 1 "time" .0 10 …., 2 "T1" .80.125'),
        (rows("{C}"), "", "nothing says which column is the time"),
        ("time,T\n" + rows("{t},{C}").replace(".", ","), "", "decimal commas need semicolons"),
        ("time,T\n" + rows("{at:%m/%d/%Y %H:%M},{C}"), "", "too coarse"),
        ("time,T\n" + rows("12:0{n},{C}"), "", "hours and minutes, or minutes and seconds"),
        (
            "time,T\n" + rows("01/0{n}/2020 12:00,{C}").replace("/00", "/09"),
            "",
            "the day or the month first",
        ),
        ("time,T\n" + rows("44525.57{n},{C}"), "", "may count days"),
        ("time\tT\n" + rows("{t}\t23,12{n}"), "", "is ambiguous"),
        ("time,probe F\n" + rows("{t},{F}"), "", "may be a unit"),
        ("time,T (°C)\n,°F\n" + rows("{t},{F}"), "1,2", "°C or °F"),
        ("Time (cycles),T\n" + rows("{t},{C}"), "", "in cycles, which is not one unit of time"),
        ("time,T (mV)\n" + rows("{t},{C}"), "1,2", "in mV, which is not a temperature"),
        ("time,T\n" + rows("{t},-66055"), "1,2", "dead channel"),
        (CLEAN + rows("{t},{C}"), "", "goes back at line 10"),
        (CLEAN, "time,core", 'no column of readings called "core"'),
        ("a,b,c,d\n" + rows("{t},{C},1,2"), "1,2,3,4", "--columns takes TIME,TEMPERATURE"),
        ("Date,Time,T\n" + rows("{at:%F},{at:%I:%M:%S} odp.,{C}"), "", "times in column 2"),
        ("Date,Time,T\n" + rows("day {n}a,{at:%H:%M:%S},{C}"), "", "dates in column 1"),
        ("time,A,B\n" + rows("{t},,{C}").replace("35,,", "35,9,"), "", "more than one column"),
        ("", "", "no columns of readings"),
        (b"\xd0\xcf\x11\xe0", "", "save it as .xlsx or CSV"),
        (b"PK\x03\x04", "", "not an .xlsx workbook"),
        ("1,2\n" * 300_000, "", "limit of 200,000 rows"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_what_is_uncertain_is_refused_with_its_cause(tmp_path, content, columns, cause):
    with pytest.raises(Problem, match=cause):
        load(tmp_path, content, columns)


THOUSANDTHS = "".join(f"{t},{1000 * C:.0f}\n" for t, C in zip(TIMES, CELSIUS, strict=True))
CURABLE = {
    "a heading that says nothing": "run 4,bench 2\n" + rows("{at},{C},OK"),
    "minutes and seconds": "site,clock,T\n"
    + "".join(f"7,{t // 60}:{t % 60:02},{C}\n" for t, C in zip(TIMES, CELSIUS, strict=True)),
    "a letter that may be a unit": "time,probe F\n" + rows("{t},{F}"),
    "two scales": "Units: °F\nCalibrated at 20 °C\ntime,probe\n" + rows("{t},{F}"),
    "an unknown unit of time": "Time (ticks),T\n" + rows("{t},{C}"),
    "a count of milliseconds": "time,T\n" + rows("1600000{ms:06},{C}"),
    "thousandths": "time,T (m°C)\n" + THOUSANDTHS,
    "thousandths, said above": "T is in 0.001 degrees Celsius\ntime,T\n" + THOUSANDTHS,
    "thousandths, unsaid": "time,T\n" + THOUSANDTHS,
    "times a thousand": "time,T (°C x1000)\n" + THOUSANDTHS,
}


def cured(tmp_path, content, columns="", **options):
    """Every log that following the refusals' advice leads to."""
    try:
        return [load(tmp_path, content, columns, **options)]
    except Problem as refusal:
        cures = re.findall(r'--columns "([^"]+)"', str(refusal))
        assert cures, refusal
        assert columns not in cures, refusal
        return [log for cure in cures for log in cured(tmp_path, content, cure, **options)]


@pytest.mark.parametrize("content", CURABLE.values(), ids=CURABLE)
def test_following_a_refusals_cure_works(tmp_path, content):
    with pytest.raises(Problem):
        load(tmp_path, content)
    found = [(log.times.tolist(), log.channels[0].values) for log in cured(tmp_path, content)]
    assert (TIMES, pytest.approx(CELSIUS)) in [(t, list(T)) for t, T in found]


def test_a_cure_for_each_order_of_day_and_month(tmp_path):
    content = "Date,Time,T\n" + "".join(f"01/0{n}/2020,12:00,{n}\n" for n in (1, 2))
    assert [log.times[1] for log in cured(tmp_path, content)] == [31 * 86400, 86400]


@pytest.mark.parametrize(
    ("head", "line"), [("index,T", "{n},{C}"), ("time,T", "{at:%m/%d/%Y %H:%M},{C}")]
)
def test_rows_stand_in_for_a_clock(tmp_path, head, line):
    with pytest.raises(Problem, match=r'give "row \(2 s\)" as the time'):
        load(tmp_path, f"{head}\n" + rows(line))
    log = load(tmp_path, f"{head}\n" + rows(line), "row (2 s)")
    assert (log.times.tolist(), list(log.channels[0].values)) == (list(range(0, 16, 2)), CELSIUS)


@pytest.mark.parametrize(
    ("content", "cure", "edited"),
    [
        (CLEAN + rows("{t},1"), "before line 10, or the rest", lambda text: text[: len(CLEAN)]),
        (
            "time\tT\n" + rows("{t}\t{C:.3f}").replace(".", ","),
            "a full stop for the decimal mark",
            lambda text: text.replace(",", "."),
        ),
        (
            "time,T\n" + rows("{t},{C}").replace(".", ","),
            "semicolons between the cells",
            lambda text: re.sub("(?m)^([^,]*),", r"\1;", text),
        ),
        (
            "Date,Time,T\n" + rows("{at:%Y-%m-%d},{at:%H:%M:%S} odp.,{C}"),
            "write them as in 2030-12-31 23:59:59",
            lambda text: text.replace(" odp.", ""),
        ),
    ],
    ids=["a second run", "1,234", "decimal commas", "an unknown clock"],
)
def test_cures_that_edit_the_file(tmp_path, content, cure, edited):
    with pytest.raises(Problem, match=cure):
        load(tmp_path, content)
    log = load(tmp_path, edited(content))
    assert (log.times.tolist(), log.channels[0].values.tolist()) == (TIMES, CELSIUS)


@pytest.mark.parametrize(
    "head", ["time,T (0.1 °C)", "In tenths of a degree\ntime,T", "time,T (°C*10)"]
)
def test_tenths_are_asked_about_and_are_no_dropouts_below_zero(tmp_path, head):
    log, _ = cured(tmp_path, f"{head}\n0,-480\n1,-260\n2,-9999\n3,-50\n4,15\n")
    assert log.channels[0].values.tolist() == [-48, -26, -5, 1.5]


def test_an_ambient_on_other_rows_is_interpolated(tmp_path):
    log = load(tmp_path, "time,sensor,T\n" + rows("{t},core,{C}\n{t}.5,bath,{t}.5"))
    body, ambient = (channel.values.tolist() for channel in log.channels)
    assert (log.times.tolist(), body, ambient[1:]) == (TIMES, CELSIUS, pytest.approx(TIMES[1:]))


def test_readings_that_look_like_kelvin_are_remarked_on(tmp_path):
    assert "in kelvin" in load(tmp_path, "time,T\n" + rows("{t},{K}")).remarks[1]
    assert "in kelvin" not in load(tmp_path, "time,T\n" + rows("{t},{C}")).remarks[1]


@pytest.mark.parametrize(
    ("lines", "hours"),
    [
        ("Date,Time|14.03.2031,09:00|14.03.2031,10:00|16.03.2031,10:00", [0, 1, 49]),
        ("Date,Time|14 März 2031,09:00|,10:00|16 März 2031,10:00", [0, 1, 49]),
        ("Date,Time|2031年3月14日,09:00|2031年3月14日,10:00|2031年3月16日,10:00", [0, 1, 49]),
        ("Date,Time|Dec 31,09:00|Dec 31,10:00|Jan 2,10:00", [0, 1, 49]),
        ("Date,Time|47921,09:00:00|47921,10:00:00|47923,10:00:00", [0, 1, 49]),
        ("Date,Time|21-03-14,09:00|21-03-14,10:00|21-03-16,10:00", [0, 1, 49]),
        ("Date,Hour|2031-03-14,9|2031-03-14,10|2031-03-16,10", [0, 1, 49]),
        ("id,stamp|7,2031031409|7,2031031410|7,2031031610", [0, 1, 49]),
        ("Date,Time|01/31/1988,23:00|01/31/1988,24:00|02/01/1979,01:00", [0, 1, 2]),
        ("Date,Time|2030-01-31,23:00|2030-01-31,24:00|2031-03-01,00:00", [0, 1, 1 + 393 * 24]),
        ("Time,ms|09:00:00,0|09:00:00,900|09:00:01,800", [0, 0.9 / 3600, 1.8 / 3600]),
    ],
)
def test_no_gap_vanishes(tmp_path, lines, hours):
    head, *others = lines.split("|")
    content = "\n".join([f"{head},T (°C)", *(f"{line},2{n}.5" for n, line in enumerate(others))])
    assert load(tmp_path, content).times / 3600 == pytest.approx(hours)
