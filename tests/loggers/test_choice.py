"""Which columns are taken: those that the user names, or the only ones that make sense."""

import re

import openpyxl
import pytest

from tests.loggers.test_log import CELSIUS, TIMES, cured, load, rows
from xlslab.problems import Problem

IN_STEP = [f"{t},{CELSIUS[n]},70.{n % 2},21.{n % 2}5\n" for n, t in enumerate(TIMES)]
SEVERAL = {
    "two probes": ("time,T1,T2\n" + rows("{t},{C},{F}"), "1,2"),
    "a set point first": ("time,set temp,core temp\n" + rows("{t},6{n},{C}"), "1,3"),
    "two probes and an ambient": ("time,T1,ambient,T2\n" + rows("{t},{C},2{n},{F}"), "1,2,3"),
    "a room in two scales": ("time,core (°C),room (°F),room (°C)\n" + "".join(IN_STEP), "1,2,3"),
    "two runs side by side": ("t (s),T (°C),t (s),T (°C)\n" + rows("{t},{C},{ms},9{n}"), "1,2"),
    "a longer run beside it": (
        "t (s),T (°C),t (s),T (°C)\n" + rows("{ms},9{n},{t},{C}") + "80000,99\n90000,99.5\n",
        "3,4",
    ),
    "a shorter run beside it": (
        "t (s),T (°C),t (s),T (°C)\n" + re.sub(",[67]0000.*", "", rows("{t},{C},{ms},9{n}")),
        "1,2",
    ),
    "two columns of times": ("time,run time,T\n" + rows("{t},{n}{n}{n}.5,{C}"), "1,3"),
    "an unknown heading for the time": ("dt,T\n" + rows("{epoch},{C}"), "1,2"),
    "one heading for three": ("time\tProbes (°C)\n" + rows("{t}\t9{n}\t{C}\t20.5"), "1,3"),
    "a stamp, a space and three probes": (rows("{at} 9{n}.5C, {C}C, 20.5C"), "1,3"),
    "sensors in turn": ("time,tag,T\n" + rows("{t},A,{C}\n{t},B,-9{n}"), "1,4"),
    "like sensors in turn": ("time,cup,T\n" + rows("{t},A,{C}\n{t},B,{C}1"), "1,4"),
    "labels in turn": (rows("{t} 1: 9{n}\n{t} 2: {C}\n{t} 3: 7{n}"), "1,5"),
    "numbered sensors": ("time,sensor no,T\n" + rows("{t},1,{C}\n{t}.5,2,-9{n}"), "1,4"),
    "like numbered sensors": ("time,sensor,T\n" + rows("{t},1,{C}\n{t}.5,2,{C}1"), "1,4"),
    "numbers in turn": ("time,no.,T\n" + rows("{t},1,{C}\n{t}.5,2,-9{n}"), "1,4"),
}


def refusal(tmp_path, content, columns="", **options):
    with pytest.raises(Problem) as raised:
        load(tmp_path, content, columns, **options)
    return str(raised.value)


@pytest.mark.parametrize(("content", "columns"), SEVERAL.values(), ids=SEVERAL)
def test_several_candidates_are_listed_once_with_no_cure_and_the_choice_is_obeyed(
    tmp_path, content, columns
):
    message = refusal(tmp_path, content)
    assert (message.count("Its columns are"), message.count("(80.125 60.5 …)")) == (1, 1)
    assert re.findall(r"--columns \S+", message) == ["--columns TIME,TEMPERATURE[,AMBIENT]."]
    log = load(tmp_path, content, columns)
    assert (log.times.tolist(), log.channels[0].values.tolist()) == (TIMES, CELSIUS)
    assert len(log.channels) == columns.count(",")


def test_a_column_that_seems_to_mix_sensors_is_taken_whole_if_it_is_named(tmp_path):
    log = load(tmp_path, SEVERAL["numbers in turn"][0], "1,3")
    assert log.channels[0].values[:4].tolist() == [80.125, -90, 60.5, -91]
    assert "the file mixes several sensors" in " ".join(log.remarks)


def test_numbered_sensors_in_no_fixed_order_are_parted(tmp_path):
    order = [int(digit) for digit in "122131332123113223"]
    lines = (f"{n},{sensor},{80 - n - 6 * sensor}.5" for n, sensor in enumerate(order))
    log = load(tmp_path, "\n".join(["time,id,T", *lines]), "1,6")
    assert log.times.tolist() == [n for n, sensor in enumerate(order) if sensor == 3]


def test_a_stations_flags_do_not_part_its_temperature(tmp_path):
    lines = (f"{n},{n / 4},{'AE'[n % 7 < 3]},{7 * (n % 7 < 3)}" for n in range(40))
    log = load(tmp_path, "\n".join(["time,air (°C),origin,temp grade", *lines]), temperatures=False)
    assert log.channels[0].values.tolist() == [n / 4 for n in range(40)]


