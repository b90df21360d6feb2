"""Files that invite a wrong guess. Each is read rightly, or refused with the cause."""

import datetime

import numpy as np
import pytest

from tests.loggers.test_log import CELSIUS, TIMES, load, rows
from xlslab.problems import Problem
from xlslab.properties.sky import SunsPath

LABVIEW = (
    "LabVIEW Measurement\t\n***End_of_Header***\t\nChannels\t2\t\nSamples\t8\t8\n"
    "Date\t2030/01/02\t2030/01/02\nY_Unit_Label\tDeg C\tDeg C\nX0\t0.0\t0.0\nDelta_X\t1.0\t1.0\n"
    "***End_of_Header***\t\t\nX_Value\tProbe\tBath\tComment\n"
)
READ = {
    "a scale before each reading": rows("{t} Fahrenheit: {F}"),
    "a scale in each cell": "time,probe\n" + rows("{t},Fahrenheit: {F}"),
    "a scale after each reading": "time,probe\n" + rows("{t},{K} Kelvin"),
    "a scale among other words": "time,note,probe\n" + rows("{t},in fahrenheit now,{F}"),
    "one column in degrees": "Shed,Time,Celsius(°C),Serial\n" + rows("{n},{at},{C},77"),
    "two channels of LabVIEW": LABVIEW + rows("{t}\t{C}\t20.{n}"),
    "LabVIEW with other headings": LABVIEW.replace("X_Value\tProbe", "Time (ms)\tProbe (°F)")
    + rows("{ms}\t{F}\t20.{n}"),
    "two rates": "Time (s),T (°C),Bath (°C),ΔT (°C),ln ΔT\n"
    + rows("{t},{C},9,1.{n},2.{n}\n{t}.5,,9"),
}
REFUSED = {
    "no column that could": "time,Acceleration\n" + rows("{t},0.{n}5"),
    "nothing says that column 2": "time,Elongation\n" + rows("{t},0.{n}5"),
    "are empty": "Time (s),Temperature [°C],Travel\n" + rows("{t},,{C}"),
    "no column that could be the temperature": "time,T (mV),Length [mm]\n" + rows("{t},{C},{F}"),
    "would be dropped": "time,T\n" + rows("{t},{C}") + "80,(0.5)\n",
    "be dropped, such as -1.5": "time,T (K)\n" + rows("{t},{K}\n{t}.5,-{n}.5").replace("-0.5", "3"),
    "no readable time": "time,T\n" + rows("{t},{C}") + rows("later,{C}\n1{t}0,{C}\nsoon,{C}"),
    "the zones EST and PST": "time,T\n"
    + "".join(f"2030-01-02 0{n}:00 {'EP'[n > 2]}ST,{n}.5\n" for n in range(6)),
}
CLOCK = "{at:%H:%M:%S}"
NO_X = LABVIEW.replace("1.0\t1.0", "2.5\t2.5") + rows("\t{C}\t20.{n}")
FIRST_ROW, *LATER_ROWS = rows("{t},{C}").splitlines(keepends=True)
READ |= {
    "a stamp and a space": rows("{at:%m/%d/%Y %H:%M:%S} {C}C, 4{n}.5%"),
    "a serial monitor's arrow": rows(CLOCK + ".250 -> {C}"),
    "a serial monitor's arrow and headings": "23:59:25.000 -> T,RH\n"
    + rows(CLOCK + ".250 -> {C},4{n}"),
    "a stamped heading over one reading": "23:59:25.000 -> Rod temp (F)\n"
    + rows(CLOCK + ".250 -> {F}"),
    "seconds and a space": rows("{t} {C}C, 4{n}.5%"),
    "a stamp in brackets": rows("[{at}] {C}C,OK"),
    "a stamp with a zone": "time,T\n" + rows("{at} +01:00,{C}"),
    "a stamp in the afternoon": "time,T\n" + rows("{at:%m/%d/%Y %I:%M:%S %p},{C}"),
    "a message after the first reading": "".join(["time,T\n", FIRST_ROW, "ready\n", *LATER_ROWS]),
    "messages after the first two": "".join(
        ["time,T\n", FIRST_ROW, "SD ok\n", LATER_ROWS[0], "lid,closed\ngo\n", *LATER_ROWS[1:]]
    ),
    "a message, and no headings": "".join([FIRST_ROW, "ready\n", *LATER_ROWS]),
    "the headings again": "".join(["time,T\n", FIRST_ROW, "time,T\n", *LATER_ROWS]),
    "a note on three lines": "".join(
        ["time,T,note\n", FIRST_ROW.strip(), ',"in the\nbath, at\nlast"\n', *LATER_ROWS]
    ),
    "a stray quote": "".join(["time,T,note\n", FIRST_ROW.strip(), ',"lid\n', *LATER_ROWS]),
    "a weekday": "time,weekday,T\n"
    + "".join(f"{t},{'MT'[n % 2]}x,{CELSIUS[n]}\n" for n, t in enumerate(TIMES)),
}


@pytest.mark.parametrize("content", READ.values(), ids=READ)
def test_it_is_read_rightly(tmp_path, content):
    log = load(tmp_path, content)
    assert (log.times.tolist(), list(log.channels[0].values)) == (TIMES, pytest.approx(CELSIUS))
    assert "from 21.25 to 80.125" in " ".join(log.remarks)


