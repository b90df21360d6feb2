"""The `readings` argument, and the unknown "h%"."""

import re
import statistics

import numpy as np
import pandas as pd
import pytest

import xlslab
from tests.support import ROOT
from tests.things import reality
from tests.things.draws import draw
from xlslab import check, core_dose, explain, fit, how_hot, how_long, likely_range, solve
from xlslab.hosts.headless.single import evaluate

CAN = ("beer", "can 330 mL", 22, None, "freezer")
MUG = ("water", "mug", 90, None, "room")
READING = "15 °C after 20 min"


@pytest.mark.slow
def test_one_reading_puts_real_logs_right():
    cases = reality.judged("readings")
    assert statistics.median(abs(case.error) for case in cases) <= 0.1
    assert sum(case.is_inside and case.high / case.low <= 1.5 for case in cases) >= 4
    assert reality.readings_table() in (ROOT / "docs/reality.md").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("count", [1, 200])
def test_the_range_holds_nine_in_ten_after_noisy_readings(count):
    """Fewer than 28 of 35 would come by chance once in fifty."""
    draws = [draw(seed, count) for seed in range(35)]
    assert sum(one.is_held for one in draws) >= 28
    assert statistics.median(one.high / one.low for one in draws) < 1.5


@pytest.mark.parametrize("truth", ["freezer at -15 °C, h 80%", "freezer at -21 °C, 0.6 m/s"])
def test_a_reading_is_met_and_the_answer_goes_on_from_there(truth):
    true = (*CAN[:-1], truth)
    t = how_long(5, *true)
    readings = [[t / 3, T := how_hot(t / 3, *true)]]
    assert how_hot(t / 3, *CAN, readings=readings) == pytest.approx(T, abs=0.3)
    assert how_long(5, *CAN, readings=readings) == pytest.approx(t, rel=0.05)
    low, high = likely_range(how_long, 5, *CAN, readings=readings)
    assert 0.8 * t < low < t < high < 1.2 * t


def test_a_reading_is_met_where_the_usual_thing_would_be_freezing():
    """Its temperature has then levelled off, and shows no way to the reading."""
    arguments = "water", "bottle", 20, None, "freezer"
    t = 1.15 * how_long(0, *arguments)
    assert how_hot(t, *arguments, readings=[[t, 4]]) == pytest.approx(4, abs=0.3)


def test_thousands_of_readings_do_not_count_as_thousands():
    true, t = (*MUG[:-1], "room at 23 °C, h 80%"), np.linspace(0, 1200, 5000)
    log = np.column_stack([t, how_hot(t, *true) + np.random.default_rng(0).normal(0, 0.5, t.size)])
    log[2000, 1] = 40  # the probe is lifted out
    truth, (low, high) = how_long(45, *true), likely_range(how_long, 45, *MUG, readings=log)
    assert low < truth < high
    assert 1.2 < high / low < 1.4
    assert how_long(45, *MUG, readings=log) == pytest.approx(truth, rel=0.05)


def test_the_range_closes_in_as_the_readings_near_the_target():
    t = np.array([1000, 2000, 2900])
    low, high = likely_range(how_long, 5, *CAN, readings=np.column_stack([t, how_hot(t, *CAN)]))
    assert 2850 < low < how_long(5, *CAN) < high < 3250


def test_a_reading_can_choose_between_words():
    said, t = ("water", "pot 2 L, with a lid", 95, 20, "room"), 1800
    vague, readings = ("water", "pot 2 L", *said[2:]), [[t, how_hot(t, *said)]]
    assert how_long(60, *vague, readings=readings) == pytest.approx(how_long(60, *said), rel=0.05)
    assert 'The readings make that "closed"' in explain(how_long, 60, *vague, readings=readings)


def test_a_dose_and_a_later_stage_learn_too():
    stages = {"surroundings": ["oven", "room"], "Tinf": [170, 20], "for": [3000]}
    true = ("beef", "ball 10 cm", 5, None, stages | {"surroundings": ["oven, h 130%", "room"]})
    usual, readings = (*true[:-1], stages), [[2400, how_hot(2400, *true)]]
    for function, first in ((how_hot, ["peak"]), (core_dose, [(60, 7), 7200])):
        truth, plain = function(*first, *true), function(*first, *usual)
        assert abs(function(*first, *usual, readings=readings) - truth) < abs(plain - truth) / 2
        low, high = likely_range(function, *first, *usual, readings=readings)
        assert low < truth < high