def test_one_message_says_all_that_a_roasters_file_needs(tmp_path):
    lines = (f"0{t // 60}:{t % 60:02}\t0{n}:00\t23{n}\t{CELSIUS[n]}" for n, t in enumerate(TIMES))
    content = "\n".join(["Time1\tTime2\tET\tBT", *lines])
    assert all(said in refusal(tmp_path, content) for said in ('"1 (mm:ss)"', '4 "BT" (80.125'))
    log = load(tmp_path, content, "1 (mm:ss),4,3")
    assert (log.times.tolist(), log.channels[0].values.tolist()) == (TIMES, CELSIUS)


def test_a_workbooks_numbers_are_listed_as_its_cells_show_them(tmp_path):
    book = openpyxl.Workbook()
    for row in [("time", "A", "B"), *((t, 150.3 + t, 0.1 + 0.2 + t) for t in TIMES)]:
        book.active.append(row)
    book.save(tmp_path / "log.xlsx")
    listing = refusal(tmp_path, (tmp_path / "log.xlsx").read_bytes())
    assert '2 "A" (150.3 160.3 …), 3 "B" (0.3 10.3 …)' in listing


@pytest.mark.parametrize(
    ("headings", "air"),
    [
        ("pressure,air_temperature", 1),
        ("inside (°C),outside (°C)", 1),
        ("G(h),T2m", 1),
        ("wind,probe", 1),
        ("apparent_temperature (°C),temperature_2m (°C)", 1),
        ("Tmax (°C),Tavg (°C)", 1),
        ("Luftdruck,Außentemperatur", 1),
        ("soiltemp,tmean", 1),
        ("Dew point (°C),Tdry", 1),
        ("Wet bulb (°C),Dry bulb (°C)", 1),
        ("Air [mm],temp", 1),
        ("room temp,outside", 1),
        ("sun (W/m²),wind", None),
    ],
)
def test_the_outside_air_is_taken_only_on_evidence(tmp_path, headings, air):
    content = f"time,{headings}\n" + rows("{t},{n}.25,1{n}")
    assert load(tmp_path, content, temperatures=False).outside == air


@pytest.mark.parametrize(
    "headings", ["A,B", "T1 (°C),T2 (°C)", "TMAX,TMIN", "soil (°C),rain", "soil (°C),room (°C)"]
)
def test_with_no_such_evidence_it_asks_and_takes_what_is_named(tmp_path, headings):
    content = f"time,{headings}\n" + rows("{t},{n}.25,1{n}")
    message = refusal(tmp_path, content, temperatures=False)
    assert re.search(r"outside air\. Its .* \(0.25 1.25 …\).* --columns TIME,AIR\[", message)
    assert load(tmp_path, content, "1,2", temperatures=False).outside == 0


@pytest.mark.parametrize(
    ("headings", "air"),
    [
        ("probe,T2 (°C)", 0),
        ("room (°C),outside (°C)", 0),
        ("Wet bulb (°C),room (°C)", 0),
        ("wind,probe", 1),
        ("soil (°C),air (°C)", 1),
        ("Q,TMAX", 1),
        ("Q,room (°C)", 1),
    ],
)
def test_the_air_is_the_first_named_unless_that_is_another_thing(tmp_path, headings, air):
    content = f"time,{headings}\n" + rows("{t},{n}.25,1{n}")
    assert load(tmp_path, content, "1,2,3", temperatures=False).outside == air


@pytest.mark.parametrize("columns", ["", "1,3,2"])
def test_hot_air_with_no_unit_is_asked_about(tmp_path, columns):
    content = "time,TMAX,TOBS\n" + "".join(f"{n},113,{F}\n" for n, F in enumerate([95, 104, 113]))
    logs = cured(tmp_path, content, columns, temperatures=False)
    found = [[channel.values[0] for channel in log.channels] for log in logs]
    assert found == [[35, 45], [95, 113]]


def test_a_scale_that_is_given_for_one_temperature_is_asked_about_for_the_other(tmp_path):
    logs = cured(tmp_path, "time,core,bath\n" + rows("{t},{F},68"), "1,2 (°F),3")
    assert [log.channels[1].values[0] for log in logs] == [20, 68]


def test_a_curve_that_is_no_temperature_keeps_its_large_values(tmp_path):
    content = "Logged in °C\ntime,air,code\n" + rows("{t},1{n},{epoch}")
    assert load(tmp_path, content, temperatures=False).channels[1].values[0] == 1.6e9


def test_a_temperature_that_is_headed_min_is_never_the_clocks_minutes_too(tmp_path):
    content = "hour,min,max\n0,55,58\n1,41,44\n2,33,36\n3,28,31\n"
    assert "as part of a clock" in refusal(tmp_path, content, "1,2 (°C)")
    log = load(tmp_path, content, "1 (h),2 (°C)")
    assert log.times.tolist() == [0, 3600, 7200, 10800]
    assert log.channels[0].values.tolist() == [55, 41, 33, 28]
