"""One set of readings, saved in the ways that loggers and spreadsheets save them."""

import datetime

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


@pytest.mark.parametrize("dropout", ["NaN", "OPEN", "#N/A", "", "-9999", "-127.00", "9.9E+37"])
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
        ("time,T1,T2\n" + rows("{t},{C},{F}"), "", 'columns are 1 "time", 2 "T1", 3 "T2"'),
        ("index,T\n" + rows("{n},{C}"), "", "a row index, but no column of times"),
        (rows("{n},{C}"), "", "a row index, but no column of times"),
        (rows("{C}"), "", "no column of times"),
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
        ("Time (weeks),T\n" + rows("{t},{C}"), "", "in weeks, which is not one unit of time"),
        ("time,T (mV)\n" + rows("{t},{C}"), "1,2", "in mV, which is not a temperature"),
        ("time,T\n" + rows("{t},-66055"), "1,2", "dead channel"),
        (CLEAN + rows("{t},{C}"), "", "goes back at line 10"),
        (CLEAN, "time,core", 'no column of readings called "core"'),
        (CLEAN, "time", "--columns takes TIME,TEMPERATURE"),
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