def test_typed_values_do_not_move():
    typed = ((0.45, 1050, 3500), "ball 5 cm", 57, 3, 20)
    readings = [[1200, how_hot(1200, *typed) + 0.5]]
    plain = how_long(5, *typed)
    assert likely_range(how_long, 5, *typed, readings=readings) == (plain, plain)
    assert "Nothing was assumed that" in explain(how_long, 5, *typed, readings=readings)
    assert how_hot("inf", *CAN[:3], -18, "freezer", readings=READING) == pytest.approx(
        -18, abs=1e-3
    )


TIMES = pd.to_timedelta([20, 30], "min")
DATES = pd.Timestamp("2026-01-01 12:00") + pd.to_timedelta([0, 20, 30], "min")


@pytest.mark.parametrize(
    "readings",
    [
        "15 °C after 20 min; 12 °C after 30 min",
        "after 1/2 h: 12;15C at 1200s",
        "59 °F after 20 minutes, and 53.6 °F after 30 minutes at the core",
        ["15 °C after 20 min", "12 °C after 30 min"],
        [["20 min", "59 °F"], ["", ""], ["0.5 h", 12], ["40 min", ""]],
        [["time (min)", "T (°F)"], [20, 59], [30, 53.6]],
        np.array([[1800, 12], [1200, 15], [2000, np.nan]]),
        {"temp_F": [59, 53.6], "minutes": [20, 30]},
        pd.DataFrame({"t": [1200, 1500, 1800], "probe F": [15, None, 12]}),
        pd.DataFrame({"when": TIMES, "T": [15, 12]}),
        pd.Series([15, 12], index=TIMES),
        pd.DataFrame({"core": [None, 15, 12]}, index=DATES),
    ],
)
def test_every_form_of_the_same_readings(readings):
    wanted = how_long(5, *CAN, readings=[[1200, 15], [1800, 12]])
    assert how_long(5, *CAN, readings=readings) == pytest.approx(wanted, rel=1e-6)


@pytest.mark.parametrize("blank", ["", " ", 0, [[None, None]], [["time", "T"]], [["5 min", ""]]])
def test_no_readings_give_the_plain_answer(blank):
    assert how_long(5, *CAN, readings=blank) == how_long(5, *CAN)


def test_readings_are_at_the_place_that_is_asked_about_unless_they_say():
    joint = ("beef", "ball 10 cm", 5, 170, "oven")
    reading = f"{how_hot(600, *joint, 'surface') + 4} after 10 min"
    surface = how_hot(600, *joint, "surface", readings=reading)
    both = how_hot(600, *joint, ["surface", "core"], readings=f"{reading} at the surface")
    assert both[0] == pytest.approx(surface, abs=0.3) == pytest.approx(float(reading[:6]), abs=0.6)
    with pytest.raises(xlslab.InputError, match="readings are of one place"):
        how_hot(600, *joint, ["surface", "core"], readings=reading)


@pytest.mark.parametrize(
    ("rest", "reason"),
    [
        (',,,,"15 °C after -20 min"', "its time must be 0 or more"),
        (",,,,{600,18;-5,15}", "the time in row 2, column 1 of readings must be 0 or more"),
        (',,,,"30 °C after 20 min"', "30 °C after 20 min, but the thing can never be above 22 °C"),
        (',,,,"-60 °C after 20 min"', "can never be below −33 °C"),
        (',,,,"59 after 20 min"', "if it is in °F"),
        (',,,,"-300 °C after 20 min"', "its temperature must be in °C, from -273.15"),
        (',,,,"quite cold"', 'no time with a unit; write it like "32 °C after 78 min"'),
        (',,,,"15 °C after 20"', "no time with a unit"),
        (',,,,"after 20 min"', "each time needs one temperature"),
        (',,,,"15 °C after 20 min outside"', '"outside" is not a known word'),
        (',,,,"core 15 after 20 min; surface 9 after 30 min"', "names two places"),
        (",,,,15", "or two columns"),
        (",,,,{1,2,3}", "got 3 in a row"),
        (',,,,{"time (kg)","T";20,15}', "has a unit that does not fit"),
        (',,,,{"",15;30,12}', "the time in row 1, column 1 of readings is blank"),
        (",,,,NA()", "readings has #N/A"),
        (f',,,"{READING}"', "power looks like readings.*put 1 more comma before it"),
        (f',"{READING}"', "wrap looks like readings.*put 3 more commas"),
        (f'"{READING}"', "place looks like readings"),
        (",,,{1200,15;1800,12}", "power looks like readings"),
        (',,,{"time (min)","T";20,15}', "power looks like readings"),
        (f',,,{{1;2}},"{READING}"', "readings are of one thing, but the ranges make 2"),
    ],
)
def test_bad_readings_say_why(rest, reason):
    [[error, *_], *_], _ = evaluate(f'=HOWLONG(5,"beer","can 330 mL",22,,"freezer",{rest})')
    assert re.search(reason, error.reason)