@pytest.mark.parametrize("cause", REFUSED)
def test_it_is_refused(tmp_path, cause):
    with pytest.raises(Problem, match=cause):
        load(tmp_path, REFUSED[cause])


@pytest.mark.parametrize("mark", ".,")
def test_labview_with_no_x_column_counts_by_its_step(tmp_path, mark):
    log = load(tmp_path, NO_X.replace(".", mark))
    assert log.times.tolist() == [2.5 * n for n in range(8)]
    assert [channel.heading for channel in log.channels] == ["Probe", "Bath"]
    assert log.channels[0].values.tolist() == CELSIUS
    assert "follow from Delta_X" in log.remarks[0]


def test_labviews_segments_each_begin_at_their_own_x0(tmp_path):
    later = NO_X[NO_X.index("Channels") :].replace("X0\t0.0\t0.0", "X0\t20.0\t20.0")
    assert load(tmp_path, f"{NO_X}\n{later}").times.tolist() == [2.5 * n for n in range(16)]


@pytest.mark.parametrize("header", ["2.5\t5.0", "2.5\t2.5\nX_Dimension\tFrequency\tFrequency"])
def test_labview_with_no_one_step_in_time_asks(tmp_path, header):
    with pytest.raises(Problem, match="nothing says which column is the time"):
        load(tmp_path, NO_X.replace("2.5\t2.5", header, 1))


@pytest.mark.parametrize(
    ("line", "times", "first"),
    [("{t} 18{n}.5, ok", TIMES, 180.5), ("1{n} 250;{C}", range(10250, 18000, 1000), 80.125)],
)
def test_a_space_follows_a_stamp_or_parts_thousands(tmp_path, line, times, first):
    log = load(tmp_path, rows(line))
    assert log.times.tolist() == list(times)
    assert log.channels[0].values[0] == first


def test_times_that_step_by_one_and_dashes_for_minus_signs(tmp_path):
    log = load(tmp_path, "".join(f"{n}.00,–{n}.5\n" for n in range(5, 9)))
    assert log.times.tolist() == [5, 6, 7, 8]
    assert log.channels[0].values.tolist() == [-5.5, -6.5, -7.5, -8.5]


def test_numbers_that_alternate_are_no_sensors_and_blocks_of_names_are(tmp_path):
    days = "".join(f"{n},{n / 9:.2f},{n % 2},{9 * (n % 2) + n / 99:.2f}\n" for n in range(20))
    log = load(tmp_path, "time,air (°C),cloud,sunshine\n" + days, temperatures=False)
    assert (len(log.channels), np.isfinite(log.channels[0].values).sum()) == (3, 20)
    blocks = (
        "entity_id,state,time\n" + rows("hall_temp,{n}.5,{t}") + rows("outdoor_temp,-{n},{t}.5")
    )
    log = load(tmp_path, blocks, temperatures=False)
    assert log.channels[log.outside].values[1::2].tolist() == list(range(0, -8, -1))


@pytest.mark.parametrize("zones", [(" NZST", " NZDT"), (" MEZ", " MESZ"), (",AKST", ",AKDT")])
def test_summer_time_in_any_zone(tmp_path, zones):
    times = (f"1:{m}{zones[0]}" for m in (30, 40, 50)), (f"3:{m}0{zones[1]}" for m in (0, 1, 2))
    content = "".join(f"2030-03-09 0{t},{n}.5\n" for n, t in enumerate([*times[0], *times[1]]))
    assert load(tmp_path, content).times.tolist() == [0, 600, 1200, 1800, 2400, 3000]


def weather(tmp_path, year=2029, place="-.5,+10.0,1", each_hour=1, beam=600):
    """Three days round the end of February, whose sunshine is right for 10° E and UTC + 1."""
    lines = [f"LOCATION,A,-,X,Y,0,{place},0", *["COMMENTS"] * 7]
    for month, day in ((2, 27), (2, 28), (3, 1)):
        ends = np.arange(1, 24 * each_hour + 1) / each_hour
        utc = 86400 * datetime.date(2029, month, day).toordinal() + 3600 * (ends - 1)
        for end, up in zip(ends, SunsPath(-0.5, 10, utc).directions(-600)[:, 2], strict=True):
            sun = f"{beam * max(up, 0):.0f},{beam * (up > 0)},0"
            stamp = f"{year},{month},{day},{np.ceil(end):.0f},60"
            lines.append(f"{stamp},?,20,9,50,1e5,0,0,350,{sun},0,0,0,0,0,2,0,0")
    return load(tmp_path, "\n".join(lines), temperatures=False)


def test_a_weather_file_says_only_what_was_checked(tmp_path):
    assert "fits the sun's place 10 min before" in weather(tmp_path).remarks[0]
    assert "could not be checked" in weather(tmp_path, beam=0).remarks[0]
    with pytest.raises(Problem, match="longitude and time zone"):
        weather(tmp_path, place="-.5,10,-7")
    with pytest.raises(Problem, match="CET, is not known"):
        weather(tmp_path, place="-.5,10,CET")


def test_a_missing_leap_day_and_minutes_that_all_say_60(tmp_path):
    assert set(np.diff(weather(tmp_path, year=2032).weather.times)) == {3600}
    assert set(np.diff(weather(tmp_path, each_hour=4).weather.times)) == {900}