@pytest.mark.parametrize(
    ("true", "named", "value"),
    [
        (("ball 10 cm", 5, 190), "Tinf", 190),
        (("ball 6 cm", 5, 110), "thing", 0.6),
        (("ball 10 cm", 25, 110), "Ti", 25),
    ],
)
def test_readings_that_cannot_be_met_name_the_wrong_input(true, named, value):
    t = np.array([600, 1800, 3600])
    readings = np.column_stack([t, how_hot(t, "beef", *true, "oven")])
    with pytest.warns(xlslab.Doubt, match="no likely assumptions meet the readings") as caught:
        how_hot(60, "beef", "ball 10 cm", 5, 110, "oven", readings=readings)
    found = re.search(r"input is (\w+), for which about ([\d.]+)", str(caught[0].message))
    assert (found[1], float(found[2])) == (named, pytest.approx(value, rel=0.03))


def test_times_with_no_unit_that_are_in_minutes_are_doubted():
    (doubt,) = check(how_long, 5, *CAN, readings=[[20, 15], [30, 12]])[:1]
    assert 'head that column "time (min)"' in doubt


def test_the_words_that_are_suggested_serve_for_another_size():
    true = (*MUG[:-1], "room, h 75%")
    text = explain(how_long, 45, *MUG, readings=[[1500, how_hot(1500, *true)]])
    assert 'The readings suggest "room, h 75%", which can be typed for another size.' in text


def test_h_percent_is_an_unknown_that_keeps_evaporation():
    true, t = (*MUG[:-1], "room, h 77%"), np.arange(120, 1500, 120)
    assert solve("h%", how_long(45, *true), how_long, 45, *MUG) == pytest.approx(77, rel=1e-3)
    assert fit("h%", how_hot(t, *true), how_hot, t, *MUG).values["h%"] == pytest.approx(
        77, rel=0.01
    )
    with pytest.raises(xlslab.InputError, match='the unknown is "h%"'):
        solve("h", 3000, how_long, 45, *MUG)
    with pytest.raises(xlslab.InputError, match="must be words"):
        solve("h%", 3000, how_long, 45, *MUG[:3], 20, 10)


def test_h_percent_of_a_stage_and_of_a_wall():
    stages = {"surroundings": ["room", "fridge"], "for": [600]}
    t = how_long(20, *MUG[:-1], stages | {"surroundings": ["room", "fridge, h 140%"]})
    assert solve("h% of 2", t, how_long, 20, *MUG[:-1], stages) == pytest.approx(140, rel=1e-3)
    wall = [{"material": "brick", "thickness": 0.1}], "front", 3600, 20
    T = xlslab.wall_temperature(*wall, (80, "air 2 m/s, 1 m long, h 60%"))
    found = solve("h% of front", T, "WALLT", *wall, (80, "air 2 m/s, 1 m long"))
    assert found == pytest.approx(60, rel=0.01)


def test_a_search_may_not_change_the_thing_that_was_measured():
    t = solve("t", 5, how_hot, 600, *CAN, readings=READING)
    assert t == pytest.approx(how_long(5, *CAN, readings=READING), rel=0.01)
    with pytest.raises(xlslab.InputError, match="readings are of the thing as it was"):
        solve("size", 1200, how_long, 5, *CAN, readings=READING)
